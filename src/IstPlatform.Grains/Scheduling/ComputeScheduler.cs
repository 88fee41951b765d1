using System.Diagnostics;
using IstPlatform.Ledger.Events;

namespace IstPlatform.Grains.Scheduling;

/// <summary>
/// Runs a silo's computations on a fixed number of workers, each a dedicated thread, so that grains and calls stay responsive.
/// Partners get equal time, and so do the operations of one partner, so that a large study does not starve a small one.
/// A long computation yields its worker at a checkpoint when another operation is waiting.
/// </summary>
internal sealed class ComputeScheduler : IDisposable
{
    private static readonly TimeSpan SpareInterval = TimeSpan.FromMilliseconds(100);

    private readonly object gate = new();
    private readonly FairShareList<CallerShare> shares = new();
    private readonly List<OperationQueue> queues = [];
    private readonly long origin = Stopwatch.GetTimestamp();
    private readonly TimeSpan longJob;
    private TaskCompletionSource? runsOut;
    private int busy;
    private long lastTaken;
    private volatile bool stopped;

    /// <param name="longJob">
    /// A job that reaches no checkpoint cannot be interrupted. When every worker has been at one for this long, a spare thread serves
    /// those left out. Null for two seconds.
    /// </param>
    public ComputeScheduler(int workers, SiloMetrics metrics, TimeSpan? longJob = null)
    {
        (Workers, Metrics, this.longJob) = (workers, metrics, longJob ?? TimeSpan.FromSeconds(2));
        for (var i = 1; i <= workers; i++)
        {
            WorkerThread.Start(this, () => NextOfWorker(null));
        }

        WorkerThread.Start(this, () => NextOfSpare(null));
        metrics.Observe("ist.workers", "{worker}", "Threads that compute.", () => Workers);
        metrics.Observe("ist.workers.busy", "{worker}", "Those of them that are computing.", () => busy);
        metrics.Observe("ist.queue.length", "{computation}", "Computations that wait for a worker.", CountQueued);
    }

    public int Workers { get; }

    public SiloMetrics Metrics { get; }

    private long Now => Stopwatch.GetTimestamp() - origin;

    private bool HasRunOut => queues.TrueForAll(static queue => queue.Queued == 0);

    /// <summary>The queue of an operation, which lasts until everyone who entered it has disposed of it.</summary>
    /// <param name="by">Its cause is the operation.</param>
    /// <param name="width">The most of its computations that run at once.</param>
    public OperationQueue Enter(Provenance by, int width)
    {
        lock (gate)
        {
            var queue = queues.Find(each => each.Operation == by.Cause);
            if (queue is null)
            {
                var share = shares.Members.Find(each => each.Actor == by.Actor);
                if (share is null)
                {
                    shares.Members.Add(share = new CallerShare(by.Actor));
                }

                queues.Add(queue = new OperationQueue(this, share, by.Cause, width));
                share.Queues.Members.Add(queue);
            }

            queue.Users++;
            return queue;
        }
    }

    /// <summary>The operations that have work here.</summary>
    public string[] BusyOperations()
    {
        lock (gate)
        {
            return [.. queues.Where(queue => queue.Running + queue.Queued > 0).Select(queue => queue.Operation)];
        }
    }

