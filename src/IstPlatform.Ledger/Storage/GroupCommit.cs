using System.Diagnostics;
using System.Threading.Channels;
using IstPlatform.Ledger.Events;
using Microsoft.Extensions.Logging;

namespace IstPlatform.Ledger.Storage;

/// <summary>Puts the appends of many grains into few transactions.</summary>
/// <remarks>
/// The writer hardly waits for a lock. Appends that another session blocks go to a second writer, which keeps trying them, so that they
/// delay nobody else and hold one connection however many they are.
/// </remarks>
public sealed partial class GroupCommit : IAsyncDisposable
{
    private const int MostAppends = 256;
    private const long MostBytes = 8 << 20;

    /// <summary>A transaction costs as much as a small fit, so while the workers have enough to do, appends wait for company.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(120);

    private static readonly TimeSpan LockTimeout = TimeSpan.FromMilliseconds(50);

    /// <summary>An append that has waited this long is logged, and makes the silo unhealthy.</summary>
    private static readonly TimeSpan LongDelay = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan LongestBlock = TimeSpan.FromMinutes(2);

    private readonly Channel<List<Waiting>> blocked = Channel.CreateUnbounded<List<Waiting>>(new() { SingleReader = true });
    private readonly HashSet<Waiting> unanswered = [];
    private readonly Channel<Waiting> waiting = Channel.CreateUnbounded<Waiting>(new() { SingleReader = true });
    private readonly EventStore store;
    private readonly Func<Task> whenWorkRunsOut;
    private readonly ILogger logger;
    private readonly Task writing;
    private readonly Task retrying;
    private volatile bool stopping;
    private long nextWarning;

    /// <param name="whenWorkRunsOut">Gives a task that ends when no computation is queued.</param>
    public GroupCommit(EventStore store, Func<Task> whenWorkRunsOut, ILogger<GroupCommit> logger)
    {
        (this.store, this.whenWorkRunsOut, this.logger) = (store, whenWorkRunsOut, logger);
        (writing, retrying) = (Task.Run(WriteAsync), Task.Run(RetryAsync));
    }

    /// <summary>Whether an append has waited for much longer than any should.</summary>
    public bool IsStalled
    {
        get
        {
            lock (unanswered)
            {
                return unanswered.Any(each => each.Age > LongDelay);
            }
        }
    }

    /// <summary>Ends when the append is durable.</summary>
    /// <exception cref="LedgerException">Another writer came first, or the database failed.</exception>
    public async Task AppendAsync(Append append)
    {
        var entry = new Waiting(append);
        lock (unanswered)
        {
            unanswered.Add(entry);
        }

        try
        {
            await (waiting.Writer.TryWrite(entry)
                ? entry.Done.Task
                : throw new LedgerException(LedgerError.Unavailable, "the server is stopping")).ConfigureAwait(false);
        }
        finally
        {
            lock (unanswered)
            {
                unanswered.Remove(entry);
            }
        }
    }

    /// <summary>Stores all or nothing, in a transaction of its own, so that a large one neither holds up a group nor fails it.</summary>
    /// <exception cref="LedgerException">Another writer came first, or the database failed.</exception>
    public Task AppendTogetherAsync(IReadOnlyList<Append> appends) => Task.Run(() => store.CommitAsync(appends));

    public async ValueTask DisposeAsync()
    {
        stopping = true;
        waiting.Writer.TryComplete();
        await writing;
        blocked.Writer.TryComplete();
        await retrying;
    }

    private async Task WriteAsync()
    {
        Activity.Current = null;
        var full = false;
        while (await waiting.Reader.WaitToReadAsync())
        {
            if (!full)
            {
                await whenWorkRunsOut().WaitAsync(LongestWait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            var group = new List<Waiting>();
            long bytes = 0;
            while (!(full = group.Count == MostAppends || bytes >= MostBytes) && waiting.Reader.TryRead(out var next))
            {
                group.Add(next);
                bytes += next.Append.Artifacts.Sum(artifact => (long)artifact.Brotli.Length);
            }

            await CommitAsync(group, SetAsideAsync);
        }
    }

    /// <summary>Tries each review's part of a blocked group by itself, and leaves the blocked parts to the second writer.</summary>
    private async Task SetAsideAsync(List<Waiting> group)
    {
        var reviews = group.GroupBy(each => Streams.ReviewOf(each.Append.Stream)).ToList();
        if (reviews.Count == 1)
        {
            Defer(group);
            return;
        }

        foreach (var review in reviews)
        {
            await CommitAsync([.. review], SetAsideAsync);
        }
    }

    /// <summary>Halving a group frees those of its appends that are not blocked themselves.</summary>
    private async Task RetryAsync()
    {
        Activity.Current = null;
        await foreach (var next in blocked.Reader.ReadAllAsync())
        {
            await CommitAsync(next, group =>
            {
                if (group[0].Age > LongDelay && Environment.TickCount64 >= nextWarning)
                {
                    nextWarning = Environment.TickCount64 + (long)LongDelay.TotalMilliseconds;
                    LogBlocked(group[0].Append.Stream, (int)group[0].Age.TotalSeconds);
                }

                group.Chunk((group.Count + 1) / 2).ToList().ForEach(half => Defer([.. half]));
                return Task.CompletedTask;
            });
        }
    }

    private void Defer(List<Waiting> group)
    {
        if (stopping || group[0].Age > LongestBlock || !blocked.Writer.TryWrite(group))
        {
            group.ForEach(each => each.Done.SetException(new LedgerException(
                LedgerError.Unavailable, $"another session of the database keeps a lock that stream {each.Append.Stream} needs")));
        }
    }

    /// <summary>The span is a child of the first sampled member's, and links to one span of each other trace in the group.</summary>
    private async Task CommitAsync(List<Waiting> group, Func<List<Waiting>, Task> ifBlocked)
    {
        var traces = group.Select(each => each.Trace).OrderBy(trace => !trace.TraceFlags.HasFlag(ActivityTraceFlags.Recorded))
            .DistinctBy(trace => trace.TraceId).ToList();
        var others = traces.Skip(1).Select(trace => new ActivityLink(trace));
        using var span = Release.Tracing.StartActivity("commit", ActivityKind.Internal, traces[0], links: others);
        span?.SetTag("ist.appends", group.Count);
        try
        {
            await store.CommitAsync([.. group.Select(each => each.Append)], LockTimeout);
            group.ForEach(each => each.Done.SetResult());
        }
        catch (LedgerException error) when (error.Error == LedgerError.Conflict && group.Count > 1)
        {
            // One conflict rolls back the whole group, so each half is tried again until the conflicting append is alone.
            await CommitAsync(group[..(group.Count / 2)], ifBlocked);
            await CommitAsync(group[(group.Count / 2)..], ifBlocked);
        }
        catch (LedgerException error) when (error.IsBlocked)
        {
            await ifBlocked(group);
        }
        catch (Exception error)
        {
            span?.SetStatus(ActivityStatusCode.Error, error.Message);
            group.ForEach(each => each.Done.SetException(error));
        }
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "A write to {Stream} has waited {Seconds} s for another session's lock")]
    private partial void LogBlocked(string stream, int seconds);

    private sealed class Waiting(Append append)
    {
        private readonly long offered = Stopwatch.GetTimestamp();

        public Append Append => append;

        public ActivityContext Trace { get; } = Activity.Current?.Context ?? default;

        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TimeSpan Age => Stopwatch.GetElapsedTime(offered);
    }
}
