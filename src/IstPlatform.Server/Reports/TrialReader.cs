using IstPlatform.Engine.Protocol;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;
using IstPlatform.Server.Results;

namespace IstPlatform.Server.Reports;

/// <summary>Reads the fits and trajectories behind a trial's sealed statistics.</summary>
internal sealed class TrialReader(Editions editions, LedgerReader reader)
{
    /// <summary>By review and selection, which trials may share.</summary>
    private readonly RecentItems<(string, Digest), FitSummary> recentFits = new(12);

    public async Task<TrialDetail> ReadAsync(Edition edition, string name, CancellationToken cancellation, bool withFits = true)
    {
        var (review, trial) = (edition.Review.Id, edition.Manifest.Trial(name)!);
        var selections = await editions.ReadAsync<Selected>(edition, [trial.Selection], cancellation);
        if (!selections.TryGetValue(trial.Selection.Key, out var selected))
        {
            return new TrialDetail(FitSummary.Of([]), trial.Runs.ToDictionary(run => run.Name, _ => Array.Empty<Series>()));
        }

        var (key, record) = ((review, trial.Selection.Key), new ReviewRecord(new LedgerSource(reader, review), cancellation));
        var fits = !withFits ? Task.FromResult(FitSummary.Of([])) : Task.Run(
            async () => recentFits.Find(key) ?? recentFits.Keep(key, await FitsAsync(record, review, trial, selected)), cancellation);
        var (runs, measures) = (new Dictionary<string, Series[]>(), new Dictionary<string, Measure[][]>());
        foreach (var run in trial.Runs.Where(run => run.Summary.Exists))
        {
            var projections = await ProjectionsAsync(record, review, run, selected.Kept);
            runs[run.Name] = Series.Summarise(projections.Select(each => (each.Replicate, each.Projected.Trajectories)));
            measures[run.Name] = [.. projections.Select(each => each.Projected.Measures)];
        }

        return new TrialDetail(await fits, runs) { Measures = measures };
    }

    /// <summary>There are fewer fits than replicates where those share them.</summary>
    private static async Task<FitSummary> FitsAsync(ReviewRecord record, string review, ManifestTrial trial, Selected selected)
    {
        var numbers = Array.FindAll(selected.Kept, replicate => replicate <= selected.Fits);
        var found = await record.ReadAsync(new OutputName(OutputForm.Fits, "", trial.Conditioning, numbers));
        return numbers.Except(found.Select(each => each.Replicates[0])).ToList() is [var lost, ..]
            ? throw Lost(Streams.Replicate(review, trial.Conditioning, lost))
            : FitSummary.Of(found.Select(each => (each.Replicates[0], StoredFit.FromBytes(each.Bytes))));
    }

    /// <summary>Those of the kept replicates that did not fail, in order.</summary>
    private static async Task<List<(int Replicate, Projected Projected)>> ProjectionsAsync(
        ReviewRecord record, string review, ManifestRun run, int[] kept)
    {
        var found = await record.ProjectionsAsync(run.Projection, kept);
        return found.Count == kept.Length
            ? [.. found.Where(each => each.Value.Failure is null).OrderBy(each => each.Key).Select(each => (each.Key, each.Value))]
            : throw Lost(Streams.Run(review, run.Projection));
    }

    private static LedgerException Lost(string stream) => new(LedgerError.Damaged, $"stream {stream} lacks a replicate that a seal covers");
}
