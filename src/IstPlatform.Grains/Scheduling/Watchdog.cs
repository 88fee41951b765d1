using System.Globalization;
using Microsoft.Extensions.Logging;

namespace IstPlatform.Grains.Scheduling;

/// <summary>
/// Keeps computations that reach no checkpoint from holding the workers, and ends those that cost more than the server allows.
/// </summary>
/// <remarks>It counts time in its own rounds, so that a process which was suspended blames no computation.</remarks>
internal sealed partial class Watchdog : IDisposable
{
    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(100);

    /// <summary>After this long with no checkpoint, a computation loses its worker to work that is waiting.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(2);

    /// <summary>After this long it is reported. A shorter silence may be the fault of an overloaded machine.</summary>
    private static readonly TimeSpan ReportedSilence = TimeSpan.FromSeconds(10);

    /// <summary>A computation that was told to stop has this long to do so.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(700);

    private readonly ComputeScheduler scheduler;
    private readonly TimeSpan? limit;
    private readonly ILogger logger;
    private readonly Ledger.RecentItems<(string Operation, string Name), object> reported = new(256);
    private volatile bool stopped;

    /// <param name="limit">The most time on workers that one computation may have. Null for no limit.</param>
    public Watchdog(ComputeScheduler scheduler, TimeSpan? limit, ILogger logger)
    {
        (this.scheduler, this.limit, this.logger) = (scheduler, limit, logger);
        new Thread(Watch) { IsBackground = true, Name = "ist watchdog" }.UnsafeStart();
    }

    public void Dispose() => stopped = true;

    private void Watch()
    {
        for (; !stopped; Thread.Sleep(Round))
        {
            foreach (var turn in scheduler.RunningTurns())
            {
                if (turn.Job.Computation is { } job)
                {
                    Inspect(turn, job);
                }
            }

            scheduler.TakeCancelled().ForEach(job => job.GiveUp());
        }
    }

    private void Inspect(Turn turn, ComputationJob job)
    {
        var (operation, actor) = (turn.Queue.Operation, turn.Queue.CallerShare.Actor);
        if ((job.Spent += Round) / job.Count > limit)
        {
            job.Excess ??= turn.Queue.Excesses.GetOrAdd(job.Name, new ComputationLimitException(string.Create(CultureInfo.InvariantCulture,
                $"a computation of this kind ran for more than the {limit.Value.TotalSeconds} s that this server allows one "
                + $"(--max-computation-seconds)")));
        }

        if ((job.IsCancelled || job.Excess is not null) && (turn.Unwanted += Round) >= Grace && scheduler.Abandon(turn))
        {
            LogAbandoned(job.Name, operation, actor);
            job.GiveUp();
        }
        else if ((turn.Silent = job.TakeSignOfLife() ? TimeSpan.Zero : turn.Silent + Round) >= LongestSilence)
        {
            if (turn.Silent >= ReportedSilence && reported.Find((operation, job.Name)) is null)
            {
                reported.Keep((operation, job.Name), this);
                LogSilent(job.Name, operation, actor, (int)ReportedSilence.TotalSeconds);
            }

            scheduler.ReplaceIfWanted(turn);
        }
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "A computation of the kind {Kind}, in operation {Operation} of {Actor}, has reached "
        + "no checkpoint for {Seconds} s. Its worker is replaced if other work waits. Its model should call Checkpoints.Reach()")]
    private partial void LogSilent(string kind, string operation, string actor, int seconds);

    [LoggerMessage(Level = LogLevel.Warning, Message = "A computation of the kind {Kind}, in operation {Operation} of {Actor}, did not "
        + "stop when told to. Its worker has been replaced, and its thread runs on until it ends or this process does")]
    private partial void LogAbandoned(string kind, string operation, string actor);
}
