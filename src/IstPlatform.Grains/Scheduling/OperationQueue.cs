using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace IstPlatform.Grains.Scheduling;

internal enum JobKind
{
    Fit,
    Projection,
    Step,
}

/// <summary>One operation's place in a <see cref="ComputeScheduler"/>, which guards its queue and counts.</summary>
internal sealed class OperationQueue(ComputeScheduler scheduler, CallerShare share, string operation, int width) : WorkerTime, IDisposable
{
    private readonly long[] finished = new long[3];
    private readonly long[] ticks = new long[3];

    public string Operation => operation;

    public int Width => width;

    public CallerShare CallerShare => share;

    public Queue<Job> Waiting { get; } = new();

    /// <summary>Computations that have their answer, or that yielded their worker. They come before those that have not begun.</summary>
    public Queue<Job> Resumed { get; } = new();

    public int Queued => Waiting.Count + Resumed.Count;

    /// <summary>Those that have lost their workers count too, so an operation never has more threads than there are workers.</summary>
    public override bool IsReady => Running < Math.Min(width, scheduler.Workers) && Queued > 0;

    /// <summary>By the name of a kind of computation. Once one has cost too much, the operation starts no more of its kind.</summary>
    public ConcurrentDictionary<string, ComputationLimitException> Excesses { get; } = new(concurrencyLevel: 1, capacity: 1);

    public int Users { get; set; }

    /// <summary>
    /// The computation holds a worker until it ends or first awaits something unfinished; a <see cref="WorkerAwaiter"/> gets it one again.
    /// Await the task from a grain, whose own scheduler takes the continuation off the worker.
    /// </summary>
    /// <param name="name">Of its kind of computation.</param>
    /// <param name="count">How many computations it does side by side.</param>
    public Task<T> RunAsync<T>(JobKind kind, string name, Func<ValueTask<T>> compute, CancellationToken cancellation, int count = 1)
    {
        var job = new Job<T>(kind, name, compute, cancellation) { Count = count };
        scheduler.Enqueue(this, job);
        return job.Task;
    }

    public void Resume(Action continuation) =>
        scheduler.Resume(this, new Continuation(continuation) { Computation = ComputationJob.Current.Value });

    /// <summary>Why a computation of a kind may not start, or null if it may.</summary>
    public ComputationLimitException? RefusalOf(string name) => scheduler.HasTooManyAbandoned(share.Actor, name)
        ? new($"earlier computations of the kind '{name}' reach no checkpoint, and are still running though they were told to stop. "
            + "The model must call Checkpoints.Reach() in its long loops. No more will start until they end or the server is restarted")
        : Excesses.GetValueOrDefault(name);

    /// <summary>How many computations of a kind have ended on this silo, and how long they took in all.</summary>
    public (long Count, TimeSpan Time) Finished(JobKind kind) => (finished[(int)kind], Stopwatch.GetElapsedTime(0, ticks[(int)kind]));

    public void Count(JobKind kind, int count, long started)
    {
        Interlocked.Add(ref ticks[(int)kind], Stopwatch.GetTimestamp() - started);
        Interlocked.Add(ref finished[(int)kind], count);
        var each = Stopwatch.GetElapsedTime(started) / count;
        for (var i = 0; i < count; i++)
        {
            scheduler.Metrics.Computed(kind, each);
        }
    }

    public void Dispose() => scheduler.Leave(this);
}

/// <summary>Awaiting this goes on on one of the queue's workers.</summary>
internal readonly struct WorkerAwaiter(OperationQueue queue) : INotifyCompletion
{
    public bool IsCompleted => false;

    public WorkerAwaiter GetAwaiter() => this;

    public void OnCompleted(Action continuation) => queue.Resume(continuation);

    public void GetResult()
    {
    }
}
