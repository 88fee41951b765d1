using System.Collections.Immutable;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Custody;

public sealed record RoleGranted(string Principal, Role Role) : LedgerEvent;

public sealed record RoleRevoked(string Principal) : LedgerEvent;

/// <summary>The review came from a bundle, or was brought up to date from one.</summary>
/// <param name="Owner">Its owner here: whoever first imported it, unless it was opened here.</param>
/// <param name="Head">The hash of the last event of the review's own stream in that bundle.</param>
public sealed record ReviewImported(string Name, string Owner, Digest Head) : LedgerEvent;

/// <summary>This server recomputed every sealed result of an imported review, and got the same bits.</summary>
/// <param name="Import">The version of the last import before the replay began.</param>
public sealed record ReviewReplayed(long Import, string Release) : LedgerEvent;

/// <param name="Role">Null takes the principal's role away.</param>
public sealed record SetRole(string Principal, Role? Role);

public sealed record Grant(Role Role, Stamp Stamp);

/// <summary>
/// How one ledger holds a review: who may use it and where it came from. Names mean nothing on another server, so this stream is in no
/// seal and no bundle.
/// </summary>
public sealed record CustodyState : IEvolving<CustodyState>
{
    public ImmutableSortedDictionary<string, Grant> Grants { get; private init; } =
        ImmutableSortedDictionary.Create<string, Grant>(StringComparer.Ordinal);

    public Stamp? Imported { get; private init; }

    public Stamp? Replayed { get; private init; }

    public bool AwaitsReplay => Imported is not null && Replayed is null;

    private ImmutableHashSet<string> Causes { get; init; } = [];

    /// <summary>Whether an event belongs in a stream of custody, and so in no other.</summary>
    public static bool Concerns(LedgerEvent data) => data is RoleGranted or RoleRevoked or ReviewImported or ReviewReplayed;

    /// <summary>A request that is repeated adds nothing, even if another has undone it since.</summary>
    public LedgerEvent[] Decide(SetRole command, Provenance by)
    {
        if (Causes.Contains(by.Cause) || Grants.GetValueOrDefault(command.Principal)?.Role == command.Role)
        {
            return [];
        }

        return command.Role is { } role ? [new RoleGranted(command.Principal, role)] : [new RoleRevoked(command.Principal)];
    }

    public LedgerEvent[] Decide(ReviewReplayed replayed) => AwaitsReplay && Imported!.Version == replayed.Import ? [replayed] : [];

    public CustodyState Evolve(RecordedEvent recorded)
    {
        var next = this with { Causes = Causes.Add(recorded.Stamp.By.Cause) };
        return recorded.Data switch
        {
            RoleGranted granted => next with { Grants = Grants.SetItem(granted.Principal, new Grant(granted.Role, recorded.Stamp)) },
            RoleRevoked revoked => next with { Grants = Grants.Remove(revoked.Principal) },
            ReviewImported => next with { Imported = recorded.Stamp, Replayed = null },
            ReviewReplayed => next with { Replayed = recorded.Stamp },
            _ => next,
        };
    }
}
