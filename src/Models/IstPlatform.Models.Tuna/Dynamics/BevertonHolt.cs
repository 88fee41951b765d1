namespace IstPlatform.Models.Tuna.Dynamics;

/// <summary>
/// R = α S / (β + γ S), with α = 4 h R0, β = B0 (1 - h) and γ = 5 h - 1. It is the report's curve with both sides of the fraction
/// multiplied by 5 h - 1, so that it holds at h = 0.2 too.
/// </summary>
internal readonly record struct BevertonHolt(double Alpha, double Beta, double Gamma)
{
    public double Recruits(double spawning) => spawning > 0 ? Alpha * spawning / (Beta + (Gamma * spawning)) : 0;

    /// <summary>The recruits that replace themselves when each gives this much spawning biomass.</summary>
    public double Equilibrium(double perRecruit) => Gamma > 0 ? Math.Max(0, ((Alpha * perRecruit) - Beta) / (Gamma * perRecruit)) : 0;
}
