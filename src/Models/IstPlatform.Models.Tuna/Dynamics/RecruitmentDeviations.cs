using IstPlatform.Numerics;
using IstPlatform.Numerics.Reverse;

namespace IstPlatform.Models.Tuna.Dynamics;

/// <summary>
/// Lognormal recruitment deviations τ about the <see cref="BevertonHolt"/> curve. They follow a first-order autoregression, AR(1):
/// <code>  τ' = ρ τ + √(1 - ρ²) σ ε        recruits = curve × exp(τ - σ²/2)</code>
/// </summary>
/// <remarks>Attachment D of the 2002 CCSBT workshop report, "Stock-Recruitment" and "Likelihood Components for Priors".</remarks>
internal static class RecruitmentDeviations
{
    /// <summary>Keeps the autoregression stationary where few year classes give ρ.</summary>
    private const double LargestCorrelation = 0.99;

    /// <param name="normal">ε.</param>
    public static double Next(double tau, double rho, double sigma, double normal) =>
        (rho * tau) + (Math.Sqrt(1 - (rho * rho)) * sigma * normal);

    public static double Multiplier(double tau, double sigma) => PortableMath.Exp(tau - (sigma * sigma / 2));

    /// <summary>σ² = Σ τ² / n and ρ = Σ τ_y τ_(y-1) / Σ τ², about the mean of zero that the projection has.</summary>
    public static (double Sigma, double Rho) Measure(double[] tau)
    {
        var (squares, products) = (tau.Sum(each => each * each), tau.Zip(tau.Skip(1), (a, b) => a * b).Sum());
        return (Math.Sqrt(squares / tau.Length), squares > 0 ? Math.Clamp(products / squares, -LargestCorrelation, LargestCorrelation) : 0);
    }

    /// <summary>τ_1²/(2σ²) + Σ (τ_y - ρ τ_(y-1))² / (2σ² (1 - ρ²)) + n ln σ + ½ (n - 1) ln(1 - ρ²).</summary>
    public static Variable Prior(Variable tau, Variable rho, Variable sigma)
    {
        var (n, unexplained) = (tau.Length, 1 - (rho * rho));
        var innovations = tau.Pick(Enumerable.Range(1, n - 1)) - (rho * tau.Pick(Enumerable.Range(0, n - 1)));
        var squares = tau[0].SumOfSquares() + (innovations.SumOfSquares() / unexplained);
        return (0.5 * squares / (sigma * sigma)) + (n * sigma.Log()) + (0.5 * (n - 1) * unexplained.Log());
    }
}
