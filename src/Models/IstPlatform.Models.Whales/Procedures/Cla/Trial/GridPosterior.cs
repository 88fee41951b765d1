using System.Runtime.CompilerServices;
using IstPlatform.Numerics;
using static IstPlatform.Numerics.Linear.SingleLanes;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace IstPlatform.Models.Whales.Procedures.Cla.Trial;

/// <summary>Estimates of a grid's errors, as probabilities.</summary>
/// <param name="LargeStocks">What lies before the first row.</param>
/// <param name="SmallStocks">What lies after the last row.</param>
/// <param name="Roughness">What the rows are too far apart to resolve.</param>
/// <param name="Rounding">What single precision may have misplaced.</param>
internal readonly record struct GridErrors(double LargeStocks, double SmallStocks, double Roughness, double Rounding);

/// <summary>The posterior distribution of the control law on a <see cref="PathGrid"/>.</summary>
internal sealed class GridPosterior
{
    private readonly List<Band> _bands = [];
    private int _count;
    private double _unit;

    /// <summary>The distribution function at the last limit tried.</summary>
    public double LastProbability { get; private set; }

    /// <summary>The density at the last limit tried.</summary>
    public double LastDensity { get; private set; }

    /// <summary>Weighs the grid's nodes by the data that they have been through.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GridErrors Weigh(PathGrid grid, ClaSettings settings, in LaneBiasIntegral bias)
    {
        (_count, _unit) = (grid.Rules.Length, grid.Unit);
        var logScale = float.MinValue;
        for (var i = 0; i < _count; i++)
        {
            if (i == _bands.Count)
            {
                _bands.Add(new Band());
            }

            _bands[i].Posterior.Weigh(grid[i], bias, grid.Information, grid.HasZeroEstimate, (float)settings.ProtectionLevel);
            logScale = Math.Max(logScale, _bands[i].Posterior.LogScale);
        }

        var (total, before, after, roughness, rounding) = (0f, 0f, 0f, 0f, 0f);
        for (var i = 0; i < _count; i++)
        {
            var (band, posterior) = (_bands[i], _bands[i].Posterior);
            band.Rule = grid.Rules[i];
            band.Weight = band.Rule.Weight * All((float)PortableMath.Exp(posterior.LogScale - logScale));
            band.SurplusPerLimit = All((float)(1 / settings.Slope)) / band.Rule.Productivity(settings);
            total += Total(band.Weight * posterior.Mass);
            before += Total(band.Weight * posterior.MassBeforeRows);
            after += Total(band.Weight * posterior.MassAfterRows);
            roughness += Total(band.Weight * posterior.Roughness);
            rounding += Total(band.Weight * posterior.Rounding);
        }

        for (var i = 0; i < _count; i++)
        {
            _bands[i].Weight *= All(1 / total);
        }

        // A total near the floor of the lanes' exponential says nothing about where the mass is.
        return total is > 1e-15f and < float.PositiveInfinity
            ? new GridErrors(before / total, after / total, roughness / total, rounding / total)
            : new GridErrors(1, 1, 1, 1);
    }

    /// <summary>The probability that the control law gives no more than the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ProbabilityAtMost(double limit)
    {
        var (above, change) = (0f, 0f);
        for (var i = 0; i < _count; i++)
        {
            var band = _bands[i];
            band.Above = band.Weight * band.Posterior.MassAbove(All((float)(limit / _unit)) * band.SurplusPerLimit, out var derivative);
            above += Total(band.Above);
            change += Total(band.Weight * derivative * band.SurplusPerLimit);
        }

        LastDensity = -change / _unit;
        return LastProbability = 1 - above;
    }

    /// <summary>Newton's method on the log of the probability above the limit, which is nearly straight, kept within a bracket.</summary>
    /// <param name="expectZero">Whether to try 0 first. Otherwise it is tried only if the steps lead there.</param>
    /// <returns>NaN if it does not settle.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Quantile(double percentile, double guess, bool expectZero)
    {
        var (low, high, limit) = (0.0, double.PositiveInfinity, guess);
        if (expectZero && ProbabilityAtMost(0) >= percentile)
        {
            return 0;
        }

        var knownPositive = expectZero;
        for (var iteration = 0; iteration < 60; iteration++)
        {
            var probability = ProbabilityAtMost(limit);
            var step = (1 - probability) * PortableMath.Log((1 - probability) / (1 - percentile)) / LastDensity;
            if (Math.Abs(step) < 0.007 * limit && Math.Abs(probability - percentile) < 0.004)
            {
                // What remains after this step is of the order of its square.
                return limit + step;
            }

            (low, high) = probability < percentile ? (limit, high) : (low, limit);
            limit += step;
            if (!(limit > low && limit < (low == 0 ? high : Math.Min(high, 16 * low))))
            {
                if (low == 0 && !knownPositive && ProbabilityAtMost(0) >= percentile)
                {
                    return 0;
                }

                knownPositive = true;
                limit = low == 0 ? high / 8 : Math.Min(16 * low, Math.Sqrt(low * high));
            }
        }

        return double.NaN;
    }

    /// <summary>
    /// How rough the integrand over productivity was at the last limit tried: the size of its last two Legendre terms.
    /// A Gauss rule's own error is far smaller, because it is exact to twice that degree.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ProductivityRoughness(double percentile)
    {
        var (last, nextToLast) = (0f, 0f);
        for (var i = 0; i < _count; i++)
        {
            var band = _bands[i];
            var integrand = band.Above - (All((float)(1 - percentile)) * band.Weight * band.Posterior.Mass);
            last += Total(integrand * band.Rule.LastPolynomial);
            nextToLast += Total(integrand * band.Rule.NextToLastPolynomial);
        }

        return Math.Sqrt(_count * Width * ((last * last) + (nextToLast * nextToLast)));
    }

    private sealed class Band
    {
        public BandPosterior Posterior { get; } = new();

        public ProductivityRule Rule { get; set; } = ProductivityRule.For(1)[0];

        /// <summary>What turns each lane's mass into a probability.</summary>
        public Lanes Weight { get; set; }

        /// <summary>1/(Slope μ).</summary>
        public Lanes SurplusPerLimit { get; set; }

        /// <summary>Each lane's probability above the last limit tried.</summary>
        public Lanes Above { get; set; }
    }
}
