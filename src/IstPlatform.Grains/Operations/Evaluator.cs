using System.Collections.Concurrent;
using IstPlatform.Grains.Cluster;
using IstPlatform.Grains.Computing;
using IstPlatform.Grains.Messages;
using IstPlatform.Grains.Scheduling;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Planning;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Grains.Operations;

/// <summary>One failure of one operation. It has no replicates if it is a step's.</summary>
internal sealed record Failure(Computation Computation, int[] Replicates, string Error);

/// <summary>Something that was needed has failed, and that is already on record.</summary>
internal sealed class UpstreamFailedException : Exception;

/// <summary>
/// Makes the outputs of a graph of computations exist, for one operation. It resolves needs recursively and concurrently, takes what
/// the ledger has, and asks a grain once for each key that it lacks. A failure stops only what depends on it.
/// </summary>
/// <param name="dispatcher">Null for a silo on its own.</param>
internal sealed class Evaluator(
    IGrainFactory grains, Dispatcher? dispatcher, LedgerReader reader, Inventory inventory, Order order, Progress progress,
    BoundCounter bounds, CancellationToken cancellation)
{
    private const int MostHeldOutputs = 10_000;

    /// <summary>For each conditioning: enough to keep a cluster's workers fed while commits are in flight.</summary>
    private const int MostFitsInFlight = 256;

    private readonly Carried<Order> carriedOrder = new(order);
    private readonly ConcurrentDictionary<Digest, Lazy<Task<Output>>> steps = new();
    private readonly ConcurrentDictionary<Digest, byte[]> stepBytes = new();
    private readonly ConcurrentDictionary<Digest, ReplicateSet> families = new();
    private readonly HeldOutputs held = new(MostHeldOutputs);

    public ConcurrentQueue<Failure> Failures { get; } = new();

    /// <summary>Makes sure that the ledger has a step's output.</summary>
    /// <exception cref="UpstreamFailedException">It, or something that it needs, threw.</exception>
    public Task<Output> EnsureAsync(Step step) => steps.GetOrAdd(step.Key, _ => new(() => Task.Run(() => ResolveAsync(step)))).Value;

    /// <summary>The output of a step that has been ensured, or null.</summary>
    public Output? Find(Digest key) =>
        steps.GetValueOrDefault(key)?.Value is { IsCompletedSuccessfully: true } ensured ? ensured.Result : null;

    /// <summary>The stored form of a step's output.</summary>
    public async Task<byte[]> ReadAsync(Step step)
    {
        var output = await EnsureAsync(step);
        return stepBytes.GetValueOrDefault(step.Key)
            ?? (stepBytes[step.Key] = await reader.ArtifactAsync(inventory.Review, output.Artifact!.Value, cancellation));
    }

    /// <summary>The replicates that this operation computed.</summary>
    public IEnumerable<int> Computed(Replicated family) => families.GetValueOrDefault(family.Key)?.Computed.Keys ?? [];

    private async Task<Output> ResolveAsync(Step step)
    {
        var stream = inventory.StreamOf(step);
        await inventory.LoadAsync([stream], cancellation);
        if (inventory.Find(step) is { } stored)
        {
            return stored;
        }

        var upstream = new CarriedOutputs();
        while (NeedsOf(step, () => step.Needs(upstream)).FindAll(need => !upstream.Has(need)) is [_, ..] missing)
        {
            await GatherAsync(missing, upstream);
        }

        var work = new Work(carriedOrder, new CarriedComputation(step), [], upstream, inventory.IsEmpty(stream));
        var done = await CallAsync(step, work, sent => step is Summary
            ? grains.GetGrain<IVariantRunGrain>(stream).SummariseAsync(sent, cancellation)
            : grains.GetGrain<IStepGrain>(stream).ComputeAsync(sent, cancellation));
        if (done.Computed.BytesOf(step) is { } bytes)
        {
            stepBytes[step.Key] = bytes;
        }

        return done.Receipt.Value.Step ?? throw new UpstreamFailedException();
    }

    private Task GatherAsync(IEnumerable<Dependency> needs, CarriedOutputs into) => Task.WhenAll(needs.Select(async need =>
    {
        if (need.Computation is Step step)
        {
            into.Add(step, await ReadAsync(step));
        }
        else
        {
            await GatherAsync(
                families.GetOrAdd(need.Computation.Key, _ => new ReplicateSet((Replicated)need.Computation)), need.Replicates, into);
        }
    }));

    private async Task GatherAsync(ReplicateSet family, IReadOnlyList<int> replicates, CarriedOutputs into)
    {
        await inventory.LoadAsync(inventory.StreamsOf(family.Computation, replicates), cancellation);

        // Upstream work is awaited before the family's turn is taken, because a replicate may need earlier ones of its own family.
        var upstream = new CarriedOutputs();
        if (Untried(family, replicates) is [_, ..] untried)
        {
            await GatherAsync(NeedsOf(family.Computation, () => family.Computation.Needs(untried)), upstream);
        }

        await family.InTurnAsync(async () =>
        {
            var outputs = family.Held;
            await ComputeAsync(family, Untried(family, replicates), upstream, outputs);
            if (replicates.Any(family.Failed.ContainsKey))
            {
                throw new UpstreamFailedException();
            }

            await LoadAsync(family, [.. replicates.Where(replicate => !outputs.ContainsKey(replicate))], outputs);
            foreach (var replicate in replicates)
            {
                into.Add(family.Computation, replicate, outputs[replicate]);
                if (outputs[replicate] is Fit fit)
                {
                    bounds.Note(family.Computation.Key, replicate, fit);
                }
            }

            held.Touch(family);
        });
    }

    private int[] Untried(ReplicateSet family, IEnumerable<int> replicates) =>
        [.. replicates.Distinct().Where(replicate => ArtifactOf(family, replicate) is null && !family.Failed.ContainsKey(replicate))];

    private Digest? ArtifactOf(ReplicateSet family, int replicate) =>
        family.Stored.TryGetValue(replicate, out var artifact) ? artifact : inventory.Find(family.Computation, replicate);

    private async Task ComputeAsync(
        ReplicateSet family, int[] replicates, CarriedOutputs upstream, ConcurrentDictionary<int, object> outputs)
    {
        progress.Start(family.Computation, replicates.Length);
        if (family.Computation is Conditioning conditioning)
        {
            using var window = new SemaphoreSlim(MostFitsInFlight);
            await Task.WhenAll(replicates.Select(async replicate =>
            {
                await window.WaitAsync(cancellation);
                try
                {
                    var stream = inventory.StreamOf(conditioning, replicate);
                    var needed = upstream.Only(NeedsOf(conditioning, () => conditioning.Needs([replicate])));
                    await AskAsync(
                        [replicate], needed, stream, work => grains.GetGrain<IReplicateGrain>(stream).ConditionAsync(work, cancellation));
                }
                finally
                {
                    window.Release();
                }
            }));
        }
        else if (replicates.Length > 0)
        {
            var stream = inventory.StreamOf((Projection)family.Computation);
            await AskAsync(
                replicates, upstream, stream, work => grains.GetGrain<IVariantRunGrain>(stream).ProjectAsync(work, cancellation));
        }

        async Task AskAsync(int[] asked, CarriedOutputs needed, string stream, Func<Work, Task<Done>> call)
        {
            var work = new Work(carriedOrder, family.Carried, asked, needed, inventory.IsEmpty(stream));
            var done = await CallAsync(family.Computation, work, call);
            foreach (var (replicate, artifact) in done.Receipt.Value.Replicates)
            {
                family.Stored[replicate] = artifact;
                if (done.Computed.OutputOf(family.Computation, replicate) is { } output)
                {
                    (outputs[replicate], family.Computed[replicate]) = (output, true);
                }
            }

            Array.ForEach(Untried(family, asked), replicate => family.Failed[replicate] = true);
            progress.Finish(family.Computation, asked.Length);
        }
    }

    private async Task LoadAsync(ReplicateSet family, int[] replicates, ConcurrentDictionary<int, object> outputs)
    {
        var wanted = replicates.ToLookup(replicate => ArtifactOf(family, replicate)!.Value);
        foreach (var (hash, bytes) in await reader.ArtifactsAsync(inventory.Review, wanted.Select(group => group.Key), cancellation))
        {
            var batch = family.Computation is Projection ? ProjectionBatch.FromBytes(bytes, trajectories: false).ToDictionary() : null;
            foreach (var replicate in wanted[hash])
            {
                outputs[replicate] = batch is null ? StoredFit.FromBytes(bytes) : batch[replicate];
            }
        }
    }

    /// <summary>
    /// Calls a grain and notes its failures. A call that cannot be made fails that work alone; a lost database stops the operation.
    /// </summary>
    private async Task<Done> CallAsync(Computation computation, Work work, Func<Work, Task<Done>> call)
    {
        cancellation.ThrowIfCancellationRequested();
        Done done;
        try
        {
            var kind = computation switch { Conditioning => JobKind.Fit, Projection => JobKind.Projection, _ => JobKind.Step };
            done = await (dispatcher?.SendAsync(kind, again => call(again ? work with { StreamWasEmpty = false } : work), cancellation)
                ?? call(work));
        }
        catch (Exception error) when (error is not LedgerException && !cancellation.IsCancellationRequested)
        {
            done = new Done(new(new Receipt([], null, [new AttemptFailed(ComputationException.Describe(error))])), new CarriedOutputs());
        }

        foreach (var attempt in done.Receipt.Value.Failures)
        {
            Failures.Enqueue(new Failure(computation, attempt.Replicates ?? work.Replicates, attempt.Error));
        }

        return done;
    }

    /// <summary>Naming needs is a model's code too, and can throw.</summary>
    private List<Dependency> NeedsOf(Computation computation, Func<IEnumerable<Dependency>> needs)
    {
        try
        {
            return [.. needs()];
        }
        catch (Exception error)
        {
            Failures.Enqueue(new Failure(computation, [], ComputationException.Describe(error)));
            throw new UpstreamFailedException();
        }
    }
}
