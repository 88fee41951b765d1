using IstPlatform.Engine.Protocol;
using IstPlatform.Ledger.Decisions;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Replicates;
using IstPlatform.Ledger.Runs;
using IstPlatform.Ledger.Steps;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Ledger.Audit;

/// <summary>A review's stored outputs, found by their keys alone, so that it serves any engine.</summary>
public sealed class ReviewRecord(IReviewSource source, CancellationToken cancellation) : IRecord
{
    public async Task<StoredOutput[]> ReadAsync(OutputName name)
    {
        var found = name.Form switch
        {
            OutputForm.Decisions => await DecisionsAsync(name.Key),
            OutputForm.Projections => [],
            _ => [.. (await ArtifactsOfAsync(name)).Index().Where(each => each.Item is not null)
                .Select(each => (name.Replicates.Skip(each.Index).Take(1).ToArray(), each.Item!.Value))],
        };
        var artifacts = await source.ArtifactsAsync(found.Select(each => each.Artifact), cancellation);
        return [.. found.Select(each => new StoredOutput(each.Replicates, artifacts[each.Artifact]))];
    }

    /// <summary>As <see cref="HashedOutputs.Hashes"/> has them, with null for an output that is not on record.</summary>
    public async Task<Digest?[]> HashesAsync(OutputName name)
    {
        switch (name.Form)
        {
            case OutputForm.Fits:
                var fits = await ArtifactsOfAsync(name);
                var bytes = await source.ArtifactsAsync(fits.OfType<Digest>(), cancellation);
                return [.. fits.Select(fit => fit is { } hash ? HashedOutputs.HashOf(StoredFit.FromBytes(bytes[hash])) : (Digest?)null)];
            case OutputForm.Projections:
                var projections = await ProjectionsAsync(name.Key, name.Replicates);
                return [.. name.Replicates.Select(
                    replicate => projections.TryGetValue(replicate, out var stored) ? HashedOutputs.HashOf(stored) : (Digest?)null)];
            default:
                return await ArtifactsOfAsync(name);
        }
    }

    /// <summary>The stored projections of those of the replicates that have one.</summary>
    public async Task<Dictionary<int, Projected>> ProjectionsAsync(Digest run, IEnumerable<int> replicates)
    {
        var batches = (await RunAsync(run)).Batches;
        var wanted = replicates.Where(batches.ContainsKey).ToDictionary(replicate => replicate, replicate => batches[replicate]);
        return (await source.ArtifactsAsync(wanted.Values, cancellation))
            .SelectMany(
                batch => ProjectionBatch.FromBytes(batch.Value).Where(each => wanted.GetValueOrDefault(each.Replicate) == batch.Key))
            .ToDictionary();
    }

    /// <summary>The artifacts of some fits, or of a step, with null for one that is not on record.</summary>
    private async Task<Digest?[]> ArtifactsOfAsync(OutputName name)
    {
        if (name.Form == OutputForm.Fits)
        {
            string[] streams = [.. name.Replicates.Select(replicate => Streams.Replicate(source.Review, name.Key, replicate))];
            return [.. (await StatesAsync<Replicate>(streams)).Select(state => state.Fit)];
        }

        return name.Run is { } run
            ? [(await RunAsync(run)).Summaries.GetValueOrDefault(name.Key)?.Artifact]
            : [(await StatesAsync<StepState>([Streams.Step(source.Review, name.Key)]))[0].Output?.Artifact];
    }

    private async Task<List<(int[] Replicates, Digest Artifact)>> DecisionsAsync(Digest run)
    {
        var stream = Streams.Run(source.Review, run);
        return [.. (await source.EventsAsync([stream], cancellation))[stream].Select(each => each.Data).OfType<DecisionsSupplied>()
            .Select(each => (each.Replicates, each.Decisions))];
    }

    private async Task<VariantRun> RunAsync(Digest run) => (await StatesAsync<VariantRun>([Streams.Run(source.Review, run)]))[0];

    private async Task<TState[]> StatesAsync<TState>(string[] streams)
        where TState : IEvolving<TState>, new()
    {
        var events = await source.EventsAsync(streams, cancellation);
        return [.. streams.Select(stream => new StreamHistory<TState>(stream).After(events[stream]).State)];
    }
}