    /// <summary>Ends when no computation is waiting for a worker.</summary>
    public Task WhenWorkRunsOut()
    {
        lock (gate)
        {
            return HasRunOut ? Task.CompletedTask : (runsOut ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            stopped = true;
            Monitor.PulseAll(gate);
        }
    }

    internal void Enqueue(OperationQueue queue, Job job)
    {
        ObjectDisposedException.ThrowIf(stopped, this);
        Add(queue, queue.Waiting, job);
    }

    internal void Resume(OperationQueue queue, Job job) => Add(queue, queue.Resumed, job);

    internal void Leave(OperationQueue queue)
    {
        lock (gate)
        {
            queue.Users--;
            CloseIfDone(queue);
        }
    }

    /// <summary>Ends a turn, and waits for that worker's next. Null once the scheduler has stopped.</summary>
    internal Turn? NextAfter(Turn finished) => finished.IsSpare ? NextOfSpare(finished) : NextOfWorker(finished);

    /// <summary>
    /// Where another operation waits for a worker, ends a turn, queues the rest of its job and gives that worker's next turn.
    /// Otherwise it gives null, and the turn goes on.
    /// </summary>
    internal Turn? Yield(Turn turn, Job rest)
    {
        lock (gate)
        {
            // The spare takes only operations that have nothing running, and must find one.
            var isWanted = queues.Exists(queue => queue != turn.Queue && queue.IsReady && (!turn.IsSpare || queue.Running == 0));
            if (stopped || busy < Workers || !isWanted)
            {
                return null;
            }

            turn.Queue.Resumed.Enqueue(rest);
            Finish(turn);
            return Take(turn.IsSpare);
        }
    }

    /// <summary>Takes a yielded job out of its queue. False if a worker has already taken it.</summary>
    internal bool Withdraw(OperationQueue queue, Job rest)
    {
        lock (gate)
        {
            var queued = queue.Resumed.ToList();
            var wasQueued = queued.Remove(rest);
            queue.Resumed.Clear();
            queued.ForEach(queue.Resumed.Enqueue);
            CloseIfDone(queue);
            HandOver();
            return wasQueued;
        }
    }

    private int CountQueued()
    {
        lock (gate)
        {
            return queues.Sum(queue => queue.Queued);
        }
    }

    private void Add(OperationQueue queue, Queue<Job> jobs, Job job)
    {
        lock (gate)
        {
            jobs.Enqueue(job);
            if (queue.IsReady)
            {
                Monitor.Pulse(gate);
            }
        }
    }

    private Turn? NextOfWorker(Turn? finished)
    {
        lock (gate)
        {
            Finish(finished);
            while (!stopped)
            {
                if (Take(isSpare: false) is { } taken)
                {
                    return taken;
                }

                Monitor.Wait(gate);
            }

            return null;
        }
    }

    private Turn? NextOfSpare(Turn? finished)
    {
        for (; ; finished = null, Thread.Sleep(SpareInterval))
        {
            lock (gate)
            {
                if (finished is not null)
                {
                    Finish(finished);
                    HandOver();
                }

                if (stopped)
                {
                    return null;
                }

                if (busy == Workers && Stopwatch.GetElapsedTime(lastTaken) > longJob && Take(isSpare: true) is { } taken)
                {
                    return taken;
                }
            }
        }
    }

    /// <summary>The next job by fair shares. The spare serves only operations that have nothing running.</summary>
    private Turn? Take(bool isSpare)
    {
        var now = Now;
        Predicate<OperationQueue> mayBeChosen = isSpare ? static queue => queue.Running == 0 : static _ => true;
        var share = shares.Next(now, each => each.Queues.Members.Exists(queue => queue.IsReady && mayBeChosen(queue)));
        if (share?.Queues.Next(now, mayBeChosen) is not { } chosen)
        {
            return null;
        }

        var job = chosen.Resumed.Count > 0 ? chosen.Resumed.Dequeue() : chosen.Waiting.Dequeue();
        share.Begin(now);
        chosen.Begin(now);
        if (!isSpare)
        {
            (busy, lastTaken) = (busy + 1, Stopwatch.GetTimestamp());
        }

        HandOver();
        return new Turn(chosen, job, isSpare);
    }

    private void Finish(Turn? turn)
    {
        if (turn is not null)
        {
            var now = Now;
            busy -= turn.IsSpare ? 0 : 1;
            turn.Queue.End(now);
            turn.Queue.CallerShare.End(now);
            CloseIfDone(turn.Queue);
        }
    }

    private void CloseIfDone(OperationQueue queue)
    {
        if (queue is { Users: 0, Running: 0, Queued: 0 })
        {
            queues.Remove(queue);
            queue.CallerShare.Queues.Members.Remove(queue);
            shares.Members.RemoveAll(static share => share.Queues.Members.Count == 0);
        }
    }

    /// <summary>Wakes a thread for the queue that this one may just have left, and tells a waiting commit if nothing is left.</summary>
    private void HandOver()
    {
        if (queues.Exists(static queue => queue.IsReady))
        {
            Monitor.Pulse(gate);
        }
        else if (runsOut is not null && HasRunOut)
        {
            runsOut.SetResult();
            runsOut = null;
        }
    }
}
