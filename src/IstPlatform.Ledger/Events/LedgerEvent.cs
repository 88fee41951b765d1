using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Events;

/// <summary>Something that happened. Its type's name and its members are a stored format: see docs/ledger-format.md.</summary>
public abstract record LedgerEvent
{
    /// <summary>The artifacts that it names, which are stored no later than it is.</summary>
    public virtual IEnumerable<Digest> Artifacts() => [];
}

/// <summary>An event that records a computation's output.</summary>
public abstract record OutputRecorded : LedgerEvent
{
    /// <summary>The engine that computed it. Null for what release 0.1.0 computed.</summary>
    public Digest? Engine { get; init; }
}

/// <summary>A computation threw. It is no result, and the next run tries again.</summary>
/// <param name="Replicates">Which replicates of a run; null in other streams.</param>
public sealed record AttemptFailed(string Error, int[]? Replicates = null) : LedgerEvent;

/// <summary>Two writers computed the same key and got different bits. The first stands, and an auditor needs to see both.</summary>
public sealed record OutputDiverged(Digest Kept, Digest Offered) : LedgerEvent;

/// <summary>The kind of a computation, and the version of its code.</summary>
public sealed record ComputationVersion(string Kind, int Version)
{
    public static ComputationVersion Of(Computation computation) => new(computation.Kind.Name, computation.Kind.Version);
}

/// <summary>Who caused an event and why.</summary>
/// <param name="Cause">The id of the operation or request that led to it.</param>
/// <param name="Trace">The W3C trace id of that request.</param>
public sealed record Provenance(string Actor, string Reason, string Cause, string Trace);

/// <summary>Where, when and by whom an event was recorded.</summary>
public sealed record Stamp(long Version, DateTime Time, Provenance By);
