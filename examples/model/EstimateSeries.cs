using IstPlatform.Numerics;
using IstPlatform.Numerics.Differentiation;

namespace SurplusProduction;

public readonly record struct Estimate(int Year, double Value, double Cv);

/// <summary>Estimates O of q N, with lognormal errors: ln O ~ N(ln(q N), σ²), where σ² = ln(1 + CV²).</summary>
/// <param name="IsIndex">Whether q is unknown. Otherwise the estimates are absolute, and q = 1.</param>
public sealed record EstimateSeries(string Name, bool IsIndex, Estimate[] Estimates)
{
    public static double Sigma(double cv) => Math.Sqrt(PortableMath.Log1P(cv * cv));

    /// <summary>O exp(σ ε), for a standard normal ε that belongs to the seed, the replicate, the series and the year.</summary>
    public EstimateSeries Resampled(long seed, int replicate)
    {
        var noise = new RandomStream(seed, "past estimate", replicate, Name);
        Estimate Redraw(Estimate each) => each with { Value = each.Value * PortableMath.Exp(Sigma(each.Cv) * noise.Normal(each.Year)) };
        return this with { Estimates = [.. Estimates.Select(Redraw)] };
    }

    /// <summary>The best q of an index is given by ln q = Σ (ln(O / N) / σ²) / Σ (1 / σ²).</summary>
    public T LogCatchability<T>(T[] sizes, int firstYear)
        where T : struct, IReal<T>
    {
        var (sum, weights) = (default(T), 0.0);
        foreach (var estimate in IsIndex ? Estimates : [])
        {
            var weight = 1 / (Sigma(estimate.Cv) * Sigma(estimate.Cv));
            sum += weight * LogRatio(estimate, sizes, firstYear);
            weights += weight;
        }

        return IsIndex ? sum / weights : 0;
    }

    /// <summary>(ln O - ln(q N)) / σ for each estimate. Half the sum of their squares is the objective.</summary>
    public IEnumerable<T> Residuals<T>(T[] sizes, int firstYear)
        where T : struct, IReal<T>
    {
        var logQ = LogCatchability(sizes, firstYear);
        return Estimates.Select(estimate => (LogRatio(estimate, sizes, firstYear) - logQ) / Sigma(estimate.Cv));
    }

    private static T LogRatio<T>(Estimate estimate, T[] sizes, int firstYear)
        where T : struct, IReal<T> => PortableMath.Log(estimate.Value) - sizes[estimate.Year - firstYear].Log();
}
