using System.Runtime.CompilerServices;

namespace IstPlatform.Models.Whales.Procedures.Cla;

/// <summary>An estimate of abundance at the start of a year.</summary>
/// <param name="Estimate">The number of animals, or 0 where the survey saw none.</param>
/// <param name="Cv">Taken as the standard deviation of ln Estimate. Unused for a zero estimate, and beside a covariance.</param>
/// <param name="PoissonMultiplier">For a zero estimate: the estimate that one sighting would have given.</param>
public readonly record struct SurveyEstimate(int Year, double Estimate, double Cv, double PoissonMultiplier = 0)
{
    /// <summary>What makes this estimate unfit for a limit in the given year, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal (string Field, string Cause)? Fault(int limitYear, bool needsCv) => this switch
    {
        _ when Year >= limitYear => ("year", "must be before the limit's year"),
        { Estimate: not (>= 0 and < double.PositiveInfinity) } => ("estimate", "must be 0 or more"),
        { Estimate: 0, PoissonMultiplier: not (> 0 and < double.PositiveInfinity) } =>
            ("poisson_multiplier", "must be more than 0 for a zero estimate"),
        { Estimate: > 0, Cv: not (> 0 and <= 10_000) } when needsCv => ("cv", "must be more than 0, and 10000 or less"),
        _ => null,
    };

    /// <summary>Whether the algorithm reads the same from both, as independent estimates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool IsSameAs(in SurveyEstimate other) =>
        Year == other.Year && Estimate == other.Estimate && (Estimate > 0 ? Cv == other.Cv : PoissonMultiplier == other.PoissonMultiplier);
}
