using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace IstPlatform.Reports.Drawing;

/// <summary>Writes pictures as PNG, at 144 pixels an inch.</summary>
internal static class Png
{
    private const float Scale = 1.5f;

    private const int PixelsPerMetre = 5669;
    private const byte DifferenceFromAbove = 2;

    private static readonly uint[] CrcTable = [.. Enumerable.Range(0, 256).Select(start =>
        Enumerable.Range(0, 8).Aggregate((uint)start, (crc, _) => (crc >> 1) ^ ((crc & 1) * 0xEDB88320)))];

    public static byte[] Document(Picture picture)
    {
        using var raster = new Raster(picture, Scale);
        var file = new MemoryStream();
        file.Write([0x89, .. "PNG\r\n\x1A\n"u8]);
        WriteChunk(file, [.. "IHDR"u8, .. BigEndian((uint)raster.Width), .. BigEndian((uint)raster.Height), 8, 2, 0, 0, 0]);
        WriteChunk(file, [.. "pHYs"u8, .. BigEndian(PixelsPerMetre), .. BigEndian(PixelsPerMetre), 1]);
        WriteChunk(file, PixelChunk(raster));
        WriteChunk(file, "IEND"u8);
        return file.ToArray();
    }

    private static ReadOnlySpan<byte> PixelChunk(Raster raster)
    {
        var chunk = new MemoryStream();
        chunk.Write("IDAT"u8);
        using (var zlib = new ZLibStream(chunk, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        {
            var line = new byte[1 + (3 * raster.Width)];
            zlib.Write([0, .. raster.Row(0)]);
            line[0] = DifferenceFromAbove;
            for (var y = 1; y < raster.Height; y++)
            {
                Subtract(raster.Row(y), raster.Row(y - 1), line.AsSpan(1));
                zlib.Write(line);
            }
        }

        return chunk.GetBuffer().AsSpan(0, (int)chunk.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(ReadOnlySpan<byte> row, ReadOnlySpan<byte> above, Span<byte> difference)
    {
        var at = 0;
        for (; at <= row.Length - Vector<byte>.Count; at += Vector<byte>.Count)
        {
            (new Vector<byte>(row[at..]) - new Vector<byte>(above[at..])).CopyTo(difference[at..]);
        }

        for (; at < row.Length; at++)
        {
            difference[at] = (byte)(row[at] - above[at]);
        }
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
