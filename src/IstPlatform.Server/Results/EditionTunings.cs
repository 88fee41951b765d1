using IstPlatform.Engine;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Server.Results;

/// <summary>An edition's tunings, as the API gives them.</summary>
internal static class EditionTunings
{
    public static async Task<V1.Tuning> TuningAsync(
        this Editions editions, Edition edition, ManifestTuning tuning, CancellationToken cancellation)
    {
        var tuned = (await editions.ReadAsync<Tuned>(edition, [tuning.Result], cancellation))[tuning.Result.Key];
        var runs = tuning.Steps.IntersectBy(tuned.Steps.Select(step => step.Summary), run => run.Summary.Key)
            .ToDictionary(run => run.Summary.Key);
        var summaries = await editions.ReadAsync<RunSummary>(edition, runs.Values.Select(run => run.Summary), cancellation);
        return ResultMessages.Of(edition.IdOf(tuning.Result), tuning.Goal, tuned, step =>
        {
            var index = Array.FindIndex(
                summaries[step.Summary].Statistics, each =>
                    (each.Name, each.Scope) == (tuning.Goal.Statistic, step.Scope ?? tuning.Goal.Scope));
            return (tuning.TrialOf(runs[step.Summary]), index < 0 ? null : ResultId.Of(edition.Review.Id, step.Summary).At(index));
        });
    }
}
