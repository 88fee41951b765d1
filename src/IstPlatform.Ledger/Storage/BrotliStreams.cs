using System.Buffers;
using System.IO.Compression;

namespace IstPlatform.Ledger.Storage;

/// <summary>Brotli, as artifacts use it.</summary>
internal static class BrotliStreams
{
    // Large inputs are mostly floating-point numbers, on which slower settings gain little. Small ones are mostly names.
    private const int LongestSmall = 8 << 10;
    private static readonly (int Quality, int WindowBits) ForLarge = (1, 22), ForSmall = (5, 14);

    public static byte[] Compress(ReadOnlySpan<byte> bytes)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(BrotliEncoder.GetMaxCompressedLength(bytes.Length));
        try
        {
            var (quality, windowBits) = bytes.Length <= LongestSmall ? ForSmall : ForLarge;
            return BrotliEncoder.TryCompress(bytes, buffer, out var written, quality, windowBits)
                ? buffer[..written]
                : throw new InvalidOperationException("Brotli needed more room than it promises to.");
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    /// <exception cref="InvalidDataException">The stream is damaged, or gives more than the most.</exception>
    public static byte[] Expand(ReadOnlySpan<byte> stream, long most)
    {
        // The size is only a claim, so the buffer grows with what the compressed bytes really give.
        most = Math.Clamp(most, 0, Array.MaxLength);
        var bytes = new byte[Math.Min(most, 4096 + (8L * stream.Length))];
        using var decoder = default(BrotliDecoder);
        var (read, written) = (0, 0);
        while (true)
        {
            var room = bytes.Length > 0 ? bytes.AsSpan(written) : new byte[1]; // With none, it would not even read an empty stream.
            var status = decoder.Decompress(stream[read..], room, out var consumed, out var produced);
            (read, written) = (read + consumed, written + produced);
            if (status != OperationStatus.DestinationTooSmall || bytes.Length >= most)
            {
                return status != OperationStatus.Done || written > bytes.Length ? throw new InvalidDataException()
                    : written == bytes.Length ? bytes : bytes[..written];
            }

            Array.Resize(ref bytes, (int)Math.Min(most, 2L * bytes.Length));
        }
    }
}
