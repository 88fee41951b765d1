using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Results;
using IstPlatform.Studies;
using IstPlatform.Studies.Changes;

namespace IstPlatform.Ledger.Planning;

/// <summary>Says why a trial has work to do: which of its keys differ from the latest revision's, and the edits behind that.</summary>
/// <param name="before">The study of the latest revision; null for a new review.</param>
/// <param name="latest">That revision's manifest.</param>
public sealed class PlanReasons(Study? before, Manifest? latest, Study after, Forecast forecast)
{
    private const int MostNamed = 6;

    private StudyEdits Edits => field ??= new(before!, after);

    public IEnumerable<string> Of(Trial trial, TrialWork work)
    {
        if (work is { ReplicatesComputed: 0, RunsComputed: 0 })
        {
            return [];
        }

        if (before?.Trials.FirstOrDefault(each => each.Name == trial.Name) is not { } was)
        {
            return [before is null ? "not run before" : "new trial"];
        }

        var reconditioned = was.Replicates.Conditioning.Key != trial.Replicates.Conditioning.Key;
        var grown = trial.Replicates.Fits > was.Replicates.Fits || trial.Replicates.Keep > was.Replicates.Keep;
        var reasons = new List<string>();
        if (reconditioned)
        {
            reasons.Add($"conditioning inputs changed: {Listed(Edits.BearingOn(trial.Name))}");
        }

        if (grown)
        {
            reasons.Add($"more replicates: {was.Replicates.Keep} → {trial.Replicates.Keep}");
        }

        var earlier = Runs(was).ToDictionary(run => run.Name, run => run.Summary.Run);
        reasons.AddRange(Runs(trial).Where(run => !reconditioned && forecast.MissingProjections(run.Summary).Any())
            .GroupBy(run => earlier.GetValueOrDefault(run.Name) switch
            {
                null => "new",
                var old when old.Key != run.Summary.Run.Key => $"inputs changed: {Listed(Edits.BearingOn(trial.Name, run.Variant))}",
                _ when latest?.Trial(trial.Name) is { } listed
                    && listed.Runs.Concat(listed.Thresholds).Any(each => each.Name == run.Name && each.Projection != run.Summary.Run.Key) =>
                    latest.Release == Release.Version
                        ? "the installed model has another version than the one that computed them"
                        : $"release {Release.Version} has another version of the model than release {latest.Release}",
                _ => grown ? null : "not run yet",
            }, run => run.Variant ?? "thresholds")
            .Where(group => group.Key is not null)
            .Select(group => $"{Listed(group.Distinct())}: {group.Key}"));
        return reasons.Count > 0 ? reasons : ["not run yet"];
    }

    /// <summary>Each run by its name, with its variant where it is a variant's and not a threshold's.</summary>
    private static IEnumerable<(string Name, string? Variant, Summary Summary)> Runs(Trial trial) => trial.Runs
        .Select(run => (Name: run.Variant, (string?)run.Variant, run.Summary))
        .Concat(trial.Runs.SelectMany(run => run.Thresholds).Select(run => (run.Name, (string?)null, run.Summary)))
        .DistinctBy(run => run.Name);

    private static string Listed(IEnumerable<string> names) => names.ToList() switch
    {
        { Count: > MostNamed } many => $"{string.Join(", ", many.Take(MostNamed))} and {many.Count - MostNamed} more",
        var few => string.Join(", ", few),
    };
}
