namespace IstPlatform.Grains.Scheduling;

/// <summary>One job's hold on a worker.</summary>
internal sealed class Turn(OperationQueue queue, Job job)
{
    public OperationQueue Queue => queue;

    public Job Job => job;

    /// <summary>Another thread has become the worker, and this one ends with its job.</summary>
    public bool IsReplaced { get; set; }

    /// <summary>For how long it has reached no checkpoint, as the <see cref="Watchdog"/> counts.</summary>
    public TimeSpan Silent { get; set; }

    /// <summary>For how long it has gone on after it should have ended.</summary>
    public TimeSpan Unwanted { get; set; }
}

/// <summary>
/// The thread that acts as a worker. A computation that yields keeps its thread, and so its stack, and a new thread becomes the worker.
/// When a worker later takes up that computation, the waiting thread becomes the worker and the other one ends.
/// </summary>
internal sealed class WorkerThread(ComputeScheduler scheduler)
{
    /// <summary>How long a computation runs before it may have to yield. A change of threads costs a thousandth of this.</summary>
    private const int SliceMilliseconds = 100;

    [ThreadStatic]
    private static WorkerThread? current;

    private Turn? turn;
    private long sliceEnd;

    /// <summary>Null on any other thread.</summary>
    public static WorkerThread? Current => current;

    public static void Start(ComputeScheduler scheduler, Func<Turn?> first) =>
        new Thread(() => (current = new WorkerThread(scheduler)).Serve(first())) { IsBackground = true, Name = "ist worker" }.UnsafeStart();

    /// <summary>Lets other operations go first, if any is waiting and this computation has had its slice of time.</summary>
    /// <exception cref="OperationCanceledException">The computation was cancelled while it waited.</exception>
    public void YieldIfDue(CancellationToken cancellation)
    {
        if (Environment.TickCount64 >= sliceEnd)
        {
            Yield(turn!, cancellation);
        }
    }

    private void Serve(Turn? next)
    {
        for (; next is not null; next = turn is null ? null : scheduler.NextAfter(turn))
        {
            if (next.Job is YieldedJob yielded)
            {
                yielded.NextTurn.SetResult(next);
                return;
            }

            Begin(next);
            next.Job.Run(next.Queue);
        }
    }

    private void Begin(Turn next) => (turn, sliceEnd) = (next, Environment.TickCount64 + SliceMilliseconds);

    private void Yield(Turn held, CancellationToken cancellation)
    {
        var rest = new YieldedJob { Computation = held.Job.Computation };
        var next = scheduler.Yield(held, rest);
        if (next is null || next.Job == rest)
        {
            Begin(next ?? held);
            return;
        }

        Start(scheduler, () => next);
        try
        {
            rest.NextTurn.Task.Wait(cancellation);
        }
        catch (OperationCanceledException)
        {
            if (scheduler.Withdraw(held.Queue, rest))
            {
                turn = null; // It needs no worker to end, and this thread ends with it.
                throw;
            }
        }

        Begin(rest.NextTurn.Task.Result);
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Stands in a queue for a computation that waits on its own thread.</summary>
    private sealed class YieldedJob : Job
    {
        public TaskCompletionSource<Turn> NextTurn { get; } = new();

        public override void Run(OperationQueue queue) => throw new InvalidOperationException("It goes on on its own thread.");
    }
}
