using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Ledger.Storage;

/// <summary>Something big, compressed, under the hash of its plain bytes.</summary>
/// <param name="Size">Of the plain bytes.</param>
/// <param name="Brotli">A Brotli stream, or a <see cref="NumberPacking"/>.</param>
public sealed record Artifact(Digest Hash, int Size, byte[] Brotli)
{
    public static Artifact Of(ReadOnlySpan<byte> plain) => new(Digest.Of(plain), plain.Length, BrotliStreams.Compress(plain));

    public static Artifact Of(Fit fit) => Of(StoredFit.ToBytes(fit, out var places), places);

    public static Artifact Of(IReadOnlyList<(int Replicate, Projected Projected)> batch) =>
        Of(ProjectionBatch.ToBytes(batch, out var places), places);

    /// <summary>The plain bytes, checked against the hash.</summary>
    /// <exception cref="LedgerException">They have been altered.</exception>
    public byte[] Open() => Expand() is { } plain && plain.Length == Size && Digest.Of(plain) == Hash
        ? plain
        : throw new LedgerException(LedgerError.Damaged, $"artifact {Hash} has been altered");

    /// <param name="places">They change only how the bytes are stored.</param>
    internal static Artifact Of(ReadOnlySpan<byte> plain, NumberPlaces places) =>
        new(Digest.Of(plain), plain.Length, NumberPacking.Pack(plain, places));

    private byte[]? Expand()
    {
        try
        {
            return Brotli is [NumberPacking.Mark, ..] ? NumberPacking.Unpack(Brotli, Size) : BrotliStreams.Expand(Brotli, Size);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
