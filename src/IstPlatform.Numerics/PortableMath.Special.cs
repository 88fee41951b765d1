using System.Runtime.CompilerServices;

namespace IstPlatform.Numerics;

// The error function, the normal distribution and the gamma function.
public static partial class PortableMath
{
    private const double SqrtHalf = 0.7071067811865476;
    private const double LogSqrtTwoPi = 0.9189385332046728;

    /// <summary>The complementary error function.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Erfc(double x)
    {
        var size = Math.Abs(x);
        if (size < 0.5)
        {
            return 1 - (x * Polynomial(PortableMathTables.Erf, x * x));
        }

        var tail = size > 28 ? 0 : ScaledErfc(size) * ExpOfSquare(size, -1);
        return double.IsNaN(x) ? double.NaN : x > 0 ? tail : 2 - tail;
    }

    /// <summary>Φ(x), the standard normal distribution function, with full relative accuracy in the lower tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double NormalCdf(double x)
    {
        var size = Math.Abs(x);
        if (!(size >= SqrtHalf))
        {
            return 0.5 * Erfc(-x * SqrtHalf);
        }

        var tail = size > 40 ? 0 : 0.5 * ScaledErfc(size * SqrtHalf) * ExpOfSquare(size, -0.5);
        return x < 0 ? tail : 1 - tail;
    }

    /// <summary>ln Φ(x), which stays finite where Φ(x) underflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LogNormalCdf(double x) => x switch
    {
        < -1e150 => -0.5 * x * x,
        < 0 => Log(0.5 * ScaledErfc(-x * SqrtHalf)) - (0.5 * x * x),
        _ => Log1P(-NormalCdf(-x)),
    };

    /// <summary>The inverse of Φ: -∞ at 0, ∞ at 1, and NaN outside them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double NormalQuantile(double p)
    {
        if (p is not (> 0 and < 1))
        {
            return p == 0 ? double.NegativeInfinity : p == 1 ? double.PositiveInfinity : double.NaN;
        }

        var w = -Log(4 * p * (1 - p));
        if (w <= 6)
        {
            return ((2 * p) - 1) * Polynomial(PortableMathTables.CentralQuantile, w - 3);
        }

        var t = -Log(Math.Min(p, 1 - p));
        var size = Math.Sqrt(t) * Polynomial(PortableMathTables.TailQuantile, Log(t) - 4.25);
        return p < 0.5 ? -size : size;
    }

    /// <summary>ln Γ(x) for x ≥ 0: ∞ at 0, and NaN below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LogGamma(double x)
    {
        if (x is not (> 0 and < double.PositiveInfinity))
        {
            return x >= 0 ? double.PositiveInfinity : double.NaN;
        }

        if (x >= 12)
        {
            // Stirling's series.
            ReadOnlySpan<double> terms = [1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360, 1.0 / 156];
            var inverse = 1 / x;
            return ((x - 0.5) * (Log(x) - 1)) + (LogSqrtTwoPi - 0.5 + (inverse * Polynomial(terms, inverse * inverse)));
        }

        // Γ(x + 1) = x Γ(x) brings the argument to within 1/2 of 2.
        if (x < 1.5)
        {
            return x < 0.5 ? LogGammaOfTwoPlus(x) - Log1P(x) - Log(x) : LogGammaOfTwoPlus(x - 1) - Log(x);
        }

        var product = 1.0;
        while (x > 2.5)
        {
            x -= 1;
            product *= x;
        }

        return LogGammaOfTwoPlus(x - 2) + Log(product);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LogGammaOfTwoPlus(double t) => t * Polynomial(PortableMathTables.LogGammaNearTwo, t);

    /// <summary>exp(x²) erfc(x), for finite x ≥ 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ScaledErfc(double x) => Polynomial(PortableMathTables.ScaledErfc, (x - 4) / (x + 4)) / (1 + (2 * x));

    /// <summary>exp(factor x²) for a factor that is a power of two, without the rounding error of x².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ExpOfSquare(double x, double factor)
    {
        var head = Head(x);
        return ExpOfSum(factor * head * head, factor * (x - head) * (x + head));
    }
}
