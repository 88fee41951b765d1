using IstPlatform.Models.Advice;
using IstPlatform.Models.Graph;
using IstPlatform.Models.Procedures.Rmp;
using IstPlatform.Models.Whales.Projecting;

namespace IstPlatform.Studies.Whales;

/// <summary>Sets up the RMP on a trial's real catches and estimates, or says why it cannot.</summary>
internal static class RealLimitsResolver
{
    /// <summary>The block that begins in a year; or, for a later year of the first managed block, that block.</summary>
    public static (Step<CatchLimits>? Limits, string? Refusal) Resolve(
        List<(string Name, WhaleProjection Projection)> variants, string variant, int year, WhaleTrial trial)
    {
        var (frame, management) = (trial.Frame, variants.Find(each => each.Name == variant).Projection?.Management);
        if (management is not { Procedure: RevisedManagementProcedure rmp, Subsistence: null })
        {
            return (null, management is null
                ? Suggestion.Unknown("variant", variant, variants.Select(each => each.Name))
                : $"variant {variant} does not set limits by the RMP alone");
        }

        var (start, end) = (Math.Min(year, frame.ManagementYear), frame.ManagementYear + rmp.BlockYears);
        if (year >= end)
        {
            return (null, $"the limit for {year} needs later catches: the study's end in {frame.ManagementYear - 1}, "
                + $"which sets limits up to {end - 1}");
        }

        if (!trial.Records.Any(area => area.Estimates.Any(estimate => estimate.Year + trial.SurveyDelay <= start)))
        {
            return (null, $"the study has no real abundance estimate that could be used in {start}");
        }

        var years = start - frame.FirstYear;
        return (new RealLimits(rmp, frame.FirstYear, [.. trial.Records.Select((area, k) => area with
        {
            Females = area.Females[..years],
            Males = area.Males[..years],
            Estimates = [.. area.Estimates.Where(estimate => estimate.Year < start)],
            OtherRemovals = area.OtherRemovals
                + (trial.Future.Incidental?.Where(each => each.Whaling.Area == k).Sum(each => each.Reported * each.Reference) ?? 0),
        })], trial.SurveyDelay), null);
    }
}
