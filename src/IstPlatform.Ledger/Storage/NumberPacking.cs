using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Ledger.Storage;

/// <summary>
/// Stores bytes that are mostly numbers, with no loss. Yearly series go to the <see cref="SeriesCoder"/>. The other bytes are compressed,
/// with their table turned so that the like bytes of its rows lie together.
/// </summary>
/// <remarks>docs/ledger-format.md gives the layout.</remarks>
internal static class NumberPacking
{
    /// <summary>The first byte. No Brotli stream begins with it (RFC 7932, 9.1).</summary>
    public const byte Mark = 0x11;

    private const int Word = sizeof(int);
    private const int Start = 1 + Word;

    /// <summary>The number of rows, the length of a row, and the number of series.</summary>
    private const int FirstWords = 3;

    public static byte[] Pack(ReadOnlySpan<byte> plain, NumberPlaces places)
    {
        var total = plain.Length;
        var series = places.Series.Select(range => range.GetOffsetAndLength(total)).Where(each => each.Length > 0).ToArray();
        var floats = series.Sum(each => each.Length / Word);
        var index = new int[FirstWords + (2 * series.Length)];
        (index[0], index[1], index[2]) = (places.Rows, places.RowLength, series.Length);
        var others = new byte[(Word * index.Length) + total - (Word * floats)];
        var code = ArrayPool<byte>.Shared.Rent(checked((int)SeriesCoder.Longest(series.Length, floats)));
        var coder = new SeriesCoder();
        var output = new BitWriter(code);
        var rest = others.AsSpan(Word * index.Length);
        var (at, entry) = (0, FirstWords);
        foreach (var (offset, length) in series)
        {
            (index[entry++], index[entry++]) = (offset - at, length / Word);
            plain[at..offset].CopyTo(rest);
            rest = rest[(offset - at)..];
            coder.Write(MemoryMarshal.Cast<byte, float>(plain.Slice(offset, length)), ref output);
            at = offset + length;
        }

        plain[at..].CopyTo(rest);
        MemoryMarshal.AsBytes(index.AsSpan()).CopyTo(others);
        Transpose(others, places.Rows, places.RowLength);
        var stream = BrotliStreams.Compress(others);
        byte[] packed = [Mark, 0, 0, 0, 0, .. stream, .. code.AsSpan(0, output.Length)];
        BinaryPrimitives.WriteInt32LittleEndian(packed.AsSpan(1), stream.Length);
        ArrayPool<byte>.Shared.Return(code);
        return packed;
    }

    /// <exception cref="InvalidDataException">The bytes are not a packing of that length.</exception>
    public static byte[] Unpack(ReadOnlySpan<byte> packed, int plainLength)
    {
        Require(packed.Length >= Start);
        var streamLength = BinaryPrimitives.ReadInt32LittleEndian(packed[1..]);
        Require(streamLength >= 0 && streamLength <= packed.Length - Start);

        // At worst, each float is a series of its own, which has two words in the index.
        var others = BrotliStreams.Expand(packed.Slice(Start, streamLength), (Word * FirstWords) + (2L * plainLength));
        var words = MemoryMarshal.Cast<byte, uint>(others.AsSpan());
        Require(words.Length >= FirstWords && FirstWords + (2L * words[2]) <= words.Length);
        var index = words.Slice(FirstWords, 2 * (int)words[2]);
        var rest = others.AsSpan(Word * (FirstWords + index.Length));
        var (gaps, floats) = (0L, 0L);
        for (var entry = 0; entry < index.Length; entry += 2)
        {
            (gaps, floats) = (gaps + index[entry], floats + index[entry + 1]);
        }

        Require(gaps <= rest.Length && rest.Length + (Word * floats) == plainLength && (ulong)words[0] * words[1] <= (ulong)rest.Length);
        Transpose(rest, (int)words[1], (int)words[0]);

        var (plain, coder, at) = (new byte[plainLength], new SeriesCoder(), 0);
        var input = new BitReader(packed[(Start + streamLength)..]);
        for (var entry = 0; entry < index.Length; entry += 2)
        {
            var (gap, length) = ((int)index[entry], Word * (int)index[entry + 1]);
            rest[..gap].CopyTo(plain.AsSpan(at));
            rest = rest[gap..];
            coder.Read(MemoryMarshal.Cast<byte, float>(plain.AsSpan(at + gap, length)), ref input);
            at += gap + length;
        }

        rest.CopyTo(plain.AsSpan(at));
        return plain;
    }

    private static void Require(bool condition)
    {
        if (!condition)
        {
            throw new InvalidDataException();
        }
    }

    /// <summary>Rewrites, column by column, the table in which the bytes end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transpose(Span<byte> bytes, int rows, int columns)
    {
        var table = bytes[^(rows * columns)..];
        var copy = ArrayPool<byte>.Shared.Rent(table.Length);
        table.CopyTo(copy);
        for (int column = 0, to = 0; to < table.Length; column++)
        {
            for (var from = column; from < table.Length; from += columns)
            {
                table[to++] = copy[from];
            }
        }

        ArrayPool<byte>.Shared.Return(copy);
    }
}
