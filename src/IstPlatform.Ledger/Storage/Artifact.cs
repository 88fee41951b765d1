using System.Buffers;
using System.IO.Compression;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Storage;

/// <summary>Something big, compressed, under the hash of its plain bytes.</summary>
/// <param name="Size">Of the plain bytes.</param>
public sealed record Artifact(Digest Hash, int Size, byte[] Brotli)
{
    // Most of the bytes are floating-point numbers, on which slower settings gain little.
    private const int Quality = 1;
    private const int WindowBits = 22;

    public static Artifact Of(ReadOnlySpan<byte> plain)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(BrotliEncoder.GetMaxCompressedLength(plain.Length));
        try
        {
            return BrotliEncoder.TryCompress(plain, buffer, out var written, Quality, WindowBits)
                ? new Artifact(Digest.Of(plain), plain.Length, buffer[..written])
                : throw new InvalidOperationException("Brotli needed more room than it promises to.");
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    /// <summary>The plain bytes, checked against the hash.</summary>
    /// <exception cref="LedgerException">They have been altered.</exception>
    public byte[] Open()
    {
        // The size is only a claim, so the buffer grows with what the compressed bytes really give.
        var plain = new byte[Math.Clamp(Size, 0, Math.Min(Array.MaxLength, 4096 + (16L * Brotli.Length)))];
        using var decoder = default(BrotliDecoder);
        var (read, written) = (0, 0);
        while (true)
        {
            var room = plain.Length > 0 ? plain.AsSpan(written) : new byte[1]; // With none, it would not even read an empty stream.
            var status = decoder.Decompress(Brotli.AsSpan(read), room, out var consumed, out var produced);
            (read, written) = (read + consumed, written + produced);
            if (status != OperationStatus.DestinationTooSmall || plain.Length >= Math.Min(Size, Array.MaxLength))
            {
                return status == OperationStatus.Done && written == Size && Digest.Of(plain) == Hash
                    ? plain
                    : throw new LedgerException(LedgerError.Damaged, $"artifact {Hash} has been altered");
            }

            Array.Resize(ref plain, (int)Math.Min(Math.Min(Size, Array.MaxLength), 2L * plain.Length));
        }
    }
}
