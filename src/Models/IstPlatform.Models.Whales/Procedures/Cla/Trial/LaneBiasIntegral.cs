using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Quadrature;
using static IstPlatform.Numerics.Linear.SingleLanes;
using static IstPlatform.Numerics.Linear.VectorMath;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace IstPlatform.Models.Whales.Procedures.Cla.Trial;

/// <summary>
/// <see cref="Exact.BiasIntegral"/> in lanes, where its equations are given. Each node's likelihood comes as factor × e^exponent,
/// so that the largest exponent can be taken out before anything underflows.
/// </summary>
internal readonly struct LaneBiasIntegral(ClaSettings settings)
{
    private const float Drop = 9;

    private static readonly (float Node, float Weight)[] Rule =
        [.. GaussLegendre.Rule(7).Select(point => ((float)point.Node, (float)point.Weight))];

    private readonly float _power = (float)(1 / (settings.ScaleFactor * settings.ScaleFactor));
    private readonly float _lowest = (float)PortableMath.Log(settings.BiasMin);
    private readonly float _highest = (float)PortableMath.Log(settings.BiasMax);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Likelihoods(PathBand paths, double information, bool hasZeroEstimate, Span<Lanes> exponents, Span<Lanes> factors)
    {
        var a = (float)(_power * information);
        if (hasZeroEstimate || float.IsFinite(_lowest))
        {
            ByQuadrature(paths, a, exponents, factors);
        }
        else
        {
            InClosedForm(paths, a, exponents, factors);
        }
    }

    /// <summary>e^m Φ(t) with t = √a (ln bmax - m - 1/a). For t below 0, Φ's factor exp(-t²/2) goes into the exponent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InClosedForm(PathBand paths, float a, Span<Lanes> exponents, Span<Lanes> factors)
    {
        var mean = paths.MeanResidual;
        var misfit = paths.Misfit;
        var (root, edge, halfPower) = (All(MathF.Sqrt(a)), All(_highest - (1 / a)), All(_power / 2));
        for (var row = 0; row < mean.Length; row++)
        {
            var t = root * (edge - mean[row]);
            var below = Vector512.LessThan(t, Lanes.Zero);
            var gaussian = All(-0.5f) * t * t;
            var tail = ScaledNormalTail(Vector512.Abs(t));
            exponents[row] = mean[row] - (halfPower * misfit[row]) + (gaussian & below);
            factors[row] = Vector512.ConditionalSelect(below, tail, All(1) - (tail * Exp(gaussian)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ByQuadrature(PathBand paths, float a, Span<Lanes> exponents, Span<Lanes> factors)
    {
        var mean = paths.MeanResidual;
        var misfit = paths.Misfit;
        var sightings = paths.Sightings;

        // The search for the peak is one long chain of operations. In a loop of its own, the processor overlaps several rows' chains.
        for (var row = 0; row < mean.Length; row++)
        {
            exponents[row] = Peak(a, mean[row], All(_power) * sightings[row]);
        }

        for (var row = 0; row < mean.Length; row++)
        {
            var peak = exponents[row];
            var offset = peak - mean[row];
            var k = (All(_power) * sightings[row] * Exp(peak)) + All(1e-20f);
            var slope = All(1) - (All(a) * offset) - k;
            var (left, right) = Widths(a, slope, k, peak);
            exponents[row] = peak - (All(a / 2) * offset * offset) - k - (All(_power / 2) * misfit[row]);
            factors[row] = (left * MeanOfSide(a, -left, slope, k)) + (right * MeanOfSide(a, right, slope, k));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Peak(float a, Lanes m, Lanes c)
    {
        var unpulled = m + All(1 / a);
        var target = AtLeast(Log(c * All(1 / a)) + unpulled, All(-20));
        var v = PositivePart(target) + (All(0.7f) * Exp(-Vector512.Abs(target)));
        for (var iteration = 0; iteration < 2; iteration++)
        {
            v *= (All(1) + target - Log(v)) / (All(1) + v);
        }

        return AtMost(AtLeast(unpulled - v, All(_lowest)), All(_highest));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Lanes Left, Lanes Right) Widths(float a, Lanes slope, Lanes k, Lanes peak)
    {
        var rise = PositivePart(slope);
        var left = AtMost(Reach(rise, All(a)), All(2) + (All(Drop) / (k + rise)));
        left = AtMost(Reach(rise, All(a) + ((k + k) / (All(2) + left))), left);
        var right = AtMost(Reach(PositivePart(-slope), All(a) + k), Log(All(3) + (All(2 * Drop) / k)));
        return (AtMost(left, peak - All(_lowest)), AtMost(right, All(_highest) - peak));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Reach(Lanes slope, Lanes curvature) =>
        All(2 * Drop) / (slope + Vector512.Sqrt((slope * slope) + (All(2 * Drop) * curvature)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes MeanOfSide(float a, Lanes width, Lanes slope, Lanes k)
    {
        var sum = Lanes.Zero;
        if (width == Lanes.Zero)
        {
            return sum;
        }

        foreach (var (node, weight) in Rule)
        {
            var t = width * All(node);
            var fall = (t * (slope - (All(a / 2) * t))) - (k * (Exp(t) - All(1) - t));

            // Where k is huge, and the likelihood nil, rounding could make this overflow.
            sum += All(weight) * Exp(AtMost(fall, All(5)));
        }

        return sum;
    }
}
