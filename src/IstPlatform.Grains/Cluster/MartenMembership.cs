using System.Globalization;
using IstPlatform.Ledger.Cluster;
using IstPlatform.Ledger.Storage;

namespace IstPlatform.Grains.Cluster;

/// <summary>Orleans's table of members, kept in the <see cref="Roster"/>. A version number serves as each etag.</summary>
internal sealed class MartenMembership(RosterStore store, LivenessLock liveness, string release) : IMembershipTable
{
    public Task InitializeMembershipTable(bool tryInitTableVersion) => liveness.Announced;

    public async Task<MembershipTableData> ReadAll() => Table(await store.ReadAsync(), _ => true);

    public async Task<MembershipTableData> ReadRow(SiloAddress key) =>
        Table(await store.ReadAsync(), member => member.Address == key.ToParsableString());

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) => store.ChangeAsync(roster =>
    {
        roster.RequireRelease(release); // Again, under the roster's lock, for silos that start at the same moment.
        return Find(roster, entry) is null ? Written(roster, entry, liveness.Host, release, tableVersion) : null;
    });

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) => store.ChangeAsync(roster =>
        Find(roster, entry) is { } member && Etag(member.Version) == etag
            ? Written(roster, entry, member.Host, member.Release, tableVersion)
            : null);

    public Task UpdateIAmAlive(MembershipEntry entry) => store.ChangeAsync(roster =>
        Find(roster, entry) is { } member ? roster.With(member with { LastSeen = entry.IAmAliveTime }) : null);

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) => store.ChangeAsync(roster => roster with
    {
        Members = [.. roster.Members.Where(member => member.Status != Member.Dead || member.LastSeen >= beforeDate.UtcDateTime)],
    });

    public Task DeleteMembershipTableEntries(string clusterId) => store.ChangeAsync(roster => roster with { Members = [] });

    private static string Etag(int version) => version.ToString(CultureInfo.InvariantCulture);

    private static Member? Find(Roster roster, MembershipEntry entry) => roster.Find(entry.SiloAddress.ToParsableString());

    private static Roster? Written(Roster roster, MembershipEntry entry, long host, string release, TableVersion next)
    {
        var member = new Member(entry.SiloAddress.ToParsableString(), host, entry.Status.ToString(), next.Version)
        {
            Release = release,
            Machine = entry.HostName,
            SiloName = entry.SiloName,
            Started = entry.StartTime,
            LastSeen = entry.IAmAliveTime,
            Suspicions = [.. entry.SuspectTimes?.Select(vote => new Suspicion(vote.Item1.ToParsableString(), vote.Item2)) ?? []],
        };
        return Etag(roster.Version) == next.VersionEtag ? roster.With(member) with { Version = next.Version } : null;
    }

    private static MembershipTableData Table(Roster roster, Func<Member, bool> isWanted) => new(
        [.. roster.Members.Where(isWanted).Select(member => Tuple.Create(EntryOf(member), Etag(member.Version)))],
        new TableVersion(roster.Version, Etag(roster.Version)));

    private static MembershipEntry EntryOf(Member member) => new()
    {
        SiloAddress = SiloAddress.FromParsableString(member.Address),
        Status = Enum.Parse<SiloStatus>(member.Status),
        HostName = member.Machine,
        SiloName = member.SiloName,
        StartTime = member.Started,
        IAmAliveTime = member.LastSeen,
        SuspectTimes = [.. member.Suspicions.Select(vote => Tuple.Create(SiloAddress.FromParsableString(vote.By), vote.Time))],
    };
}
