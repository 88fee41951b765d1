using System.Collections.Immutable;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;

namespace IstPlatform.Ledger.Custody;

/// <param name="Role">Null takes the principal's role away.</param>
public sealed record SetRole(string Principal, Role? Role);

public sealed record Grant(Role Role, Stamp Stamp);

/// <summary>
/// How one ledger holds a review: who may use it and where it came from. Names mean nothing on another server, so this stream is in no
/// bundle. Its events are signed, and each seal holds its head.
/// </summary>
public sealed record CustodyState : IEvolving<CustodyState>
{
    public ImmutableSortedDictionary<string, Grant> Grants { get; private init; } =
        ImmutableSortedDictionary.Create<string, Grant>(StringComparer.Ordinal);

    public Stamp? Imported { get; private init; }

    /// <summary>The owner that the first import named. Null for a review that was never imported.</summary>
    public string? OwnerByImport { get; private init; }

    public Stamp? Replayed { get; private init; }

    public bool AwaitsReplay => Imported is not null && Replayed is null;

    private ImmutableHashSet<string> Causes { get; init; } = [];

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
            ReviewImported imported =>
                next with { Imported = recorded.Stamp, Replayed = null, OwnerByImport = OwnerByImport ?? imported.Owner },
            ReviewReplayed => next with { Replayed = recorded.Stamp },
            _ => next,
        };
    }
}
