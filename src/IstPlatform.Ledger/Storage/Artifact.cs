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
        var plain = new byte[Math.Clamp(Size, 0, Array.MaxLength)];
        return BrotliDecoder.TryDecompress(Brotli, plain, out var written) && written == Size && Digest.Of(plain) == Hash
            ? plain
            : throw new LedgerException(LedgerError.Damaged, $"artifact {Hash} has been altered");
    }
}
