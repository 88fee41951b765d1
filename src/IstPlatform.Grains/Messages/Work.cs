using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Grains.Messages;

/// <summary>On whose behalf work is done. The cause is the operation's id.</summary>
/// <param name="Workers">The most computations of that operation that a silo runs at once.</param>
internal sealed record Order(Provenance By, int Workers);

/// <summary>Asks a grain to make sure that the ledger has a computation's output.</summary>
/// <param name="Replicates">Empty for a step.</param>
/// <param name="StreamWasEmpty">The sender has seen that the grain's stream did not exist.</param>
[GenerateSerializer, Immutable, Alias("work")]
internal sealed record Work(
    Carried<Order> Order, CarriedComputation Computation, int[] Replicates, CarriedOutputs Upstream, bool StreamWasEmpty);

/// <summary>Where the ledger has one replicate's output.</summary>
internal sealed record StoredReplicate(int Replicate, Digest Artifact);

/// <summary>What the ledger has of the work, and what failed.</summary>
internal sealed record Receipt(StoredReplicate[] Replicates, Output? Step, AttemptFailed[] Failures);

/// <param name="Computed">The outputs that this call recorded, which saves reading them back.</param>
[GenerateSerializer, Immutable, Alias("done")]
internal sealed record Done(Carried<Receipt> Receipt, CarriedOutputs Computed);
