using IstPlatform.Numerics;

namespace IstPlatform.Models.Msyr;

/// <summary>Lognormal survey error: ln y = ln x + τ ζ, where τ² = ln(1 + CV²) and ζ is standard normal.</summary>
/// <remarks>"Model for the true population" in the specification of MSYR estimation (Appendix 2).</remarks>
internal static class SurveyError
{
    /// <summary>τ², which is 0 with no CV.</summary>
    public static double Variance(double? cv) => cv is { } given ? PortableMath.Log1P(given * given) : 0;

    /// <summary>ln y in each year from the first.</summary>
    public static double[] LogEstimates(double[] logSizes, double? cv, RandomStream random, int firstYear)
    {
        var tau = Math.Sqrt(Variance(cv));
        return [.. logSizes.Select((size, i) => size + (tau * random.Normal(firstYear + i)))];
    }
}
