using IstPlatform.Grains.Messages;
using IstPlatform.Grains.Procedures;
using IstPlatform.Grains.Scheduling;
using IstPlatform.Ledger.Decisions;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Runs;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Results;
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
internal sealed class VariantRunGrain(LedgerAccess ledger, ComputeServices computeServices, QuestionRouter router)
    : ComputingGrain<VariantRun>(ledger, computeServices), IVariantRunGrain
{
    /// <summary>In replicates. It is rounded up to whole groups of those that are projected side by side.</summary>
    private const int BatchSize = 100;

    /// <summary>Several batches, so that the workers stay fed while one is being committed.</summary>
    private const int BatchesQueued = 4;

    /// <summary>A batch that takes longer is recorded in parts, which bounds what a crash can lose.</summary>
    private static readonly TimeSpan LongestUnrecorded = TimeSpan.FromSeconds(1);

    public async Task<Done> ProjectAsync(Work work, CancellationToken cancellation)
    {
        await CatchUpAsync(work.StreamWasEmpty);
        var projection = Open<Projection>(work);
        var (computed, failed) = (new CarriedOutputs(), new List<Pending>());
        using var queue = EnterQueue(work);
        using var session = new ProcedureSession(work.Order.Value.By.Actor, router.AskAsync, queue, cancellation);
        var unqueued = new Queue<int[]>(projection.InGroups(work.Replicates.Where(replicate => !State.Batches.ContainsKey(replicate))));
        var groupsInBatch = (int)Math.Ceiling((double)BatchSize / (unqueued.TryPeek(out var first) ? first.Length : 1));
        var pending = new List<Pending>();
        while (Refill() > 0)
        {
            await Task.WhenAll(pending.Take(groupsInBatch).Select(each => (Task)each.Task))
                .WaitAsync(LongestUnrecorded, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            var ended = pending.Where(each => each.Task.IsCompleted).Take(groupsInBatch).ToList();
            pending.RemoveAll(ended.ToHashSet().Contains);
            DecidedReplicate[] batch = [.. ended.Where(each => each.Task.IsCompletedSuccessfully).SelectMany(each => each.Task.Result)];
            await RecordBatchAsync(work, projection, batch, computed);
            failed.AddRange(ended.Where(each => each.Task.IsFaulted && each.Group.Length == 1));

            // The fault of one replicate must not fail those beside it, so each is tried again alone.
            foreach (var replicate in ended.Where(each => each.Task.IsFaulted && each.Group.Length > 1).SelectMany(each => each.Group))
            {
                unqueued.Enqueue([replicate]);
            }
        }

        var failures = new List<AttemptFailed>();
        foreach (var same in failed.GroupBy(each => each.Error.Message))
        {
            failures.Add(await RecordFailureAsync(work, same.First().Error, [.. same.SelectMany(each => each.Group).Order()]));
        }

        cancellation.ThrowIfCancellationRequested();
        StoredReplicate[] stored = [.. work.Replicates.Where(State.Batches.ContainsKey)
            .Select(replicate => new StoredReplicate(replicate, State.Batches[replicate]))];
        return new Done(new(new Receipt(stored, null, [.. failures])), computed);

        int Refill()
        {
            while (pending.Count < BatchesQueued * groupsInBatch && !cancellation.IsCancellationRequested
                && unqueued.TryDequeue(out var next))
            {
                var group = next;
                pending.Add(new Pending(group, queue.RunAsync(JobKind.Projection, projection.Kind.Name,
                    () => session.ProjectAsync(projection, group, work.Upstream), cancellation, group.Length)));
            }

            return pending.Count;
        }
    }

    public Task<Done> SummariseAsync(Work work, CancellationToken cancellation)
    {
        var summary = Open<Summary>(work);
        return CompleteAsync(work, summary, () => State.Summaries.GetValueOrDefault(summary.Key),
            (output, artifact, engine) => State.Decide(
                new RunCompleted(ComputationVersion.Of(summary), summary.Key, artifact, ((RunSummary)output).Numbers) { Engine = engine }),
            cancellation);
    }

    private static Artifact? DecisionsOf(DecidedReplicate[] batch) => batch.Any(each => each.Decisions.Length > 0)
        ? Artifact.Of(Canonical.ToBytes(batch.Select(each => new ReplicateDecisions(each.Replicate, each.Decisions)).ToArray()))
        : null;

    private async Task RecordBatchAsync(Work work, Projection projection, DecidedReplicate[] batch, CarriedOutputs computed)
    {
        if (batch.Length == 0)
        {
            return;
        }

        var (artifact, decisions) =
            await Task.Run(() => (Artifact.Of([.. batch.Select(each => (each.Replicate, each.Projected))]), DecisionsOf(batch)));
        var projected = new ReplicatesProjected(
            ComputationVersion.Of(projection), [.. batch.Select(each => each.Replicate)], artifact.Hash)
        {
            Engine = await EngineAsync(work),
        };
        await RecordAsync(work.Order.Value.By, state => DecisionsSupplied.After(state.Decide(projected), decisions?.Hash),
            decisions is null ? [artifact] : [artifact, decisions]);
        foreach (var heard in batch.Where(each => State.Batches[each.Replicate] == artifact.Hash))
        {
            computed.Add(projection, heard.Replicate, heard.Projected with { Trajectories = [] });
        }
    }

    private sealed record Pending(int[] Group, Task<DecidedReplicate[]> Task)
    {
        public Exception Error => Task.Exception!.InnerException!;
    }
}
