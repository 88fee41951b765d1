using System.Diagnostics;

namespace IstPlatform.Grains.Scheduling;

internal enum JobKind
{
    Fit,
    Projection,
    Step,
}

/// <summary>One operation's place in a <see cref="ComputeScheduler"/>, which guards its queue and counts.</summary>
internal sealed class Lane(ComputeScheduler scheduler, string operation, int width) : IDisposable
{
    private readonly long[] finished = new long[3];
    private readonly long[] ticks = new long[3];

    public string Operation => operation;

    public int Width => width;

    public Queue<Job> Waiting { get; } = new();

    public int Running { get; set; }

    public int Users { get; set; }

    /// <summary>
    /// The computation holds a worker until it ends or first awaits something unfinished; after that it goes on in the thread pool.
    /// Await the task from a grain, whose own scheduler takes the continuation off the worker.
    /// </summary>
    public Task<T> RunAsync<T>(JobKind kind, Func<ValueTask<T>> compute, CancellationToken cancellation)
    {
        var job = new Job<T>(kind, compute, cancellation);
        scheduler.Enqueue(this, job);
        return job.Task;
    }

    /// <summary>How many jobs of a kind have ended on this silo, and how long they took in all.</summary>
    public (long Count, TimeSpan Time) Finished(JobKind kind) => (finished[(int)kind], Stopwatch.GetElapsedTime(0, ticks[(int)kind]));

    public void Count(JobKind kind, long started)
    {
        Interlocked.Add(ref ticks[(int)kind], Stopwatch.GetTimestamp() - started);
        Interlocked.Increment(ref finished[(int)kind]);
    }

    public void Dispose() => scheduler.Leave(this);
}

internal abstract class Job
{
    public abstract bool IsCancelled { get; }

    /// <summary>Never throws.</summary>
    public abstract void Run(Lane lane);
}

internal sealed class Job<T>(JobKind kind, Func<ValueTask<T>> compute, CancellationToken cancellation) : Job
{
    // Continuations run on the worker: waking a pool thread for each of many small jobs would cost more than some of them do.
    private readonly TaskCompletionSource<T> done = new();

    public Task<T> Task => done.Task;

    public override bool IsCancelled => cancellation.IsCancellationRequested;

    public override void Run(Lane lane)
    {
        if (IsCancelled)
        {
            done.SetCanceled(cancellation);
        }
        else
        {
            _ = RunAsync(lane);
        }
    }

    private async Task RunAsync(Lane lane)
    {
        try
        {
            var started = Stopwatch.GetTimestamp();
            var output = await compute();
            lane.Count(kind, started);
            done.SetResult(output);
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
    private const int MostLetters = 1000;

    public static string Describe(Exception error) =>
        $"{error.GetType().Name}: {(error.Message.Length > MostLetters ? error.Message[..MostLetters] + "..." : error.Message)}";
}
