using System.Diagnostics;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Grains.Scheduling;

internal abstract class Job
{
    /// <summary>The computation that this job begins or goes on with.</summary>
    public ComputationJob? Computation { get; init; }

    /// <summary>Never throws.</summary>
    public abstract void Run(OperationQueue queue);
}

internal sealed class Continuation(Action continuation) : Job
{
    public override void Run(OperationQueue queue) => continuation();
}

/// <summary>One computation, as the <see cref="Watchdog"/> follows it over all its turns.</summary>
internal abstract class ComputationJob : Job
{
    private volatile bool hasReached;
    private volatile ComputationLimitException? excess;

    protected ComputationJob(string name, CancellationToken cancellation) => (Name, Cancellation, Computation) = (name, cancellation, this);

    /// <summary>It follows a computation across its awaits.</summary>
    public static AsyncLocal<ComputationJob?> Current { get; } = new();

    /// <summary>The name of its kind of computation.</summary>
    public string Name { get; }

    /// <summary>How many replicates it computes side by side.</summary>
    public int Count { get; init; } = 1;

    public bool IsCancelled => Cancellation.IsCancellationRequested;

    /// <summary>The time that it has had on workers.</summary>
    public TimeSpan Spent { get; set; }

    /// <summary>Once this is set, it is thrown at the next checkpoint.</summary>
    public ComputationLimitException? Excess { get => excess; set => excess = value; }

    protected CancellationToken Cancellation { get; }

    /// <summary>Whether it has reached a checkpoint since this was last asked.</summary>
    public bool TakeSignOfLife()
    {
        (var was, hasReached) = (hasReached, false);
        return was;
    }

    /// <summary>Ends its task as cancelled, or else with <see cref="Excess"/>, whatever its thread does.</summary>
    public abstract void GiveUp();

    protected void AtCheckpoint()
    {
        hasReached = true;
        Cancellation.ThrowIfCancellationRequested();
        if (excess is not null)
        {
            throw excess;
        }

        WorkerThread.Current?.YieldIfDue(Cancellation);
    }
}

internal sealed class Job<T>(JobKind kind, string name, Func<ValueTask<T>> compute, CancellationToken cancellation)
    : ComputationJob(name, cancellation)
{
    // Continuations run on the worker: waking a pool thread for each of many small jobs would cost more than some of them do.
    private readonly TaskCompletionSource<T> done = new();

    public Task<T> Task => done.Task;

    public override void Run(OperationQueue queue)
    {
        if (IsCancelled || (Excess = queue.RefusalOf(Name)) is not null)
        {
            GiveUp();
        }
        else
        {
            _ = RunAsync(queue);
        }
    }

    public override void GiveUp() =>
        _ = IsCancelled ? done.TrySetCanceled(Cancellation) : done.TrySetException(new ComputationException(Excess!));

    private async Task RunAsync(OperationQueue queue)
    {
        try
        {
            Current.Value = this;
            Checkpoints.Install(AtCheckpoint);
            var started = Stopwatch.GetTimestamp();
            var output = await compute();
            queue.Count(kind, Count, started);
            done.TrySetResult(output);
        }
        catch (OperationCanceledException) when (IsCancelled || Excess is not null)
        {
            GiveUp();
        }
        catch (Exception error)
        {
            done.TrySetException(new ComputationException(error));
        }
    }
}
