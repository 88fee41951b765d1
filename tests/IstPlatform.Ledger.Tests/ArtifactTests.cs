using System.Runtime.InteropServices;
using CsCheck;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Ledger.Tests;

public sealed class ArtifactTests
{
    [Fact]
    public void Any_content_comes_back_however_well_it_compresses() =>
        Assert.All(Seeded.Draw(Gen.Select(Gen.Byte.Array[0, 50], Gen.Int[1, 20_000]), 40).Append(([], 1)), drawn =>
        {
            byte[] plain = [.. Enumerable.Repeat(drawn.Item1, drawn.Item2).SelectMany(each => each)];
            Assert.True(Artifact.Of(plain).Open().AsSpan().SequenceEqual(plain));
        });

    [Fact]
    public void Any_content_comes_back_under_its_own_hash_wherever_its_numbers_are_said_to_lie() =>
        Assert.All(Seeded.Draw(Gen.Select(Gen.Byte.Array[0, 400], Gen.Int[0, 400].Array[0, 12], Gen.Int[1, 20]), 300), drawn =>
        {
            var (plain, cuts, rowLength) = drawn;
            var series = cuts.Select(cut => Math.Min(cut, plain.Length)).Order().Chunk(2)
                .Select(pair => pair[0]..(pair[^1] - ((pair[^1] - pair[0]) % 4))).ToList();
            var others = plain.Length - series.Sum(range => range.End.Value - range.Start.Value);
            var artifact = Artifact.Of(plain, new NumberPlaces(series, others / rowLength, rowLength));

            Assert.Equal(Artifact.Of(plain).Hash, artifact.Hash);
            Assert.Equal(plain, artifact.Open());
        });

    /// <summary>The series follow one another closely enough to be guides, between stretches that stand still and odd values.</summary>
    [Fact]
    public void Any_series_come_back_with_every_bit()
    {
        var odd = Gen.OneOf(
            Gen.Int.Select(BitConverter.Int32BitsToSingle),
            Gen.OneOf(-0f, float.Epsilon, float.MaxValue, float.MinValue, float.PositiveInfinity, float.NaN));
        var steps = Gen.Frequency((2, Gen.Const(0f)), (5, Gen.Float[-3, 3])).Array[1, 80];
        var series = Gen.Select(Gen.Float[-100, 100], Gen.Select(Gen.Int[0, 200], odd).Array[0, 2]).Array[1, 150];

        Assert.All(Seeded.Draw(Gen.Select(steps, series), 100), drawn =>
        {
            var (plain, places) = Laid(drawn.Item2.Select(each =>
            {
                var level = 0f;
                var values = Array.ConvertAll(drawn.Item1, step => each.Item1 * (level += step));
                Array.ForEach(each.Item2.Where(at => at.Item1 < values.Length).ToArray(), at => values[at.Item1] = at.Item2);
                return values;
            }));

            Assert.True(Artifact.Of(plain, places).Open().AsSpan().SequenceEqual(plain));
        });
    }

    [Fact]
    public void A_series_in_step_with_an_earlier_one_takes_under_a_byte_a_year()
    {
        var noisy = Seeded.Draw(Gen.Int[1_000_000, 2_000_000], 100).Select(each => each / 7f).ToArray();

        Assert.InRange(Size(noisy), 250, 400);
        Assert.InRange(Size(noisy, Array.ConvertAll(noisy, each => 0.3f * each)) - Size(noisy), 1, 100);

        static int Size(params float[][] series) => Laid(series) is var (plain, places) ? Artifact.Of(plain, places).Brotli.Length : 0;
    }

