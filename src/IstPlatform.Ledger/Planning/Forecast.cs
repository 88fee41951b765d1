using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Replicates;
using IstPlatform.Ledger.Runs;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Ledger.Planning;

/// <summary>The fits and projections that some runs still lack, as far as can be told before anything is computed.</summary>
public sealed class Forecast
{
    /// <summary>Up to this many fits are looked up by their streams, which the inventory then has for the run.</summary>
    private const int MostNamedFits = 50_000;

    private const int EventsAtOnce = 10_000;

    private readonly Inventory inventory;
    private readonly ReplicateNumbers fitted = new();
    private readonly Dictionary<Digest, Selected> selected = [];

    private Forecast(Inventory inventory) => this.inventory = inventory;

    /// <summary>Takes a few queries, and a bit of memory for each fit of a large workload.</summary>
    public static async Task<Forecast> OfAsync(
        Workload workload, Inventory inventory, LedgerReader reader, CancellationToken cancellation = default)
    {
        var runs = workload.Trials.SelectMany(Workload.RunsOf).ToList();
        var selections = workload.Trials.Select(trial => trial.Replicates).Concat(runs.Select(run => run.Replicates))
            .DistinctBy(selection => selection.Key).ToList();
        await inventory.LoadAsync(runs.Concat<Step>(selections).Select(inventory.StreamOf), cancellation);
        var forecast = new Forecast(inventory);
        var open = selections.FindAll(selection => inventory.Find(selection) is null);
        await (open.Sum(selection => (long)selection.Fits) <= MostNamedFits
            ? forecast.LookUpFitsAsync(open, cancellation)
            : forecast.ScanFitsAsync(open, reader, cancellation));
        var choices = selections.Where(selection => selection.Keep < selection.Fits).Select(inventory.Find).OfType<Seals.Output>().ToList();
        var artifacts = await reader.ArtifactsAsync(inventory.Review, choices.Select(choice => choice.Artifact!.Value), cancellation);
        choices.ForEach(choice => forecast.selected[choice.Key] = Canonical.FromBytes<Selected>(artifacts[choice.Artifact!.Value]));
        return forecast;
    }

    public IEnumerable<int> MissingFits(Selection selection) => inventory.Find(selection) is null
        ? fitted.Lacking(selection.Conditioning.Key, Enumerable.Range(1, selection.Fits))
        : [];

    /// <summary>Where the best fits are not known yet, any candidate may be kept, so this can name replicates that will not be.</summary>
    public IEnumerable<int> MissingProjections(Summary run)
    {
        var (projected, kept) = (inventory.State<VariantRun>(inventory.StreamOf(run)).Batches, run.Replicates.Keep);
        return inventory.Find(run) is null
            ? (selected.GetValueOrDefault(run.Replicates.Key)?.Kept ?? Enumerable.Range(1, Math.Max(run.Replicates.Fits, kept)))
                .Where(replicate => !projected.ContainsKey(replicate)).Take(kept)
            : [];
    }

    private async Task LookUpFitsAsync(List<Selection> selections, CancellationToken cancellation)
    {
        await inventory.LoadAsync(selections.SelectMany(each => inventory.StreamsOf(each.Conditioning, each.Candidates)), cancellation);
        selections.ForEach(each => fitted.Add(
            each.Conditioning.Key, each.Candidates.Where(replicate => inventory.Find(each.Conditioning, replicate) is not null)));
    }

    /// <summary>Reads the fits that the review has, a page at a time, which costs nothing for those that it lacks.</summary>
    private async Task ScanFitsAsync(List<Selection> selections, LedgerReader reader, CancellationToken cancellation)
    {
        var most = selections.GroupBy(each => each.Conditioning.Key).ToDictionary(same => same.Key, same => same.Max(each => each.Fits));
        await foreach (var recorded in reader.ScanAsync(Streams.Replicates(inventory.Review), EventsAtOnce, cancellation))
        {
            if (recorded.Data is ReplicateConditioned fit && fit.Replicate > 0 && fit.Replicate <= most.GetValueOrDefault(fit.Conditioning))
            {
                fitted.Add(fit.Conditioning, [fit.Replicate]);
            }
        }
    }
}
