using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace IstPlatform.Reports.Drawing;

/// <summary>Writes pictures as PNG, at 144 pixels an inch and a byte a pixel.</summary>
internal static class Png
{
    private const float Scale = 1.5f;

    private const int PixelsPerMetre = 5669;
    private const byte Indexed = 3;

    private static readonly uint[] CrcTable = [.. Enumerable.Range(0, 256).Select(start =>
        Enumerable.Range(0, 8).Aggregate((uint)start, (crc, _) => (crc >> 1) ^ ((crc & 1) * 0xEDB88320)))];

    public static byte[] Document(Picture picture)
    {
        using var raster = new Raster(picture, Scale);
        var palette = Palette.Of(raster);
        var file = new MemoryStream();
        file.Write([0x89, .. "PNG\r\n\x1A\n"u8]);
        WriteChunk(file, [.. "IHDR"u8, .. BigEndian((uint)raster.Width), .. BigEndian((uint)raster.Height), 8, Indexed, 0, 0, 0]);
        WriteChunk(file, [.. "pHYs"u8, .. BigEndian(PixelsPerMetre), .. BigEndian(PixelsPerMetre), 1]);
        WriteChunk(file, [.. "PLTE"u8, .. palette.Bytes]);
        WriteChunk(file, PixelChunk(raster, palette));
        WriteChunk(file, "IEND"u8);
        return file.ToArray();
    }

    private static ReadOnlySpan<byte> PixelChunk(Raster raster, Palette palette)
    {
        var chunk = new MemoryStream();
        chunk.Write("IDAT"u8);
        using (var zlib = new ZLibStream(chunk, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        {
            var line = new byte[1 + raster.Width]; // It starts with 0, for no filter.
            for (var y = 0; y < raster.Height; y++)
            {
                palette.Index(raster.Row(y), line.AsSpan(1));
                zlib.Write(line);
            }
        }

        return chunk.GetBuffer().AsSpan(0, (int)chunk.Length);
    }

    /// <param name="chunk">Its four-letter type, then its data.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteChunk(Stream file, ReadOnlySpan<byte> chunk)
    {
        var (crc, table) = (uint.MaxValue, CrcTable);
        foreach (var next in chunk)
        {
            crc = table[(byte)(crc ^ next)] ^ (crc >> 8);
        }

        file.Write(BigEndian((uint)chunk.Length - 4));
        file.Write(chunk);
        file.Write(BigEndian(~crc));
    }

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
