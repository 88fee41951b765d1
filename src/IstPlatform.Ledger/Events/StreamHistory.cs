using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Events;

/// <summary>What the events of one stream add up to. A new one is the state before any event.</summary>
public interface IEvolving<out TState>
{
    TState Evolve(RecordedEvent recorded);
}

/// <summary>A stream's state after some of its events, and the end of its hash chain.</summary>
public sealed record StreamHistory<TState>(string Stream)
    where TState : IEvolving<TState>, new()
{
    public TState State { get; private init; } = new();

    public long Version { get; private init; }

    public Digest? Head { get; private init; }

    private DateTime Time { get; init; }

    /// <exception cref="LedgerException">An event does not follow from the one before.</exception>
    public StreamHistory<TState> After(IEnumerable<RecordedEvent> events) => events.Aggregate(this, (history, next) => history.After(next));

    /// <inheritdoc cref="After(IEnumerable{RecordedEvent})"/>
    public StreamHistory<TState> After(RecordedEvent next) =>
        next.Stream == Stream && next.Stamp.Version == Version + 1 && next.Previous == Head
            ? this with { State = State.Evolve(next), Version = Version + 1, Head = next.Hash, Time = next.Stamp.Time }
            : throw new LedgerException(LedgerError.Damaged, $"the hash chain of stream {Stream} breaks at event {Version + 1}");

    /// <summary>Chains events on to the head. Time never runs backwards in a stream, whatever the clocks of its writers do.</summary>
    public List<RecordedEvent> Chain(IEnumerable<LedgerEvent> events, Provenance by, DateTime now)
    {
        var chain = new List<RecordedEvent>();
        foreach (var data in events)
        {
            var stamp = new Stamp(Version + chain.Count + 1, now > Time ? now : Time, by);
            chain.Add(RecordedEvent.Create(Stream, chain.Count == 0 ? Head : chain[^1].Hash, stamp, data));
        }

        return chain;
    }
}
