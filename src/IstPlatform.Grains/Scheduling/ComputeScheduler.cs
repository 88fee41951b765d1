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
    private readonly Rota<Share> shares = new();
    private readonly List<Lane> lanes = [];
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

    private bool HasRunOut => lanes.TrueForAll(static lane => lane.Queued == 0);

    /// <summary>The lane of an operation, which lasts until everyone who entered it has disposed of it.</summary>
    /// <param name="by">Its cause is the operation.</param>
    /// <param name="width">The most of its computations that run at once.</param>
    public Lane Enter(Provenance by, int width)
    {
        lock (gate)
        {
            var lane = lanes.Find(each => each.Operation == by.Cause);
            if (lane is null)
            {
                var share = shares.Members.Find(each => each.Actor == by.Actor);
                if (share is null)
                {
                    shares.Members.Add(share = new Share(by.Actor));
                }

                lanes.Add(lane = new Lane(this, share, by.Cause, width));
                share.Lanes.Members.Add(lane);
            }

            lane.Users++;
            return lane;
        }
    }

    /// <summary>The operations that have work here.</summary>
    public string[] BusyOperations()
    {
        lock (gate)
        {
            return [.. lanes.Where(lane => lane.Running + lane.Queued > 0).Select(lane => lane.Operation)];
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

    internal void Enqueue(Lane lane, Job job)
    {
        ObjectDisposedException.ThrowIf(stopped, this);
        Add(lane, lane.Waiting, job);
    }

    internal void Resume(Lane lane, Job job) => Add(lane, lane.Resumed, job);

    internal void Leave(Lane lane)
    {
        lock (gate)
        {
            lane.Users--;
            CloseIfDone(lane);
        }
    }

    private int CountQueued()
    {
        lock (gate)
        {
            return lanes.Sum(lane => lane.Queued);
        }
    }

    private void Add(Lane lane, Queue<Job> queue, Job job)
    {
        lock (gate)
        {
            queue.Enqueue(job);
            if (lane.IsReady)
            {
                Monitor.Pulse(gate);
            }
        }
    }

    private void Serve()
    {
        Lane? finished = null;
        while (TakeAfter(finished) is var (lane, job))
        {
            job.Run(finished = lane);
        }
    }

    private (Lane, Job)? TakeAfter(Lane? finished)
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
            while (TakeLeftOut() is var (lane, job))
            {
                job.Run(lane);
                lock (gate)
                {
                    Finish(lane);
                    HandOver();
                }
            }
        }
    }

    private (Lane, Job)? TakeLeftOut()
    {
        lock (gate)
        {
            var allAreHeld = !stopped && busy == Workers && Stopwatch.GetElapsedTime(lastTaken) > LongJob;
            return allAreHeld ? Take(static lane => lane.Running == 0) : null;
        }
    }

    private (Lane, Job)? Take(Predicate<Lane> mayBeChosen)
    {
        var now = Now;
        var share = shares.Next(now, each => each.Lanes.Members.Exists(lane => lane.IsReady && mayBeChosen(lane)));
        if (share?.Lanes.Next(now, mayBeChosen) is not { } chosen)
        {
            return null;
        }

        var job = chosen.Resumed.Count > 0 ? chosen.Resumed.Dequeue() : chosen.Waiting.Dequeue();
        share.Begin(now);
        chosen.Begin(now);
        HandOver();
        return (chosen, job);
    }

    private void Finish(Lane lane)
    {
        var now = Now;
        lane.End(now);
        lane.Share.End(now);
        CloseIfDone(lane);
    }

    private void CloseIfDone(Lane lane)
    {
        if (lane is { Users: 0, Running: 0, Queued: 0 })
        {
            lanes.Remove(lane);
            lane.Share.Lanes.Members.Remove(lane);
            shares.Members.RemoveAll(static share => share.Lanes.Members.Count == 0);
        }
    }

    /// <summary>Wakes a thread for the lane that this one may just have left, and tells a waiting commit if nothing is left.</summary>
    private void HandOver()
    {
        if (lanes.Exists(static lane => lane.IsReady))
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
