using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Results;
using IstPlatform.Server.Results;

namespace IstPlatform.Server.Runs;

/// <summary>Finds the trials of a run in which no replicate gave numbers.</summary>
internal static class UnusableTrials
{
    /// <param name="variants">Null for all but those that run on request.</param>
    public static async Task<IEnumerable<string>> FindAsync(
        Editions editions, Edition edition, string[] trials, string[]? variants, CancellationToken cancellation)
    {
        var manifest = edition.Manifest;
        var requested = trials.ToHashSet();
        var suspects = manifest.Trials.Where(trial => requested.Contains(trial.Name)).ToList();

        // One summary is enough to clear a trial, so the others are read only where the first has no numbers.
        foreach (var most in new[] { 1, int.MaxValue })
        {
            var read = await editions.ReadAsync<RunSummary>(edition, suspects.SelectMany(trial => RunsOf(trial).Take(most)), cancellation);
            suspects.RemoveAll(trial => RunsOf(trial).Take(most).Any(run => read[run.Key].Failed.Length < read[run.Key].Replicates));
        }

        // A trial to which no requested variant applies has only its fits.
        var fits = await editions.ReadAsync<Selected>(edition, suspects.Select(trial => trial.Selection), cancellation);
        return suspects.Where(trial => RunsOf(trial).Any() || (fits[trial.Selection.Key] is var own && own.Failed.Length == own.Fits))
            .Select(trial => trial.Name);

        IEnumerable<Output> RunsOf(ManifestTrial trial) => trial.Runs
            .Where(run => run.Summary.Exists && (variants?.Contains(run.Name) ?? manifest.IsRequired(run.Name))).Select(run => run.Summary);
    }
}
