using System.Text.Json;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Models.Graph;
using IstPlatform.Studies;

namespace IstPlatform.Ledger.Planning;

/// <summary>Says why a trial has work to do, by comparing its canonical inputs with those of the latest revision.</summary>
public static class PlanReasons
{
    private const int Depth = 3;
    private const int MostNamed = 6;

    /// <param name="before">The study of the latest revision; null for a new review.</param>
    public static IEnumerable<string> Of(Trial trial, TrialWork work, Study? before, Forecast forecast)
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
            reasons.Add($"conditioning inputs changed: {Differences(was.Replicates.Conditioning, trial.Replicates.Conditioning)}");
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
                var old when old.Key != run.Summary.Run.Key => $"inputs changed: {Differences(old, run.Summary.Run)}",
                _ => grown ? null : "not run yet",
            }, run => run.Name)
            .Where(group => group.Key is not null)
            .Select(group => $"{Listed(group)}: {group.Key}"));
        return reasons.Count > 0 ? reasons : ["not run yet"];
    }

    private static IEnumerable<ThresholdRun> Runs(Trial trial) => trial.Runs.Select(run => new ThresholdRun(run.Variant, run.Summary))
        .Concat(trial.Runs.SelectMany(run => run.Thresholds)).DistinctBy(run => run.Name);

    private static string Differences(Computation before, Computation after)
    {
        using var first = JsonDocument.Parse(before.CanonicalForm());
        using var second = JsonDocument.Parse(after.CanonicalForm());
        return before.GetType() == after.GetType()
            ? Listed(Differences(first.RootElement.GetProperty("input"), second.RootElement.GetProperty("input"), "", Depth))
            : "the model";
    }

    private static IEnumerable<string> Differences(JsonElement before, JsonElement after, string path, int depth)
    {
        if (depth == 0 || before.ValueKind != JsonValueKind.Object || after.ValueKind != JsonValueKind.Object)
        {
            return before.ValueKind == after.ValueKind && JsonElement.DeepEquals(before, after) ? [] : [path];
        }

        return before.EnumerateObject().Concat(after.EnumerateObject()).Select(member => member.Name).Distinct().SelectMany(name =>
            Differences(Member(before, name), Member(after, name), path.Length == 0 ? name : $"{path}.{name}", depth - 1));

        static JsonElement Member(JsonElement parent, string name) => parent.TryGetProperty(name, out var member) ? member : default;
    }

    private static string Listed(IEnumerable<string> names) => names.ToList() switch
    {
        { Count: > MostNamed } many => $"{string.Join(", ", many.Take(MostNamed))} and {many.Count - MostNamed} more",
        var few => string.Join(", ", few),
    };
}
