using IstPlatform.Numerics;

namespace IstPlatform.Models.Msyr;

public enum NoiseForm
{
    /// <summary>η[t] = ρ η[t-1] + √(1 - ρ²) v[t], whose correlation from year to year is ρ.</summary>
    Autoregressive,

    /// <summary>η[t] = ρ v[t] + √(1 - ρ²) v[t-1], as the specification prints it. Its correlation is ρ √(1 - ρ²).</summary>
    MovingAverage,
}

/// <summary>Environmental variability: good and bad years, lognormal and serially correlated.</summary>
/// <remarks>"Model for the true population" in the specification of MSYR estimation (Appendix 2).</remarks>
/// <param name="Sigma">σ, the standard deviation of the logarithm of the stress.</param>
/// <param name="Correlation">ρ.</param>
public sealed record Variability(double Sigma, double Correlation, NoiseForm Form)
{
    /// <summary>e[t] = exp(-(σ η[t] + σ²/2)) from year 0 on, where η[0] = v[0] and the v are independent standard normals.</summary>
    /// <param name="attempt">How many of the replicate's runs have been discarded. Each has years of its own.</param>
    public double[] Stresses(long seed, int replicate, int attempt, int years)
    {
        var random = new RandomStream(seed, "environment", replicate, "");
        var complement = Math.Sqrt(1 - (Correlation * Correlation));
        var stresses = new double[years];
        var (eta, lastDraw) = (0.0, 0.0);
        for (var year = 0; year < years; year++)
        {
            var draw = random.Normal(year, attempt);
            eta = (year, Form) switch
            {
                (0, _) => draw,
                (_, NoiseForm.Autoregressive) => (Correlation * eta) + (complement * draw),
                _ => (Correlation * draw) + (complement * lastDraw),
            };
            lastDraw = draw;
            stresses[year] = PortableMath.Exp(-((Sigma * eta) + (Sigma * Sigma / 2)));
        }

        return stresses;
    }
}
