namespace IstPlatform.Ledger.Cluster;

/// <summary>Who belongs to the cluster on a database. It is one Marten document, and no part of the ledger.</summary>
/// <param name="Name">Made with the roster. Only this cluster picks up the operations that bear it.</param>
/// <param name="Certificate">In PEM, with its key. Silos prove to one another that they hold it.</param>
public sealed record Roster(string Name, string Certificate)
{
    internal const string OnlyId = "cluster";

    public string Id { get; init; } = OnlyId;

    /// <summary>Goes up with every change but a sign of life.</summary>
    public int Version { get; init; }

    public IReadOnlyList<Member> Members { get; init; } = [];

    public Member? Find(string address) => Members.FirstOrDefault(member => member.Address == address);

    /// <summary>A grain on a silo of one release would record for callers of another, and drop whatever it does not know.</summary>
    /// <exception cref="LedgerException">A living member is of another release.</exception>
    public void RequireRelease(string release)
    {
        if (Members.FirstOrDefault(member => member.Status != Member.Dead && member.Release != release) is { } other)
        {
            throw OtherRelease(other.Release, other.Address, release);
        }
    }

    internal static LedgerException OtherRelease(string theirs, string address, string ours) => new(LedgerError.NotAllowed,
        $"a silo of release {theirs} is running on this database, at {address.Split('@')[0]}, and this is release {ours}. To change "
        + "the release: wait until `ist runs` shows no running operation, stop every silo, back up the database, and start the new silos");

    public Roster With(Member member) => this with { Members = [.. Members.Where(each => each.Address != member.Address), member] };
}

/// <param name="Address">Its address, port and generation, as Orleans writes them.</param>
/// <param name="Host">Its <see cref="Storage.LivenessLock.Host"/>.</param>
/// <param name="Status">The name of its Orleans status.</param>
/// <param name="Version">The roster's version when this last changed.</param>
public sealed record Member(string Address, long Host, string Status, int Version)
{
    public const string Dead = "Dead";

    /// <summary>Release 0.1.0 did not say which it was.</summary>
    public string Release { get; init; } = "0.1.0";

    public string Machine { get; init; } = "";

    public string SiloName { get; init; } = "";

    public DateTime Started { get; init; }

    public DateTime LastSeen { get; init; }

    public IReadOnlyList<Suspicion> Suspicions { get; init; } = [];
}

/// <summary>One silo's vote that another is dead.</summary>
public sealed record Suspicion(string By, DateTime Time);
