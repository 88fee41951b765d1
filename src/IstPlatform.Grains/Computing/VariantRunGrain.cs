using IstPlatform.Grains.Messages;
using IstPlatform.Grains.Scheduling;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Runs;
using IstPlatform.Ledger.Storage;
using IstPlatform.Models.Graph;
using IstPlatform.Models.Results;
using Orleans.Placement;

namespace IstPlatform.Grains.Computing;

[Alias("run")]
internal interface IVariantRunGrain : IGrainWithStringKey
{
    /// <summary>Projects those of the replicates that the run lacks. What it hands back has no trajectories.</summary>
    [Alias("project"), ResponseTimeout(Timeouts.Work)]
    Task<Done> ProjectAsync(Work work, CancellationToken cancellation);

    [Alias("summarise"), ResponseTimeout(Timeouts.Work)]
    Task<Done> SummariseAsync(Work work, CancellationToken cancellation);
}

[GrainType("run"), RandomPlacement]
internal sealed class VariantRunGrain(LedgerAccess ledger, Workshop workshop) : ComputingGrain<VariantRun>(ledger, workshop), IVariantRunGrain
{
    private const int BatchSize = 100;

    /// <summary>A batch that takes longer is recorded in parts, which bounds what a crash can lose.</summary>
    private static readonly TimeSpan LongestUnrecorded = TimeSpan.FromSeconds(1);

    public async Task<Done> ProjectAsync(Work work, CancellationToken cancellation)
    {
        await CatchUpAsync(work.StreamWasEmpty);
        var projection = Open<Projection>(work);
        var (computed, failures) = (new CarriedOutputs(), new List<AttemptFailed>());

        // All are queued at once, so the workers stay fed while a batch is being committed.
        using var lane = EnterLane(work);
        var pending = work.Replicates.Where(replicate => !State.Batches.ContainsKey(replicate))
            .Select(replicate => new Pending(replicate, lane.RunAsync(JobKind.Projection, () => projection.ProjectAsync(replicate, work.Upstream), cancellation)))
            .ToList();
        while (pending.Count > 0)
        {
            await Task.WhenAll(pending.Take(BatchSize).Select(each => (Task)each.Task)).WaitAsync(LongestUnrecorded, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            var ended = pending.Where(each => each.Task.IsCompleted).Take(BatchSize).ToList();
            pending.RemoveAll(ended.ToHashSet().Contains);
            await RecordBatchAsync(work, projection, [.. ended.Where(each => each.Task.IsCompletedSuccessfully).Select(each => (each.Replicate, each.Task.Result))], computed);
            foreach (var same in ended.Where(each => each.Task.IsFaulted).GroupBy(each => each.Error.Message))
            {
                failures.Add(await RecordFailureAsync(work, same.First().Error, [.. same.Select(each => each.Replicate)]));
            }
        }

        cancellation.ThrowIfCancellationRequested();
        StoredReplicate[] stored = [.. work.Replicates.Where(State.Batches.ContainsKey).Select(replicate => new StoredReplicate(replicate, State.Batches[replicate]))];
        return new Done(new(new Receipt(stored, null, [.. failures])), computed);
    }

    public Task<Done> SummariseAsync(Work work, CancellationToken cancellation)
    {
        var summary = Open<Summary>(work);
        return CompleteAsync(work, summary, () => State.Summaries.GetValueOrDefault(summary.Key),
            (output, artifact) => State.Decide(new RunCompleted(ComputationVersion.Of(summary), summary.Key, artifact, ((RunSummary)output).Numbers)),
            cancellation);
    }

    private async Task RecordBatchAsync(Work work, Projection projection, List<(int Replicate, Projected Projected)> batch, CarriedOutputs computed)
    {
        if (batch.Count == 0)
        {
            return;
        }

        var artifact = await Task.Run(() => Artifact.Of(ProjectionBatch.ToBytes(batch)));
        var projected = new ReplicatesProjected(ComputationVersion.Of(projection), [.. batch.Select(each => each.Replicate)], artifact.Hash);
        await RecordAsync(work.Order.Value.By, state => state.Decide(projected), artifact);
        foreach (var (replicate, output) in batch.Where(each => State.Batches[each.Replicate] == artifact.Hash))
        {
            computed.Add(projection, replicate, output with { Trajectories = [] });
        }
    }

    private sealed record Pending(int Replicate, Task<Projected> Task)
    {
        public Exception Error => Task.Exception!.InnerException!;
    }
}
