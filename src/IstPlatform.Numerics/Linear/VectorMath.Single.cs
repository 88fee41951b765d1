using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static IstPlatform.Numerics.Linear.SingleLanes;

namespace IstPlatform.Numerics.Linear;

// Single precision, good to about six digits.
public static partial class VectorMath
{
    /// <summary>e^x = 2^k 2^f with |f| ≤ 1/2, for x under 88. It stops falling at e^-50, to keep clear of slow subnormals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Exp(Vector512<float> x)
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
    public static Vector512<float> Log(Vector512<float> x)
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
    public static Vector512<float> ScaledNormalTail(Vector512<float> t)
    {
        var k = All(4) / (All(4) + t);
        var k2 = k * k;
        var high = All(-0.0562570865f) + (k * All(0.196950646f)) + (k2 * All(-0.0519975672f));
        return k * (All(0.0997306381f) + (k * All(0.100217727f)) + (k2 * (All(0.085885258f) + (k * All(0.12547431f)) + (k2 * high))));
    }
}
