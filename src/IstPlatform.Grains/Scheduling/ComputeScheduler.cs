namespace IstPlatform.Grains.Scheduling;

/// <summary>
/// Runs a silo's computations on a fixed number of dedicated threads, so that grains and calls stay responsive under any load.
/// Each operation has a lane, and lanes take turns, so that a large study does not starve a small one.
/// </summary>
internal sealed class ComputeScheduler : IDisposable
{
    private readonly object gate = new();
    private readonly List<Lane> lanes = [];
    private TaskCompletionSource? runsOut;
    private int turn;
    private bool stopped;

    public ComputeScheduler(int workers)
    {
        Workers = workers;
        for (var i = 1; i <= workers; i++)
        {
            new Thread(Serve) { IsBackground = true, Name = $"ist worker {i}" }.UnsafeStart();
        }
    }

    public int Workers { get; }

    /// <summary>The lane of an operation, which lasts until everyone who entered it has disposed of it.</summary>
    /// <param name="width">The most of its computations that run at once.</param>
    public Lane Enter(string operation, int width)
    {
        lock (gate)
        {
            var lane = lanes.Find(each => each.Operation == operation);
            if (lane is null)
            {
                lanes.Add(lane = new Lane(this, operation, width));
            }

            lane.Users++;
            return lane;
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
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(stopped, this);
            lane.Waiting.Enqueue(job);
            if (lane.Running < lane.Width)
            {
                Monitor.Pulse(gate);
            }
        }
    }

    internal void Leave(Lane lane)
    {
        lock (gate)
        {
            lane.Users--;
        }
    }

    private bool HasRunOut => lanes.TrueForAll(lane => lane.Waiting.Count == 0);

    private void Serve()
    {
        Lane? lane = null;
        while (Take(ref lane) is { } job)
        {
            job.Run(lane!);
        }
    }

    /// <param name="lane">On entry the lane whose job this thread has finished, on return that of the next.</param>
    private Job? Take(ref Lane? lane)
    {
        lock (gate)
        {
            lane?.Running -= 1;
            while (!stopped)
            {
                lanes.RemoveAll(static each => each is { Users: 0, Running: 0, Waiting.Count: 0 });
                for (var i = 0; i < lanes.Count; i++)
                {
                    lane = lanes[(turn + i) % lanes.Count];
                    if (lane.Running < lane.Width && lane.Waiting.TryDequeue(out var job))
                    {
                        // A cancelled job takes no time, so it does not use up its lane's turn.
                        turn = (turn + i + (job.IsCancelled ? 0 : 1)) % lanes.Count;
                        lane.Running++;
                        HandOver();
                        return job;
                    }
                }

                Monitor.Wait(gate);
            }

            return null;
        }
    }

    /// <summary>Wakes a thread for the lane that this one may just have left, and tells a waiting commit if nothing is left.</summary>
    private void HandOver()
    {
        if (lanes.Exists(static each => each.Running < each.Width && each.Waiting.Count > 0))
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
