using System.Runtime.CompilerServices;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Quadrature;

namespace IstPlatform.Models.Whales.Procedures.Cla.Exact;

/// <summary>
/// The likelihood's integral over the prior on bias. With y = ln b it is the integral of e^φ, where
/// <code>φ(y) = y - a (y - m)² / 2 - c e^y</code>
/// Here a is the positive estimates' information, m their mean residual, and c the zero estimates' expected sightings;
/// a and c include the likelihood's power.
/// </summary>
internal sealed class BiasIntegral(double a, double biasMin, double biasMax)
{
    // The integral stops where φ has fallen this far below its peak.
    private const double Drop = 20;
    private static readonly (double Node, double Weight)[] Rule = GaussLegendre.Rule(16);

    private readonly double _lowest = PortableMath.Log(biasMin);
    private readonly double _highest = PortableMath.Log(biasMax);

    /// <summary>The integral's logarithm, up to a constant that depends on neither m nor c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Log(double m, double c)
    {
        if (a == 0)
        {
            return c == 0 ? 0 : PortableMath.Log(-PortableMath.Expm1(-c * (biasMax - biasMin)) / c) - (c * biasMin);
        }

        return c == 0 && biasMin == 0
            ? m + PortableMath.LogNormalCdf(Math.Sqrt(a) * (_highest - m - (1 / a)))
            : ByQuadrature(m, c);
    }

    /// <summary>φ is concave, so one Gauss rule on each side of its peak is enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ByQuadrature(double m, double c)
    {
        // φ' = 0 at y = m + 1/a - v, where v + ln v = ln(c/a) + m + 1/a.
        var target = Math.Max(-30, PortableMath.Log(c / a) + m + (1 / a));
        var v = Math.Max(target, 0) + (0.7 * PortableMath.Exp(-Math.Abs(target)));
        for (var iteration = 0; iteration < 3; iteration++)
        {
            v *= (1 + target - PortableMath.Log(v)) / (1 + v);
        }

        // φ(peak + t) - φ(peak) = slope t - a t²/2 - k (e^t - 1 - t). The slope is 0 unless the peak is at an end of the prior.
        var peak = Math.Clamp(m + (1 / a) - v, _lowest, _highest);
        var k = c * PortableMath.Exp(peak);
        var slope = 1 - (a * (peak - m)) - k;
        var (rise, fall) = (Math.Max(slope, 0), Math.Max(-slope, 0));

        // Each term alone bounds how far the drop can be. To the left, e^-t - 1 + t is at least t²/(2 + t).
        var left = Math.Min(Reach(rise, a), 2 + (Drop / (k + rise)));
        left = Math.Min(left, Reach(rise, a + (2 * k / (2 + left))));
        var right = Math.Min(Reach(fall, a + k), PortableMath.Log(3 + (2 * Drop / k)));
        var sum = Side(-Math.Min(left, peak - _lowest), slope, k) + Side(Math.Min(right, _highest - peak), slope, k);
        return peak - (a * (peak - m) * (peak - m) / 2) - k + PortableMath.Log(sum);
    }

    /// <summary>The t at which slope t + curvature t²/2 equals the drop.</summary>
    private static double Reach(double slope, double curvature) => 2 * Drop / (slope + Math.Sqrt((slope * slope) + (2 * Drop * curvature)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Side(double width, double slope, double k)
    {
        if (width == 0)
        {
            return 0;
        }

        var sum = 0.0;
        foreach (var (node, weight) in Rule)
        {
            var t = width * node;
            sum += weight * PortableMath.Exp((t * (slope - (a * t / 2))) - (k * (PortableMath.Exp(t) - 1 - t)));
        }

        return Math.Abs(width) * sum;
    }
}
