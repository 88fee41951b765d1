using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Ledger.Planning;

/// <summary>The fits and projections that some runs still lack, as far as can be told before anything is computed.</summary>
public sealed class Forecast
{
    private readonly Inventory inventory;
    private readonly Dictionary<Digest, Selected> selected = [];

    private Forecast(Inventory inventory) => this.inventory = inventory;

    /// <summary>Takes at most three queries, however large the workload.</summary>
    public static async Task<Forecast> OfAsync(
        Workload workload, Inventory inventory, LedgerReader reader, CancellationToken cancellation = default)
    {
        var runs = workload.Trials.SelectMany(Workload.RunsOf).ToList();
        var selections = workload.Trials.Select(trial => trial.Replicates).Concat(runs.Select(run => run.Replicates))
            .DistinctBy(selection => selection.Key).ToList();
        await inventory.LoadAsync(runs.Concat<Step>(selections).Select(inventory.StreamOf), cancellation);
        await inventory.LoadAsync(selections.Where(selection => inventory.Find(selection) is null)
            .SelectMany(selection => inventory.StreamsOf(selection.Conditioning, selection.Candidates)), cancellation);

        var forecast = new Forecast(inventory);
        var choices = selections.Where(selection => selection.Keep < selection.Fits).Select(inventory.Find).OfType<Seals.Output>().ToList();
        var artifacts = await reader.ArtifactsAsync(inventory.Review, choices.Select(choice => choice.Artifact!.Value), cancellation);
        choices.ForEach(choice => forecast.selected[choice.Key] = Canonical.FromBytes<Selected>(artifacts[choice.Artifact!.Value]));
        return forecast;
    }

    public IEnumerable<int> MissingFits(Selection selection) => inventory.Find(selection) is null
        ? selection.Candidates.Where(replicate => inventory.Find(selection.Conditioning, replicate) is null)
        : [];

    /// <summary>Where the best fits are not known yet, any candidate may be kept, so this can name replicates that will not be.</summary>
    public IEnumerable<int> MissingProjections(Summary run) => inventory.Find(run) is null
        ? (selected.GetValueOrDefault(run.Replicates.Key)?.Kept ?? run.Replicates.Projectable)
            .Where(replicate => inventory.Find(run.Run, replicate) is null).Take(run.Replicates.Keep)
        : [];
}