    /// <summary>Written by hand from docs/ledger-format.md, with guides and orders that the platform itself would not choose.</summary>
    [Fact]
    public void A_packing_is_read_as_the_manual_says()
    {
        const int Two = 0x4000_0000, Half = 0x3F00_0000, Three = 0x4040_0000;
        int[] index = [2, 3, 2, 1, 3, 0, 3];
        byte[] others = [.. MemoryMarshal.AsBytes(index.AsSpan()), 7, 1, 4, 2, 5, 3, 6];
        var bits = string.Concat(
            Bits(1, 6), Bits(Half, 32), Bits(22, 5), Number(0, 0), Number(1, 0), Number((2L * Two) - 1, 30), Number((1 << 24) - 1, 22),
            Number(1, 0), // 2 and 4 miss, and 5 is 4 + (4 - 2) / 2.
            Bits(2, 6), Bits(Three, 32), Bits(0, 5), Number(2, 0), Number(0, 0), Number(0, 0)); // 0, 6, and the float just under 9.
        var stream = BrotliStreams.Compress(others);
        byte[] stored =
        [
            0x11, (byte)stream.Length, 0, 0, 0, .. stream,
            .. bits.Chunk(8).Select(eight => Convert.ToByte(string.Concat(eight.AsEnumerable().Reverse()), 2)),
        ];
        float[] floats = [2, 4, 5, 0, 6, MathF.BitDecrement(9)];

        Assert.Equal([7, .. MemoryMarshal.AsBytes(floats.AsSpan()), 1, 2, 3, 4, 5, 6], NumberPacking.Unpack(stored, 31));

        static string Bits(long value, int count) => string.Concat(Enumerable.Range(0, count).Select(bit => (value >> bit) & 1));

        static string Number(long value, int order) => (int)long.Log2(value += 1L << order) is var top
            ? new string('0', top - order) + "1" + Bits(value, top)
            : "";
    }

    [Fact]
    public void A_change_to_a_packing_or_to_its_size_is_damage_or_changes_nothing()
    {
        byte[] plain = [.. Enumerable.Range(0, 100).Select(i => (byte)(i * i))];
        var artifact = Artifact.Of(plain, new NumberPlaces([3..43, 50..90], 3, 4));
        var (stored, end) = (artifact.Brotli, 5 + artifact.Brotli[1]);
        var inStream = from others in Altered(BrotliStreams.Expand(stored.AsSpan(5..end), 1000))
                       let stream = BrotliStreams.Compress(others)
                       select (byte[])[0x11, (byte)stream.Length, 0, 0, 0, .. stream, .. stored[end..]];
        var cutOff = Enumerable.Range(0, stored.Length - 1).Select(length => stored[..length]);

        Assert.All(
            inStream.Concat(cutOff).Select(bytes => artifact with { Brotli = bytes })
                .Concat(new[] { -1, 0, 99, 101, int.MaxValue }.Select(size => artifact with { Size = size })),
            each => Assert.Equal(LedgerError.Damaged, Assert.Throws<LedgerException>(each.Open).Error));
        Assert.All(Altered(stored), bytes => Assert.True(
            Record.Exception(() => Assert.Equal(plain, (artifact with { Brotli = bytes }).Open()))
                is null or LedgerException { Error: LedgerError.Damaged }));

        static IEnumerable<byte[]> Altered(byte[] bytes) =>
            from at in Enumerable.Range(0, bytes.Length)
            from bit in Enumerable.Range(0, 8)
            select bytes.Select((each, i) => (byte)(i == at ? each ^ (1 << bit) : each)).ToArray();
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(99_999)]
    [InlineData(100_001)]
    [InlineData(int.MaxValue)]
    public void A_false_size_is_damage_and_is_not_allocated(int size)
    {
        var artifact = Artifact.Of(new byte[100_000]) with { Size = size };
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Equal(LedgerError.Damaged, Assert.Throws<LedgerException>(artifact.Open).Error);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    private static (byte[] Plain, NumberPlaces Places) Laid(IEnumerable<float[]> series)
    {
        var (plain, places) = (new List<byte>(), new List<Range>());
        foreach (var values in series)
        {
            places.Add(plain.Count..(plain.Count + (sizeof(float) * values.Length)));
            plain.AddRange(MemoryMarshal.AsBytes(values.AsSpan()));
        }

        return ([.. plain], new NumberPlaces(places));
    }
}
