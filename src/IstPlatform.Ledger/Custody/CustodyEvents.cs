using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Custody;

/// <summary>An event that belongs in a stream of custody, and in no other. Release 0.1.0 did not sign these.</summary>
public abstract record CustodyEvent : LedgerEvent
{
    /// <summary>A SubjectPublicKeyInfo.</summary>
    public byte[]? PublicKey { get; init; }

    /// <summary>Of the event's stored bytes without this member, and so of every event before it too.</summary>
    public byte[]? Signature { get; init; }
}

public sealed record RoleGranted(string Principal, Role Role) : CustodyEvent;

public sealed record RoleRevoked(string Principal) : CustodyEvent;

/// <summary>The review came from a bundle, or was brought up to date from one.</summary>
/// <param name="Owner">Its owner here: whoever first imported it, unless it was opened here.</param>
/// <param name="Head">The hash of the last event of the review's own stream in that bundle.</param>
public sealed record ReviewImported(string Name, string Owner, Digest Head) : CustodyEvent;

/// <summary>This server recomputed every sealed result of an imported review, and got the same bits.</summary>
/// <param name="Import">The version of the last import before the replay began.</param>
public sealed record ReviewReplayed(long Import, string Release) : CustodyEvent;

/// <summary>How far a stream of custody had come when a seal was made.</summary>
/// <param name="Head">The hash of its last event; null if it had none.</param>
public sealed record CustodyHead(long Version, Digest? Head);
