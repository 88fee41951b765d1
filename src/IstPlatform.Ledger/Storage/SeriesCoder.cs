using System.Numerics;
using System.Runtime.CompilerServices;

namespace IstPlatform.Ledger.Storage;

/// <summary>
/// Codes yearly series of floats, one after another and with no loss. A compressor finds nothing in floats. But a series mostly changes
/// as it did in the year before, or in step with an earlier series, so only the error of that prediction is written.
/// </summary>
/// <remarks>docs/ledger-format.md gives the code. How a guide and an order are chosen is no part of it.</remarks>
internal sealed class SeriesCoder
{
    private const int GuideBits = 6, OrderBits = 5, OrderOfFirstYear = 30;
    private const int NoGuide = 0, OwnPast = 1;
    private const int Remembered = 1 << GuideBits;

    /// <summary>
    /// The yearly changes of the latest series. Each starts with a further 0, so that it also gives the change of the year before.
    /// </summary>
    private readonly float[][] changes = [.. Enumerable.Repeat<float[]>([], Remembered)];

    private readonly float[] sumsOfSquares = new float[Remembered];
    private uint[] errors = [];
    private int count;

    private int Own => count % Remembered;

    /// <summary>In bytes. A year takes at most 65 bits, and the lengths of the runs add at most 4 more.</summary>
    public static long Longest(int series, long years) => (8L * series) + (9 * years) + sizeof(ulong);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<float> values, ref BitWriter output)
    {
        var own = Begin(values.Length);
        for (var year = 1; year < values.Length; year++)
        {
            own[year] = Change(values[year - 1], values[year]);
        }

        var (guide, weight) = ChooseGuide(own);
        var leads = ChangesOf(guide, values.Length);
        var errors = (this.errors.Length < values.Length ? this.errors = new uint[values.Length] : this.errors).AsSpan(0, values.Length);
        var (before, missed, lengths) = (0f, 0, 0);
        for (var year = 0; year < values.Length; before = values[year++])
        {
            var error = BitConverter.SingleToInt32Bits(values[year]) - Predict(before, weight * leads[year]);
            errors[year] = (uint)((error << 1) ^ (error >> 31));
            if (error != 0 && year > 0)
            {
                (missed, lengths) = (missed + 1, lengths + BitOperations.Log2(errors[year]));
            }
        }

        var order = missed == 0 ? 0 : (lengths + (missed / 2)) / missed;
        output.Write((uint)guide, GuideBits);
        output.Write(BitConverter.SingleToUInt32Bits(weight), guide == NoGuide ? 0 : 32);
        output.Write((uint)order, OrderBits);
        WriteErrors(errors, order, ref output);
    }

    /// <exception cref="InvalidDataException">The bits are not the code of such a series.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<float> values, ref BitReader input)
    {
        var own = Begin(values.Length);
        var guide = (int)input.Read(GuideBits);
        var weight = BitConverter.UInt32BitsToSingle(input.Read(guide == NoGuide ? 0 : 32));
        var order = (int)input.Read(OrderBits);
        var leads = ChangesOf(guide, values.Length);
        var before = 0f;
        for (var year = 0; year < values.Length;)
        {
            var firstMiss = year + (long)input.ReadNumber(0);
            var end = firstMiss == values.Length ? firstMiss : firstMiss + 1 + input.ReadNumber(0);
            if (end > values.Length)
            {
                throw new InvalidDataException();
            }

            for (; year < end; before = values[year++])
            {
                var error = year < firstMiss ? 0 : (int)(input.ReadNumber(year == 0 ? OrderOfFirstYear : order) + 1);
                values[year] = BitConverter.Int32BitsToSingle(Predict(before, weight * leads[year]) + ((error >>> 1) ^ -(error & 1)));
                own[year] = year == 0 ? 0 : Change(before, values[year]);
            }
        }
    }

    /// <summary>Runs of years that were predicted exactly take turns with runs of years that were not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteErrors(ReadOnlySpan<uint> errors, int order, ref BitWriter output)
    {
        for (var year = 0; year < errors.Length;)
        {
            var start = year;
            while (year < errors.Length && errors[year] == 0)
            {
                year++;
            }

            output.WriteNumber((uint)(year - start), 0);
            var end = year;
            while (end < errors.Length && errors[end] != 0)
            {
                end++;
            }

            if (end > year)
            {
                output.WriteNumber((uint)(end - year - 1), 0);
            }

            for (; year < end; year++)
            {
                output.WriteNumber(errors[year] - 1, year == 0 ? OrderOfFirstYear : order);
            }
        }
    }

    /// <summary>Processors differ in the NaNs that they make, so no such result is used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Predict(float before, float change) =>
        BitConverter.SingleToInt32Bits(before + change is var sum && float.IsFinite(sum) ? sum : before);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Change(float before, float now) => now - before is var change && float.IsFinite(change) ? change : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Dot(ReadOnlySpan<float> one, ReadOnlySpan<float> other)
    {
        // The last few years are left out, which only an unusual series would notice, and then only in its size.
        var sums = Vector<float>.Zero;
        for (var at = 0; at <= one.Length - Vector<float>.Count; at += Vector<float>.Count)
        {
            sums += new Vector<float>(one[at..]) * new Vector<float>(other[at..]);
        }

        return Vector.Sum(sums);
    }

    /// <returns>The room for the next series' changes.</returns>
    private Span<float> Begin(int years)
    {
        count++;
        return (changes[Own].Length == years + 1 ? changes[Own] : changes[Own] = new float[years + 1]).AsSpan(1);
    }

    private int PlaceOf(int guide) => (Own + Remembered + OwnPast - guide) % Remembered;

    /// <summary>With no guide the weight is 0, so any finite changes will do.</summary>
    private ReadOnlySpan<float> ChangesOf(int guide, int years) =>
        guide <= OwnPast ? changes[Own].AsSpan(0, years)
        : changes[PlaceOf(guide)] is var earlier && earlier.Length == years + 1 ? earlier.AsSpan(1)
        : throw new InvalidDataException();

    /// <summary>By least squares. A guide is worth its weight's bits only if it explains at least half of the changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Guide, float Weight) ChooseGuide(ReadOnlySpan<float> own)
    {
        var whole = sumsOfSquares[Own] = Dot(own, own);
        var (best, explained) = ((NoGuide, 0f), whole / 2);
        for (var guide = OwnPast; guide < Remembered && whole > 0; guide++)
        {
            var place = PlaceOf(guide);
            if (sumsOfSquares[place] > 0 && changes[place].Length == own.Length + 1)
            {
                var leads = ChangesOf(guide, own.Length);
                var product = Dot(own, leads);
                var weight = product / (guide == OwnPast ? Dot(leads, leads) : sumsOfSquares[place]);
                if (weight * product > explained)
                {
                    (best, explained) = ((guide, weight), weight * product);
                }
            }
        }

        return best;
    }
}
