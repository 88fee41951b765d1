using IstPlatform.Numerics;

namespace IstPlatform.Models.Msyr.Assessing;

/// <param name="Catches">From the year of x0 on. One year with neither catch nor survey follows them.</param>
/// <param name="LogEstimates">ln y for each year after that.</param>
public sealed record AssessmentData(double[] Catches, double[] LogEstimates);

/// <summary>The parameters of a fit that ended on a bound.</summary>
[Flags]
public enum Bounded
{
    None = 0,
    Capacity = 1,
    GrowthRate = 2,
    InitialShare = 4,
}

/// <param name="InitialShare">x0 / K.</param>
/// <param name="SumOfSquares">Σ ln(y / x)².</param>
/// <param name="SeveralMinima">Whether the search over any one parameter, on the way to this fit, met more than one minimum.</param>
/// <param name="DeterminesCapacity">False where r0 = 0 and x0 is free: K then has no effect on the fitted sizes.</param>
public sealed record AssessmentFit(
    double GrowthRate, double Capacity, double InitialShare, double SumOfSquares, Bounded OnBound, bool SeveralMinima,
    bool DeterminesCapacity);

/// <summary>
/// Fits x[t+1] = (x[t] - min(c[t], x[t] / 2)) exp(r0 (1 - (x[t] / K)^z)) to surveys by nested minimisation: over K innermost,
/// then r0, then x0 / K.
/// </summary>
/// <remarks>
/// A Pella-Tomlinson model: "Model for the fitted population" and "Parameter estimation" in the specification of MSYR estimation
/// (Appendix 2).
/// </remarks>
/// <param name="InitialShare">The range of x0 / K, or null to assume x0 = K.</param>
public sealed record Assessment(double Exponent, SearchRange GrowthRate, SearchRange Capacity, SearchRange? InitialShare)
{
    /// <summary>MSYR = r0 z / (1 + z).</summary>
    public double Msyr(double growthRate) => growthRate * Exponent / (1 + Exponent);

    /// <summary>The best fit, and the best with x0 = K if the bounds allow that.</summary>
    public (AssessmentFit Best, AssessmentFit? FromCapacity) Fit(AssessmentData data)
    {
        var model = new AssessmentModel(data, Exponent);
        var overCapacity = new ProfileSearch(Axis.LogCapacity, Capacity.Logarithms(), 1e-12, model.Evaluate);
        var overRate = new ProfileSearch(Axis.GrowthRate, GrowthRate.CrowdedLow(), 1e-10, overCapacity.Minimise);
        FitPoint[] start = [default];
        if (InitialShare is null)
        {
            overRate.Minimise(start);
            return (Describe(start[0]), Describe(start[0]));
        }

        AssessmentFit? fromCapacity = null;
        new ProfileSearch(Axis.LogShare, ShareGrid(InitialShare), 1e-8, OverRate).Minimise(start);
        return (Describe(start[0]), fromCapacity);

        // x0 = K is a point of the outermost grid, so its fit comes free.
        void OverRate(Span<FitPoint> points)
        {
            overRate.Minimise(points);
            foreach (ref var point in points)
            {
                fromCapacity ??= point.At[Axis.LogShare] == 0 ? Describe(point) : null;
            }
        }
    }

    /// <summary>ln x in the years of the surveys.</summary>
    public double[] FittedLogSizes(AssessmentData data, AssessmentFit fit)
    {
        var logSizes = new double[data.Catches.Length + data.LogEstimates.Length];
        var (logSize, logCapacity) = (PortableMath.Log(fit.Capacity * fit.InitialShare), PortableMath.Log(fit.Capacity));
        for (var year = 0; year < logSizes.Length; year++)
        {
            var taken = year < data.Catches.Length ? data.Catches[year] : 0;
            var shareTaken = taken == 0 ? 0 : Math.Min(taken / PortableMath.Exp(logSize), AssessmentModel.CatchCap);
            var growth = fit.GrowthRate * (1 - PortableMath.Exp(Exponent * (logSize - logCapacity)));
            logSizes[year] = logSize += PortableMath.Log1P(-shareTaken) + growth;
        }

        return logSizes[data.Catches.Length..];
    }

    private AssessmentFit Describe(in FitPoint point)
    {
        var determinesCapacity = InitialShare is null || point.At[Axis.GrowthRate] != 0;
        return new AssessmentFit(
            point.At[Axis.GrowthRate], PortableMath.Exp(point.At[Axis.LogCapacity]), PortableMath.Exp(point.At[Axis.LogShare]),
            point.SumOfSquares, determinesCapacity ? point.OnBound : Bounded.GrowthRate, point.SeveralMinima, determinesCapacity);
    }

    /// <summary>The logarithms of a grid that holds x0 = K if the bounds do, in place of its nearest inner point.</summary>
    private static double[] ShareGrid(SearchRange range)
    {
        var shares = range.CrowdedLow();
        if (range.Low < 1 && range.High > 1)
        {
            shares[Enumerable.Range(1, range.Points - 2).MinBy(i => Math.Abs(shares[i] - 1))] = 1;
        }

        return Array.ConvertAll(shares, PortableMath.Log);
    }
}
