using IstPlatform.Ledger.Events;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Tests;

/// <summary>Folds events with no database and no clock.</summary>
internal static class Given
{
    public static DateTime Noon { get; } = new(2026, 5, 31, 12, 0, 0, DateTimeKind.Utc);

    public static ComputationVersion Version { get; } = new("test", 1);

    public static Digest Hash(object of) => Canonical.Hash($"{of}");

    public static Provenance By(string cause) => new("ann", "a reason", cause, "trace");

    public static StreamHistory<TState> Empty<TState>()
        where TState : IEvolving<TState>, new() => new(Streams.Review(new string('a', 32)));

    public static StreamHistory<TState> Then<TState>(
        this StreamHistory<TState> history, IEnumerable<LedgerEvent> events, string cause = "cause")
        where TState : IEvolving<TState>, new() => history.After(history.Chain(events, By(cause), Noon));

    public static TState State<TState>(params LedgerEvent[] events)
        where TState : IEvolving<TState>, new() => Empty<TState>().Then(events).State;
}
