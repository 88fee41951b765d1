using System.Diagnostics;
using IstPlatform.Ledger.Events;

namespace IstPlatform.Grains.Scheduling;

/// <summary>
/// Runs a silo's computations on a fixed number of dedicated threads, so that grains and calls stay responsive under any load.
/// Partners get equal time, and so do the operations of one partner, so that a large study does not starve a small one.
/// </summary>
internal sealed class ComputeScheduler : IDisposable
{
    /// <summary>
    /// A job cannot be interrupted. When every worker has been at one for this long, a spare thread serves those left out.
    /// </summary>
    private static readonly TimeSpan LongJob = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan SpareInterval = TimeSpan.FromMilliseconds(100);

    private readonly object gate = new();
    private readonly FairShareList<CallerShare> shares = new();
    private readonly List<OperationQueue> queues = [];
    private readonly long origin = Stopwatch.GetTimestamp();
    private TaskCompletionSource? runsOut;
    private int busy;
    private long lastTaken;
    private volatile bool stopped;

    public ComputeScheduler(int workers, SiloMetrics metrics)
    {
        (Workers, Metrics) = (workers, metrics);
        for (var i = 1; i <= workers; i++)
        {
            new Thread(Serve) { IsBackground = true, Name = $"ist worker {i}" }.UnsafeStart();
        }

        new Thread(ServeThoseLeftOut) { IsBackground = true, Name = "ist spare" }.UnsafeStart();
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

    private void Serve()
    {
        OperationQueue? finished = null;
        while (TakeAfter(finished) is var (queue, job))
        {
            job.Run(finished = queue);
        }
    }

    private (OperationQueue, Job)? TakeAfter(OperationQueue? finished)
    {
        lock (gate)
        {
            if (finished is not null)
            {
                busy--;
                Finish(finished);
            }

            while (!stopped)
            {
                if (Take(static _ => true) is { } taken)
                {
                    (busy, lastTaken) = (busy + 1, Stopwatch.GetTimestamp());
                    return taken;
                }

                Monitor.Wait(gate);
            }

            return null;
        }
    }

    private void ServeThoseLeftOut()
    {
        for (; !stopped; Thread.Sleep(SpareInterval))
        {
            while (TakeLeftOut() is var (queue, job))
            {
                job.Run(queue);
                lock (gate)
                {
                    Finish(queue);
                    HandOver();
                }
            }
        }
    }

    private (OperationQueue, Job)? TakeLeftOut()
    {
        lock (gate)
        {
            var allAreHeld = !stopped && busy == Workers && Stopwatch.GetElapsedTime(lastTaken) > LongJob;
            return allAreHeld ? Take(static queue => queue.Running == 0) : null;
        }
    }

    private (OperationQueue, Job)? Take(Predicate<OperationQueue> mayBeChosen)
    {
        var now = Now;
        var share = shares.Next(now, each => each.Queues.Members.Exists(queue => queue.IsReady && mayBeChosen(queue)));
        if (share?.Queues.Next(now, mayBeChosen) is not { } chosen)
        {
            return null;
        }

        var job = chosen.Resumed.Count > 0 ? chosen.Resumed.Dequeue() : chosen.Waiting.Dequeue();
        share.Begin(now);
        chosen.Begin(now);
        HandOver();
        return (chosen, job);
    }

    private void Finish(OperationQueue queue)
    {
        var now = Now;
        queue.End(now);
        queue.CallerShare.End(now);
        CloseIfDone(queue);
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
