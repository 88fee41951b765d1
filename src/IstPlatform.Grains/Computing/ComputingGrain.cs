using IstPlatform.Grains.Messages;
using IstPlatform.Grains.Scheduling;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;
using Microsoft.Extensions.Logging;

namespace IstPlatform.Grains.Computing;

/// <summary>What a grain needs to have something computed.</summary>
internal sealed record ComputeServices(
    ComputeScheduler Scheduler, KnownModels Models, SiloEngines Engines, ILogger<ComputeServices> Logger);

/// <summary>
/// A grain that hands computations to the scheduler and records what comes back. It takes one call at a time,
/// so when two operations want the same key at once the second finds it done.
/// </summary>
internal abstract partial class ComputingGrain<TState>(LedgerAccess ledger, ComputeServices computeServices) : StreamGrain<TState>(ledger)
    where TState : IEvolving<TState>, new()
{
    protected T Open<T>(Work work)
        where T : Computation
    {
        try
        {
            return work.Computation.Open<T>(computeServices.Models);
        }
        catch (NotSupportedException)
        {
            DeactivateOnIdle(); // So that the next try starts this grain on a silo that has the model.
            throw;
        }
    }

    /// <summary>The engine that does the work here. It is in the ledger by the time that this ends.</summary>
    protected Task<Digest?> EngineAsync(Work work) =>
        computeServices.Engines.OfAsync(Streams.ReviewOf(History.Stream), work.Order.Value.By.Cause);

    protected OperationQueue EnterQueue(Work work) => computeServices.Scheduler.Enter(work.Order.Value.By, work.Order.Value.Workers);

    /// <summary>Computes and records a step, unless the stream has its output.</summary>
    /// <param name="decide">Decides on the output, its artifact's hash and its engine.</param>
    protected async Task<Done> CompleteAsync(
        Work work, Step step, Func<Output?> find, Func<object, Digest, Digest?, LedgerEvent[]> decide, CancellationToken cancellation)
    {
        await CatchUpAsync(work.StreamWasEmpty);
        var computed = new CarriedOutputs();
        if (find() is null)
        {
            try
            {
                byte[] bytes = [];
                var (output, artifact, engine) = await ComputeAsync(work, step, () => step.ComputeOutput(work.Upstream),
                    made => Artifact.Of(bytes = Canonical.ToBytes(made, step.OutputType)), cancellation);
                await RecordAsync(work.Order.Value.By, _ => decide(output, artifact.Hash, engine), artifact);
                if (find()!.Artifact == artifact.Hash)
                {
                    computed.Add(step, bytes);
                }
            }
            catch (ComputationException error)
            {
                return new Done(new(new Receipt([], null, [await RecordFailureAsync(work, error)])), computed);
            }
        }

        return new Done(new(new Receipt([], find(), [])), computed);
    }

    /// <summary>Computes an output, and makes its artifact, on a worker.</summary>
    protected async Task<(T Output, Artifact Artifact, Digest? Engine)> ComputeAsync<T>(
        Work work, Computation computation, Func<T> compute, Func<T, Artifact> store, CancellationToken cancellation)
    {
        using var queue = EnterQueue(work);
        var engine = EngineAsync(work);
        var computed = await queue.RunAsync(computation is Step ? JobKind.Step : JobKind.Fit, computation.Kind.Name, () =>
        {
            var output = compute() ?? throw new InvalidOperationException("The computation gave no output.");
            return ValueTask.FromResult((output, artifact: store(output)));
        }, cancellation);
        return (computed.output, computed.artifact, await engine);
    }

    protected async Task<AttemptFailed> RecordFailureAsync(Work work, Exception error, int[]? replicates = null)
    {
        LogFailure(computeServices.Logger, History.Stream, error.InnerException);
        if (error.GetBaseException() is OutOfMemoryException)
        {
            var by = work.Order.Value.By;
            LogOutOfMemory(computeServices.Logger, by.Cause, by.Actor, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20);
        }

        computeServices.Scheduler.Metrics.Failed(replicates?.Length ?? 1);
        var attempt = new AttemptFailed(error.Message, replicates);
        await RecordAsync(work.Order.Value.By, _ => [attempt]);
        return attempt;
    }

    // The operation reports the message. This adds the stack trace for whoever has to mend the model.
    [LoggerMessage(Level = LogLevel.Information, Message = "The computation of {Stream} threw")]
    private static partial void LogFailure(ILogger logger, string stream, Exception? error);

    [LoggerMessage(Level = LogLevel.Warning, Message = "A computation in operation {Operation} of {Actor} ran out of memory. "
        + "The heap of this process may have {Mebibytes} MiB")]
    private static partial void LogOutOfMemory(ILogger logger, string operation, string actor, long mebibytes);
}

internal static class Timeouts
{
    /// <summary>A call for work waits behind all the work before it. Orleans ends it at once if its silo dies.</summary>
    public const string Work = "7.00:00:00";
}
