using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace IstPlatform.Models.Msyr.Assessing;

/// <summary>
/// Functions of 8 double-precision lanes, good to about 15 digits. Every operation is exactly rounded and lane by lane, so the bits
/// do not depend on the processor. The series are summed in pairs of terms, since each year of a fit waits for the one before.
/// </summary>
internal static class DoubleLanes
{
    public const int Width = 8;

    // ln 2 in two parts. The first has 32 binary places, so that its product with an exponent is exact.
    private const double Ln2High = 0.6931471806019545;
    private const double Ln2Low = -4.2009150726810846e-11;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes All(double value) => Vector512.Create(value);

    /// <summary>e^x = 2^k e^r with |r| ≤ ln 2 / 2. It is level beyond ±200, to keep clear of overflow and subnormals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Exp(Lanes x)
    {
        x = Vector512.ConditionalSelect(Vector512.GreaterThan(x, All(-200)), x, All(-200));
        x = Vector512.ConditionalSelect(Vector512.LessThan(x, All(200)), x, All(200));

        // Adding 1.5 * 2^52 rounds to the nearest integer, and leaves that integer in the low bits of the sum.
        var shift = All(6755399441055744.0);
        var shifted = (x * 1.4426950408889634) + shift;
        var k = shifted - shift;
        var r = x - (k * Ln2High) - (k * Ln2Low);
        var r2 = r * r;
        var r4 = r2 * r2;
        var low = All(1) + r + (r2 * (All(1.0 / 2) + (r * (1.0 / 6))));
        var middle = All(1.0 / 24) + (r * (1.0 / 120)) + (r2 * (All(1.0 / 720) + (r * (1.0 / 5040))));
        var high = All(1.0 / 40320) + (r * (1.0 / 362880)) + (r2 * (All(1.0 / 3628800) + (r * (1.0 / 39916800))));
        var series = low + (r4 * middle) + (r4 * r4 * (high + (r4 * (1.0 / 479001600))));
        return (series.AsInt64() + (shifted.AsInt64() << 52)).AsDouble();
    }

    /// <summary>ln(1 - h) for h from 0 to 1/2, as ln m - 2 artanh(s) with s = (m - 1 + h) / (m + 1 - h), where m is 1 or 1/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes LogOfRemainder(Lanes h)
    {
        var isLarge = Vector512.GreaterThan(h, All(0.2928932188134524));
        var offset = isLarge & All(0.5);
        var s = (h - offset) / (All(2) - offset - h);
        var s2 = s * s;
        var s4 = s2 * s2;
        var s8 = s4 * s4;
        var low = All(2) + (s2 * (2.0 / 3)) + (s4 * (All(2.0 / 5) + (s2 * (2.0 / 7))));
        var high = All(2.0 / 9) + (s2 * (2.0 / 11)) + (s4 * (All(2.0 / 13) + (s2 * (2.0 / 15))));
        var series = low + (s8 * high) + (s8 * s8 * (All(2.0 / 17) + (s2 * (2.0 / 19))));
        return (isLarge & All(-(Ln2High + Ln2Low))) - (s * series);
    }
}
