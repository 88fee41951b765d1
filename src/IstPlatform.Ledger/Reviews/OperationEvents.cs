using IstPlatform.Ledger.Events;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Reviews;

public enum OperationKind
{
    Run,
    Tuning,
    Limits,
}

public enum Outcome
{
    Succeeded,
    Failed,
    Cancelled,
    Superseded,
    Interrupted,
}

/// <param name="Host">Names the silo that drives it, so that others can tell whether it is still running.</param>
public sealed record OperationStarted(string Operation, OperationKind Kind, int Revision, string Release, long Host) : LedgerEvent;

public sealed record CancellationRequested(string Operation) : LedgerEvent;

/// <summary>How much of one trial's work was computed, and how much was already in the ledger or is shared with an earlier trial.</summary>
public sealed record TrialWork(string Trial, int ReplicatesComputed, int ReplicatesReused, int RunsComputed, int RunsReused);

public sealed record FailedAttempt(string What, string Error);

public sealed record OperationEnded(string Operation, Outcome Outcome) : LedgerEvent
{
    /// <summary>The number of the seal that covers its results, if it has any.</summary>
    public int? Seal { get; init; }

    /// <summary>Of a run that succeeded, as is <see cref="ResultsDigest"/>.</summary>
    public TrialWork[]? Trials { get; init; }

    public Digest? ResultsDigest { get; init; }

    /// <summary>The variants that a run was asked for; null where none was named.</summary>
    public string[]? Variants { get; init; }

    /// <summary>The key of the tuning or the limits.</summary>
    public Digest? Result { get; init; }

    /// <summary>The names under which that result was asked for, since others may share its key.</summary>
    public string? Trial { get; init; }

    public string? Variant { get; init; }

    /// <summary>What interrupted it, other than its server stopping.</summary>
    public string? Error { get; init; }

    /// <summary>The first few. The streams of the computations have them all.</summary>
    public FailedAttempt[]? Attempts { get; init; }
}

/// <summary>An operation as its review's stream has it.</summary>
/// <param name="NewRevision">Whether it recorded the revision that it works on.</param>
public sealed record OperationRecord(OperationStarted Started, Stamp Stamp, bool NewRevision)
{
    public bool CancellationRequested { get; init; }

    public OperationEnded? Ended { get; init; }

    public DateTime? EndTime { get; init; }
}
