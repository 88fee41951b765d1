using System.Diagnostics;
using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Outside;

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

    public override bool IsReady => Running < width && Queued > 0;

    public int Users { get; set; }

    /// <summary>
    /// The computation holds a worker until it ends or first awaits something unfinished; a <see cref="WorkerAwaiter"/> gets it one again.
    /// Await the task from a grain, whose own scheduler takes the continuation off the worker.
    /// </summary>
    public Task<T> RunAsync<T>(JobKind kind, Func<ValueTask<T>> compute, CancellationToken cancellation)
    {
        var job = new Job<T>(kind, compute, cancellation);
        scheduler.Enqueue(this, job);
        return job.Task;
    }

    public void Resume(Action continuation) => scheduler.Resume(this, new Continuation(continuation));

    /// <summary>How many jobs of a kind have ended on this silo, and how long they took in all.</summary>
    public (long Count, TimeSpan Time) Finished(JobKind kind) => (finished[(int)kind], Stopwatch.GetElapsedTime(0, ticks[(int)kind]));

    public void Count(JobKind kind, long started)
    {
        Interlocked.Add(ref ticks[(int)kind], Stopwatch.GetTimestamp() - started);
        Interlocked.Increment(ref finished[(int)kind]);
        scheduler.Metrics.Computed(kind, Stopwatch.GetElapsedTime(started));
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

internal abstract class Job
{
    /// <summary>Never throws.</summary>
    public abstract void Run(OperationQueue queue);
}

internal sealed class Continuation(Action continuation) : Job
{
    public override void Run(OperationQueue queue) => continuation();
}

internal sealed class Job<T>(JobKind kind, Func<ValueTask<T>> compute, CancellationToken cancellation) : Job
{
    // Continuations run on the worker: waking a pool thread for each of many small jobs would cost more than some of them do.
    private readonly TaskCompletionSource<T> done = new();

    public Task<T> Task => done.Task;

    public override void Run(OperationQueue queue)
    {
        if (cancellation.IsCancellationRequested)
        {
            done.SetCanceled(cancellation);
        }
        else
        {
            _ = RunAsync(queue);
        }
    }

    private async Task RunAsync(OperationQueue queue)
    {
        try
        {
            Checkpoints.Install(() =>
            {
                cancellation.ThrowIfCancellationRequested();
                WorkerThread.Current?.YieldIfDue(cancellation);
            });
            var started = Stopwatch.GetTimestamp();
            var output = await compute();
            queue.Count(kind, started);
            done.SetResult(output);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            done.SetCanceled(cancellation);
        }
        catch (Exception error)
        {
            done.SetException(new ComputationException(error));
        }
    }
}

/// <summary>A computation threw. Wrapping it keeps a model's own time-out or cancellation apart from the platform's.</summary>
internal sealed class ComputationException(Exception error) : Exception(Describe(error), error)
{
    private const int MostLetters = 2000;

    public static string Describe(Exception error)
    {
        var message = error.Message.Length > MostLetters ? error.Message[..MostLetters] + "..." : error.Message;
        return error is DecisionException ? message : $"{error.GetType().Name}: {message}";
    }
}
