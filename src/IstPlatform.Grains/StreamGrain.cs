using System.Diagnostics;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Storage;

namespace IstPlatform.Grains;

/// <summary>What every grain needs of the ledger.</summary>
internal sealed record LedgerAccess(LedgerReader Reader, GroupCommit Writer, TimeProvider Clock, SiloMetrics Metrics);

/// <summary>A grain whose key is the id of its stream, and whose state is what that stream adds up to.</summary>
/// <remarks>
/// It reads nothing on activation. Every append carries the expected version, so a grain that knows less than the ledger does,
/// because it assumed a new stream or because another process wrote, finds that out, catches up and decides again.
/// </remarks>
internal abstract class StreamGrain<TState>(LedgerAccess ledger) : Grain
    where TState : IEvolving<TState>, new()
{
    private StreamHistory<TState>? history;

    protected StreamHistory<TState> History => history ??= new StreamHistory<TState>(this.GetPrimaryKeyString());

    protected TState State => History.State;

    protected LedgerAccess Ledger => ledger;

    protected void Forget() => history = null;

    /// <param name="streamWasEmpty">The caller has just seen that the stream does not exist, which saves the read.</param>
    protected async Task CatchUpAsync(bool streamWasEmpty = false)
    {
        if (!streamWasEmpty)
        {
            history = await ledger.Reader.CatchUpAsync(History);
        }
    }

    /// <param name="artifacts">Stored if an event that is decided names them.</param>
    protected Task RecordAsync(Provenance by, Func<TState, LedgerEvent[]> decide, params IReadOnlyList<Artifact> artifacts) =>
        RecordAsync(() => Task.FromResult(new Append(Chain(History, decide(State), by), artifacts)));

    /// <summary>Decides and appends until no other writer comes in between. The state changes only after the commit.</summary>
    protected async Task RecordAsync(Func<Task<Append>> decide)
    {
        while (await decide() is { Events.Count: > 0 } append)
        {
            var version = History.Version;
            var named = append.Events.SelectMany(each => each.Data.Artifacts()).ToHashSet();
            try
            {
                var offered = Stopwatch.GetTimestamp();
                await ledger.Writer.AppendAsync(append with { Artifacts = [.. append.Artifacts.Where(each => named.Contains(each.Hash))] });
                ledger.Metrics.Committed(Stopwatch.GetElapsedTime(offered));
                history = History.After(append.Events);
                return;
            }
            catch (LedgerException error) when (error.Error == LedgerError.Conflict)
            {
                await CatchUpAsync();
                if (History.Version == version)
                {
                    throw; // The conflict is not in this stream: a review's name or an operation's id has been taken.
                }
            }
        }
    }

    protected List<RecordedEvent> Chain(StreamHistory<TState> after, IEnumerable<LedgerEvent> events, Provenance by) =>
        after.Chain(events, by, ledger.Clock.GetUtcNow().UtcDateTime);
}
