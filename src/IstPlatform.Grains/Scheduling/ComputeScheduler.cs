using System.Diagnostics;
using IstPlatform.Ledger.Events;

namespace IstPlatform.Grains.Scheduling;

/// <summary>
/// Runs a silo's computations on a fixed number of workers, each a dedicated thread, so that grains and calls stay responsive.
/// Partners get equal time, and so do the operations of one partner, so that a large study does not starve a small one.
/// A long computation yields its worker at a checkpoint when another operation is waiting. <see cref="Watchdog"/> deals with one
/// that reaches none.
/// </summary>
internal sealed class ComputeScheduler : IDisposable
{
    private readonly object gate = new();
    private readonly FairShareList<CallerShare> shares = new();
    private readonly List<OperationQueue> queues = [];
    private readonly long origin = Stopwatch.GetTimestamp();
    private readonly HashSet<Turn> turns = [];
    private readonly List<Turn> abandoned = [];
    private TaskCompletionSource? runsOut;
    private int busy;
    private volatile bool stopped;

    public ComputeScheduler(int workers, SiloMetrics metrics)
    {
        (Workers, Metrics) = (workers, metrics);
        for (var i = 1; i <= workers; i++)
        {
            StartWorker();
        }

        metrics.Observe("ist.workers.abandoned", "{thread}", "Threads whose computation would not stop.", () => abandoned.Count);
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

    /// <summary>
    /// Ends a turn, and waits for that worker's next. Null once the scheduler has stopped, or if the worker has been replaced.
    /// </summary>
    internal Turn? NextAfter(Turn? finished)
    {
        lock (gate)
        {
            Finish(finished);
            if (finished is { IsReplaced: true })
            {
                HandOver();
                return null;
            }

            while (!stopped)
            {
                if (Take() is { } taken)
                {
                    return taken;
                }

                Monitor.Wait(gate);
            }

            return null;
        }
    }

    /// <summary>
    /// Where another operation waits for a worker, ends a turn, queues the rest of its job and gives that worker's next turn.
    /// Otherwise it gives null, and the turn goes on.
    /// </summary>
    internal Turn? Yield(Turn turn, Job rest)
    {
        lock (gate)
        {
            if (stopped || turn.IsReplaced || busy < Workers || !queues.Exists(queue => queue != turn.Queue && queue.IsReady))
            {
                return null;
            }

            turn.Queue.Resumed.Enqueue(rest);
            Finish(turn);
            return Take();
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

    internal Turn[] RunningTurns()
    {
        lock (gate)
        {
            return [.. turns];
        }
    }

    /// <summary>If work is waiting for a worker, leaves a computation to its thread and starts another worker in its place.</summary>
    internal void ReplaceIfWanted(Turn turn)
    {
        lock (gate)
        {
            if (busy == Workers && queues.Exists(static queue => queue.IsReady) && turns.Contains(turn))
            {
                Replace(turn);
            }
        }
    }

    /// <summary>Gives up on a computation whose thread cannot be stopped. False if its turn has ended after all.</summary>
    internal bool Abandon(Turn turn)
    {
        lock (gate)
        {
            if (!turns.Contains(turn))
            {
                return false;
            }

            Replace(turn);
            Finish(turn);
            abandoned.Add(turn);
            HandOver();
            return true;
        }
    }

    /// <summary>Whether so many of a caller's computations of one kind have been abandoned that no more of them may start.</summary>
    internal bool HasTooManyAbandoned(string actor, string name)
    {
        lock (gate)
        {
            return abandoned.Count >= 2 * Workers
                && abandoned.Count(turn => (turn.Queue.CallerShare.Actor, turn.Job.Computation!.Name) == (actor, name)) >= 2 * Workers;
        }
    }

    /// <summary>Takes cancelled jobs from the heads of the queues, since they need no worker to end.</summary>
    internal List<ComputationJob> TakeCancelled()
    {
        lock (gate)
        {
            var cancelled = new List<ComputationJob>();
            foreach (var queue in queues.ToList())
            {
                while (queue.Waiting.TryPeek(out var next) && next is ComputationJob { IsCancelled: true })
                {
                    cancelled.Add((ComputationJob)queue.Waiting.Dequeue());
                }

                CloseIfDone(queue);
            }

            HandOver();
            return cancelled;
        }
    }

    private void StartWorker() => WorkerThread.Start(this, () => NextAfter(null));

    private void Replace(Turn turn)
    {
        if (!turn.IsReplaced)
        {
            (turn.IsReplaced, busy) = (true, busy - 1);
            StartWorker();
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

    /// <summary>The next job by fair shares.</summary>
    private Turn? Take()
    {
        var now = Now;
        if (shares.Next(now) is not { } share || share.Queues.Next(now) is not { } chosen)
        {
            return null;
        }

        var job = chosen.Resumed.Count > 0 ? chosen.Resumed.Dequeue() : chosen.Waiting.Dequeue();
        share.Begin(now);
        chosen.Begin(now);
        busy++;
        HandOver();
        var turn = new Turn(chosen, job);
        turns.Add(turn);
        return turn;
    }

    private void Finish(Turn? turn)
    {
        if (turn is not null && !abandoned.Remove(turn))
        {
            var now = Now;
            turns.Remove(turn);
            busy -= turn.IsReplaced ? 0 : 1;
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
