namespace IstPlatform.Models.Whales.Procedures.Rmp;

/// <summary>
/// The phase-out rule: a limit falls by <paramref name="Step"/> of itself for each year that the latest estimate is older than
/// <paramref name="AfterYears"/>. It is multiplied by min(1, max(0, 1 - step (age of the estimate - after years))).
/// </summary>
/// <remarks>As in the IWC's single-stock program, NRMP-INF.FOR.</remarks>
public sealed record PhaseOut(int AfterYears, double Step)
{
    internal double Factor(int ageOfEstimate) => Math.Clamp(1 - (Step * (ageOfEstimate - AfterYears)), 0, 1);
}
