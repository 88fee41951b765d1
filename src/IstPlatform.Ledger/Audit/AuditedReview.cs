using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Replicates;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Runs;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Steps;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Studies;

namespace IstPlatform.Ledger.Audit;

/// <summary>What a review has on record, read from its source with no projection and no cache that another request filled.</summary>
public sealed class AuditedReview(IReviewSource source, Review review, IStudyReader reader)
{
    public IReviewSource Source => source;

    public Review Review => review;

    /// <summary>The outputs of some seals' manifests, each manifest of a revision once.</summary>
    public async IAsyncEnumerable<ResultPlace> PlacesAsync(
        IEnumerable<Seal> seals, [System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken cancellation)
    {
        foreach (var seal in seals.DistinctBy(seal => (seal.Sealed.Revision, seal.Sealed.Manifest)))
        {
            foreach (var place in ResultPlace.AllIn(seal, Manifest.Parse(await source.ArtifactAsync(seal.Sealed.Manifest, cancellation))))
            {
                yield return place;
            }
        }
    }

    /// <summary>A step's place in the first of some seals that has it.</summary>
    /// <exception cref="LedgerException">None has.</exception>
    public async Task<ResultPlace> PlaceAsync(Digest key, IEnumerable<Seal> seals, CancellationToken cancellation) =>
        await PlacesAsync(seals, cancellation).FirstOrDefaultAsync(place => place.Output.Key == key, cancellation)
        ?? throw new LedgerException(
            LedgerError.ResultsMissing, $"no seal lists result {ResultId.Of(review.Id, key)}: it is a step towards others, "
                + "or its run has not ended");

    /// <summary>A revision's submitted files, as this build reads them.</summary>
    public async Task<(StudyFiles Files, StudyReading Reading)> ReadStudyAsync(int number, CancellationToken cancellation)
    {
        var revision = review.Revision(number);
        var contents = await source.ArtifactsAsync(revision.Recorded.Files.Select(file => file.Content), cancellation);
        var files = new StudyFiles(revision.Recorded.Files.Select(file => KeyValuePair.Create(file.Path, contents[file.Content])));
        return (files, reader.Read(files, revision.Overrides));
    }

    /// <summary>The operation that computed an output.</summary>
    public async Task<OperationStarted?> MakerOfAsync(ResultPlace place, CancellationToken cancellation)
    {
        var key = place.Output.Key;
        var stream = key == place.Run?.Summary.Key ? Streams.Run(review.Id, place.Run.Projection) : Streams.Step(review.Id, key);
        var made = (await source.EventsAsync([stream], cancellation))[stream].FirstOrDefault(each => KeyOf(each.Data) == key);
        return made is null ? null : review.Operations.GetValueOrDefault(made.Stamp.By.Cause)?.Started;
    }

    /// <summary>The key of the step whose output an event records, or null.</summary>
    public static Digest? KeyOf(LedgerEvent data) => data switch
    {
        RunCompleted run => run.Key,
        StepCompleted step => step.Key,
        _ => null,
    };

    /// <summary>The artifact of a step's output, or null.</summary>
    public async Task<Digest?> OutputAsync(Step step, CancellationToken cancellation) => step is Summary summary
        ? (await RunAsync(summary.Run.Key, cancellation)).Summaries.GetValueOrDefault(step.Key)?.Artifact
        : (await StatesAsync<StepState>([Streams.Step(review.Id, step.Key)], cancellation))[0].Output?.Artifact;

    /// <summary>The artifact of each replicate's fit, or null where it has none.</summary>
    public async Task<Digest?[]> FitsAsync(Digest conditioning, IEnumerable<int> replicates, CancellationToken cancellation)
    {
        string[] streams = [.. replicates.Select(replicate => Streams.Replicate(review.Id, conditioning, replicate))];
        return [.. (await StatesAsync<Replicate>(streams, cancellation)).Select(state => state.Fit)];
    }

    /// <summary>The stored projections of those of the replicates that have one.</summary>
    public async Task<Dictionary<int, Projected>> ProjectionsAsync(Digest run, IEnumerable<int> replicates, CancellationToken cancellation)
    {
        var batches = (await RunAsync(run, cancellation)).Batches;
        var wanted = replicates.Where(batches.ContainsKey).ToDictionary(replicate => replicate, replicate => batches[replicate]);
        return (await source.ArtifactsAsync(wanted.Values, cancellation))
            .SelectMany(
                batch => ProjectionBatch.FromBytes(batch.Value).Where(each => wanted.GetValueOrDefault(each.Replicate) == batch.Key))
            .ToDictionary();
    }

    private async Task<VariantRun> RunAsync(Digest run, CancellationToken cancellation) =>
        (await StatesAsync<VariantRun>([Streams.Run(review.Id, run)], cancellation))[0];

    private async Task<TState[]> StatesAsync<TState>(string[] streams, CancellationToken cancellation)
        where TState : IEvolving<TState>, new()
    {
        var events = await source.EventsAsync(streams, cancellation);
        return [.. streams.Select(stream => new StreamHistory<TState>(stream).After(events[stream]).State)];
    }
}
