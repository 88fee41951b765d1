using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static IstPlatform.Numerics.Linear.Lanes;

namespace IstPlatform.Numerics.Linear;

/// <summary>
/// Vector exp and log, for 8 doubles or 16 floats at once. Every operation is exactly rounded and lane by lane, so the bits do not
/// depend on the processor. They are not the bits of <see cref="PortableMath"/>, whose tables a vector cannot read quickly.
/// </summary>
/// <remarks>This part is good to about 15 digits. Series are summed in pairs of terms, so that fewer steps wait for each other.</remarks>
public static partial class VectorMath
{
    /// <summary>e^x = 2^k e^r with |r| ≤ ln 2 / 2. It is level beyond ±200, to keep clear of overflow and subnormals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Exp(Vector512<double> x)
    {
        x = Vector512.ConditionalSelect(Vector512.GreaterThan(x, All(-200)), x, All(-200));
        x = Vector512.ConditionalSelect(Vector512.LessThan(x, All(200)), x, All(200));

        // Adding 1.5 * 2^52 rounds to the nearest integer, and leaves that integer in the low bits of the sum.
        var shift = All(6755399441055744.0);
        var shifted = (x * 1.4426950408889634) + shift;
        var k = shifted - shift;
        var r = x - (k * PortableMath.Ln2High) - (k * PortableMath.Ln2Low);
        var r2 = r * r;
        var r4 = r2 * r2;
        var low = All(1) + r + (r2 * (All(1.0 / 2) + (r * (1.0 / 6))));
        var middle = All(1.0 / 24) + (r * (1.0 / 120)) + (r2 * (All(1.0 / 720) + (r * (1.0 / 5040))));
        var high = All(1.0 / 40320) + (r * (1.0 / 362880)) + (r2 * (All(1.0 / 3628800) + (r * (1.0 / 39916800))));
        var series = low + (r4 * middle) + (r4 * r4 * (high + (r4 * (1.0 / 479001600))));
        return (series.AsInt64() + (shifted.AsInt64() << 52)).AsDouble();
    }

    /// <summary>ln x = k ln 2 + 2 atanh((m - 1)/(m + 1)), where x = 2^k m and m lies between √½ and √2. For positive normal x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Log(Vector512<double> x)
    {
        // An integer added to the bits of 1.5 * 2^52 is added to its value, which converts it exactly on any processor.
        var shift = All(6755399441055744.0);
        var exponent = (x.AsInt64() - All(0.7071067811865476).AsInt64()) >> 52;
        var k = (exponent + shift.AsInt64()).AsDouble() - shift;
        var m = (x.AsInt64() - (exponent << 52)).AsDouble();
        var s = (m - All(1)) / (m + All(1));
        var s2 = s * s;
        var s4 = s2 * s2;
        var s8 = s4 * s4;
        var low = All(2.0 / 3) + (s2 * All(2.0 / 5)) + (s4 * (All(2.0 / 7) + (s2 * All(2.0 / 9))));
        var high = All(2.0 / 11) + (s2 * All(2.0 / 13)) + (s4 * (All(2.0 / 15) + (s2 * All(2.0 / 17)))) + (s8 * All(2.0 / 19));
        return (k * All(0.6931471805599453)) + (s + s + (s * s2 * (low + (s8 * high))));
    }

    /// <summary>ln(1 - h) for h from 0 to 1/2, as ln m - 2 artanh(s) with s = (m - 1 + h) / (m + 1 - h), where m is 1 or 1/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> LogOneMinus(Vector512<double> h)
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
        return (isLarge & All(-(PortableMath.Ln2High + PortableMath.Ln2Low))) - (s * series);
    }
}
