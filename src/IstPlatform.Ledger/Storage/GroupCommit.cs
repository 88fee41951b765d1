using System.Diagnostics;
using System.Threading.Channels;

namespace IstPlatform.Ledger.Storage;

/// <summary>Puts the appends of many grains into few transactions.</summary>
public sealed class GroupCommit : IAsyncDisposable
{
    private const int MostAppends = 256;
    private const long MostBytes = 8 << 20;

    /// <summary>A transaction costs as much as a small fit, so while the workers have enough to do, appends wait for company.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(40);

    private readonly Channel<Waiting> waiting = Channel.CreateUnbounded<Waiting>(new() { SingleReader = true });
    private readonly EventStore store;
    private readonly Func<Task> whenWorkRunsOut;
    private readonly Task writing;

    /// <param name="whenWorkRunsOut">Gives a task that ends when no computation is queued.</param>
    public GroupCommit(EventStore store, Func<Task> whenWorkRunsOut)
    {
        (this.store, this.whenWorkRunsOut) = (store, whenWorkRunsOut);
        writing = Task.Run(WriteAsync);
    }

    /// <summary>Ends when the append is durable.</summary>
    /// <exception cref="LedgerException">Another writer came first, or the database failed.</exception>
    public Task AppendAsync(Append append)
    {
        var entry = new Waiting(append, Activity.Current?.Context ?? default, new(TaskCreationOptions.RunContinuationsAsynchronously));
        return waiting.Writer.TryWrite(entry)
            ? entry.Done.Task
            : throw new LedgerException(LedgerError.Unavailable, "the server is stopping");
    }

    /// <summary>Stores all or nothing, in a transaction of its own, so that a large one neither holds up a group nor fails it.</summary>
    /// <exception cref="LedgerException">Another writer came first, or the database failed.</exception>
    public Task AppendTogetherAsync(IReadOnlyList<Append> appends) => Task.Run(() => store.CommitAsync(appends));

    public async ValueTask DisposeAsync()
    {
        waiting.Writer.TryComplete();
        await writing;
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

            await CommitAsync(group);
        }
    }

    /// <summary>The span is a child of the first sampled member's, and links to one span of each other trace in the group.</summary>
    private async Task CommitAsync(List<Waiting> group)
    {
        var traces = group.Select(each => each.Trace).OrderBy(trace => !trace.TraceFlags.HasFlag(ActivityTraceFlags.Recorded))
            .DistinctBy(trace => trace.TraceId).ToList();
        var others = traces.Skip(1).Select(trace => new ActivityLink(trace));
        using var span = Release.Tracing.StartActivity("commit", ActivityKind.Internal, traces[0], links: others);
        span?.SetTag("ist.appends", group.Count);
        try
        {
            await store.CommitAsync([.. group.Select(each => each.Append)]);
            group.ForEach(each => each.Done.SetResult());
        }
        catch (LedgerException error) when (error.Error == LedgerError.Conflict && group.Count > 1)
        {
            // One conflict rolls back the whole group. Halving finds it.
            await CommitAsync(group[..(group.Count / 2)]);
            await CommitAsync(group[(group.Count / 2)..]);
        }
        catch (Exception error)
        {
            span?.SetStatus(ActivityStatusCode.Error, error.Message);
            group.ForEach(each => each.Done.SetException(error));
        }
    }

    private sealed record Waiting(Append Append, ActivityContext Trace, TaskCompletionSource Done);
}
