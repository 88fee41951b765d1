using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Runs;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Decisions;

/// <summary>
/// The limits in these replicates of a run were supplied from outside, by the event's actor. The platform did not compute them.
/// It follows the <see cref="ReplicatesProjected"/> that they led to, in the same transaction.
/// </summary>
/// <param name="Decisions">An array of <see cref="Modelling.Outside.ReplicateDecisions"/>.</param>
public sealed record DecisionsSupplied(int[] Replicates, Digest Decisions) : LedgerEvent
{
    public override IEnumerable<Digest> Artifacts() => [Decisions];

    /// <summary>Adds the decisions of just those replicates that a run has decided to take.</summary>
    public static LedgerEvent[] After(LedgerEvent[] decided, Digest? decisions) =>
        decided is [ReplicatesProjected taken] && decisions is { } hash ? [taken, new DecisionsSupplied(taken.Replicates, hash)] : decided;
}
