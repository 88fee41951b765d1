using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace IstPlatform.Models.Whales.Procedures.Cla.Trial;

/// <summary>
/// Functions of 16 single-precision lanes, good to about six digits. The runtime splits the lanes where vectors are narrower, and every
/// operation is exactly rounded and lane by lane, so the bits do not depend on the processor.
/// </summary>
internal static class LaneMath
{
    public const int Width = 16;

    /// <summary>A positive number's bits, read as an integer, times this, are its logarithm plus a constant, within 0.03.</summary>
    public const float LogPerBit = Ln2 / (1 << 23);

    private const float Ln2 = 0.6931472f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes All(float value) => Vector512.Create(value);

    /// <summary>The smaller, or <paramref name="bound"/> if the value is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes AtMost(Lanes value, Lanes bound) => Vector512.ConditionalSelect(Vector512.LessThan(value, bound), value, bound);

    /// <summary>The larger, or <paramref name="bound"/> if the value is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes AtLeast(Lanes value, Lanes bound) => Vector512.ConditionalSelect(Vector512.GreaterThan(value, bound), value, bound);

    /// <summary>max(0, value) in one instruction: a negative number's bits are a negative integer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes PositivePart(Lanes value) => Vector512.Max(value.AsInt32(), Vector512<int>.Zero).AsSingle();

    /// <summary>e^x = 2^k 2^f with |f| ≤ 1/2, for x under 88. It stops falling at e^-50, to keep clear of slow subnormals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Exp(Lanes x)
    {
        // Adding 1.5 * 2^23 rounds to the nearest integer, and leaves that integer in the low bits of the sum.
        var shift = All(12582912f);
        var binary = AtLeast(x, All(-50)) * All(1 / Ln2);
        var shifted = binary + shift;
        var f = binary - (shifted - shift);
        var f2 = f * f;
        var series = All(1) + (f * All(0.693147181f))
            + (f2 * (All(0.24022349f) + (f * All(0.0555038101f)) + (f2 * (All(0.00966636852f) + (f * All(0.00133813025f))))));
        return (series.AsInt32() + (shifted.AsInt32() << 23)).AsSingle();
    }

    /// <summary>ln x = k ln 2 + ln(1 + f) with 1 + f between √½ and √2, for x ≥ 0. It gives -88 at 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Log(Lanes x)
    {
        var k = (x.AsInt32() - All(0.70710677f).AsInt32()) >> 23;
        var f = (x.AsInt32() - (k << 23)).AsSingle() - All(1);
        var f2 = f * f;
        var high = All(0.205254436f) + (f * All(-0.185738401f)) + (f2 * All(0.116578061f));
        var series = All(1.00000103f) + (f * All(-0.500008774f)) + (f2 * (All(0.333135633f) + (f * All(-0.249203363f)) + (f2 * high)));
        return (Vector512.ConvertToSingle(k) * All(Ln2)) + (f * series);
    }

    /// <summary>Φ(-t) exp(t²/2) for t ≥ 0, as a polynomial in 4/(4 + t).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes ScaledNormalTail(Lanes t)
    {
        var k = All(4) / (All(4) + t);
        var k2 = k * k;
        var high = All(-0.0562570865f) + (k * All(0.196950646f)) + (k2 * All(-0.0519975672f));
        return k * (All(0.0997306381f) + (k * All(0.100217727f)) + (k2 * (All(0.085885258f) + (k * All(0.12547431f)) + (k2 * high))));
    }

    /// <summary>The sum of the lanes, in a fixed order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Total(Lanes value)
    {
        var eight = value.GetLower() + value.GetUpper();
        var four = eight.GetLower() + eight.GetUpper();
        return four[0] + four[1] + (four[2] + four[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Largest(Lanes value)
    {
        var eight = Vector256.Max(value.GetLower(), value.GetUpper());
        var four = Vector128.Max(eight.GetLower(), eight.GetUpper());
        return Math.Max(Math.Max(four[0], four[1]), Math.Max(four[2], four[3]));
    }
}
