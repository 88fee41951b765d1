using System.Runtime.CompilerServices;

namespace IstPlatform.Numerics;

/// <summary>
/// Elementary and special functions whose bits are the same on every processor and operating system, because they use only
/// + - * /, the square root and integer operations. They avoid fused multiply-add, which is a slow library call on older processors.
/// </summary>
public static partial class PortableMath
{
    // ln 2 in two parts. The first has 32 binary places, so that its product with an exponent is exact.
    internal const double Ln2High = 0.6931471806019545;
    internal const double Ln2Low = -4.2009150726810846e-11;

    // Adding 1.5 * 2^52 rounds to the nearest integer, and leaves that integer in the low bits of the sum.
    private const double RoundingShift = 6755399441055744.0;
    private const double SmallestNormal = 2.2250738585072014e-308;
    private const double TwoToThe54 = 18014398509481984.0;

    /// <summary>e^x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Exp(double x) => ExpOfSum(x, 0);

    /// <summary>The natural logarithm: -∞ at 0, and NaN below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Log(double x)
    {
        if (x is > 0 and < double.PositiveInfinity)
        {
            return LogInTwoParts(x, out var low) + low;
        }

        return x == 0 ? double.NegativeInfinity : x > 0 ? x : double.NaN;
    }

    /// <summary>ln(1 + x), accurate for small x too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Log1P(double x)
    {
        var sum = 1 + x;
        if (sum == 1)
        {
            return x;
        }

        // The last term puts back what rounding took from 1 + x.
        return sum is > 0 and < double.PositiveInfinity ? LogInTwoParts(sum, out var low) + (low + ((x - (sum - 1)) / sum)) : Log(sum);
    }

    /// <summary>e^x - 1, accurate for small x too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Expm1(double x)
    {
        if (!(Math.Abs(x) < 0.7))
        {
            return Exp(x) - 1;
        }

        ReadOnlySpan<double> inverseFactorials =
        [
            1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800,
            1.0 / 479001600, 1.0 / 6227020800, 1.0 / 87178291200, 1.0 / 1307674368000, 1.0 / 20922789888000, 1.0 / 355687428096000,
        ];
        return x == 0 ? x : x + (x * x * Polynomial(inverseFactorials, x));
    }

    /// <summary>x^y for x ≥ 0. Any x to the power 0 is 1, as is 1 to any power; otherwise a negative x gives NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Pow(double x, double y)
    {
        if (!(x is > 0 and < double.PositiveInfinity && Math.Abs(y) < 1e300))
        {
            return y == 0 || x == 1 ? 1 : Exp(y * Log(x));
        }

        if (y == 1)
        {
            return x;
        }

        // An error in y ln x is a relative error in the result, so the product is formed in two parts, of which the first is exact.
        var high = LogInTwoParts(x, out var low);
        var logHead = Head(high + low);
        var logTail = high - logHead + low;
        var yHead = Head(y);
        return ExpOfSum(yHead * logHead, ((y - yHead) * logHead) + (y * logTail));
    }

    /// <summary>e^(x + small) = 2^k 2^(j/32) e^r, where |r| is about ln 2 / 64 at most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ExpOfSum(double x, double small)
    {
        var shifted = (x * 46.16624130844683) + RoundingShift;
        var steps = (int)BitConverter.DoubleToInt64Bits(shifted);
        var rounded = shifted - RoundingShift;
        var r = x - (rounded * (Ln2High / 32)) + (small - (rounded * (Ln2Low / 32)));
        var r2 = r * r;
        var series = r + (r2 * (0.5 + (r * (1.0 / 6)))) + (r2 * r2 * ((1.0 / 24) + (r * (1.0 / 120)) + (r2 * (1.0 / 720))));
        var power = PortableMathTables.PowersOfTwo[steps & 31];
        var mantissa = power + (power * series);
        var exponent = steps >> 5;
        if (Math.Abs(x) < 700)
        {
            return mantissa * PowerOfTwo(exponent);
        }

        // Near overflow and underflow 2^k itself may be out of range, so it is applied in halves.
        return Math.Abs(x) < 800 ? mantissa * PowerOfTwo(exponent / 2) * PowerOfTwo(exponent - (exponent / 2))
            : x > 0 ? double.PositiveInfinity
            : x < 0 ? 0
            : double.NaN;
    }

    /// <summary>ln x = k ln 2 - ln v + ln(1 + r) for finite x > 0, where x = 2^k z, v is near 1/z, and r = z v - 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LogInTwoParts(double x, out double low)
    {
        // The bits of about 0.707, chosen so that 1 lies in the middle of one of the table's intervals.
        const long lowestMantissa = 0x3FE6A00000000000;
        var exponent = 0L;
        if (x < SmallestNormal)
        {
            x *= TwoToThe54;
            exponent = -54;
        }

        var bits = BitConverter.DoubleToInt64Bits(x);
        var offset = bits - lowestMantissa;
        var row = 3 * (int)((offset >> 46) & 63);
        double k = exponent + (offset >> 52);
        var z = BitConverter.Int64BitsToDouble(bits - (offset & (-1L << 52)));

        // v has 13 bits, so both of these products are exact.
        var v = PortableMathTables.Logarithms[row];
        var zHead = Head(z);
        var rHead = (zHead * v) - 1;
        var rTail = (z - zHead) * v;
        var r = rHead + rTail;

        var whole = (k * Ln2High) + PortableMathTables.Logarithms[row + 1];
        var high = whole + r;
        var r2 = r * r;
        var r4 = r2 * r2;
        var series = (r2 * (-0.5 + (r * (1.0 / 3))))
            + (r4 * (-0.25 + (r * 0.2) + (r2 * ((-1.0 / 6) + (r * (1.0 / 7)))) + (r4 * (-0.125 + (r * (1.0 / 9))))));
        low = (k * Ln2Low) + PortableMathTables.Logarithms[row + 2] + (rHead - r + rTail) + (whole - high + r) + series;
        return high;
    }

    /// <summary>The first 26 bits of x: the product of two such heads is exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Head(double x) => BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(x) & (-1L << 27));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double PowerOfTwo(int exponent) => BitConverter.Int64BitsToDouble((long)(exponent + 1023) << 52);

    /// <summary>Horner's rule on pairs of terms, which halves the chain of operations that wait for each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Polynomial(ReadOnlySpan<double> ascending, double x)
    {
        var square = x * x;
        var sum = ascending.Length % 2 == 1 ? ascending[^1] : 0;
        for (var i = (ascending.Length & ~1) - 2; i >= 0; i -= 2)
        {
            sum = (sum * square) + (ascending[i] + (ascending[i + 1] * x));
        }

        return sum;
    }
}
