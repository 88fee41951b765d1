using IstPlatform.Ledger.Custody;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;

namespace IstPlatform.Ledger.Audit;

/// <summary>Checks a review's grants and ownership in a ledger: against their signatures, the seals and the query tables.</summary>
/// <param name="Code">The first 128 bits of the hash of the last event of custody; empty if there is none.</param>
/// <param name="Keys">The ids of the keys that signed.</param>
/// <param name="UnsignedEvents">How many events of release 0.1.0 no signature or seal covers yet.</param>
public sealed record CustodyCheck(List<string> Problems, string Code, string[] Keys, long UnsignedEvents)
{
    /// <param name="expected">A code from elsewhere, which the stream must hold; or empty.</param>
    /// <param name="trusted">The ids of the only keys that may have signed; empty for any.</param>
    public static async Task<CustodyCheck> RunAsync(
        LedgerDatabase database, LedgerSnapshot snapshot, string expected, IReadOnlyCollection<string> trusted,
        CancellationToken cancellation)
    {
        var events = Sound(Streams.Custody(snapshot.Review));
        var anchors = AnchorsIn(Sound(Streams.Review(snapshot.Review)), events);
        var keys = events.Select(each => (each.Data as CustodyEvent)?.PublicKey).OfType<byte[]>().Select(SigningKey.IdOf).Distinct();
        var covered = anchors.Select(each => each.Custody!.Version).Append(events.FindLastIndex(IsSigned) + 1).Max();
        var check = new CustodyCheck(
            [.. SignatureProblems(events, anchors), .. SealProblems(events, anchors).Take(1)],
            events is [.., var last] ? CodeOf(last) : "", [.. keys], Math.Max(0, events.Count - covered));
        if (expected.Length > 0 && !events.Exists(each => CodeOf(each) == expected))
        {
            check.Problems.Add($"the grants do not hold code {expected}: they were rewritten or cut off, or that is another review's code");
        }

        check.Problems.AddRange(check.Keys.Where(key => trusted.Count > 0 && !trusted.Contains(key))
            .Select(key => $"a grant or an import was signed with key {key}, which is not one of those expected"));
        check.Problems.AddRange((await TableProblemsAsync(database, snapshot.Review, cancellation))
            .Select(problem => $"{problem}; the events decide, and `ist rebuild` makes the table again"));
        return check;

        List<RecordedEvent> Sound(string stream) => snapshot.Stored.TryGetValue(stream, out var chain) ? ChainCheck.Of(chain).Events : [];
    }

    private static string CodeOf(RecordedEvent recorded) => recorded.Hash.ToString()[..32];

    private static bool IsSigned(RecordedEvent recorded) => recorded.Data is CustodyEvent { Signature: not null };

    /// <summary>The seals that speak of this ledger's custody. Those that came in a bundle may speak of another's.</summary>
    private static List<RevisionSealed> AnchorsIn(List<RecordedEvent> own, List<RecordedEvent> custody)
    {
        var arrived = custody.Select(each => each.Data).OfType<ReviewImported>().LastOrDefault()?.Head;
        var seals = own.Skip(own.FindIndex(each => each.Hash == arrived) + 1).Select(each => each.Data).OfType<RevisionSealed>();
        return [.. seals.Where(seal => seal.Custody is not null)];
    }

    /// <summary>Once a release that signs has written to the review, an event without a signature is a forgery.</summary>
    private static IEnumerable<string> SignatureProblems(List<RecordedEvent> events, List<RevisionSealed> anchors)
    {
        var unsigned = anchors.Select(seal => seal.Custody!.Version).Append(events.TakeWhile(each => !IsSigned(each)).Count()).Min();
        return events.Where(each => IsSigned(each) ? !CustodySignatures.IsGenuine(each) : each.Stamp.Version > unsigned)
            .Select(each => $"{ChainCheck.Name(each)} "
                + (IsSigned(each) ? "was edited: its signature does not fit it" : "was inserted or edited: it has no signature"));
    }

    private static IEnumerable<string> SealProblems(List<RecordedEvent> events, List<RevisionSealed> anchors) =>
        from seal in anchors
        let found = events.Find(each => each.Stamp.Version == seal.Custody!.Version)
        where found?.Hash != seal.Custody!.Head
        select $"event {seal.Custody!.Version} of stream custody "
            + (found is null ? $"is missing, and seal {seal.Number} covers it" : $"is not the one that seal {seal.Number} covers");

    private static async Task<List<string>> TableProblemsAsync(LedgerDatabase database, string review, CancellationToken cancellation)
    {
        var before = await Holding.HeadAsync(database, review);
        var holding = (await Holding.ReadAsync(database, [review], cancellation)).GetValueOrDefault(review);
        var rows = await database.QueryAsync(new Sql("select name, owner, imported from ist.reviews where id = ?", review),
            row => (row.GetString(0), row.GetString(1), row.GetBoolean(2)), cancellation);
        var listed = await database.QueryAsync(new Sql("select principal, role from ist.grants where review = ?", review),
            row => (Principal: row.GetString(0), Role: (Role)row.GetInt32(1)), cancellation);
        if (before != await Holding.HeadAsync(database, review))
        {
            return await TableProblemsAsync(database, review, cancellation); // A grant came between the reads.
        }

        if (holding is null)
        {
            return []; // The check of the chains says why.
        }

        var granted = holding.Custody.Grants.Select(each => (Principal: each.Key, each.Value.Role)).ToList();
        return
        [
            .. rows.Contains((holding.Name, holding.Owner, holding.Custody.Imported is not null))
                ? []
                : new[] { $"the table of reviews disagrees with the events, by which '{holding.Name}' belongs to {holding.Owner}" },
            .. listed.Except(granted).Select(row => $"the table of grants gives {row.Principal} a role that no event grants"),
            .. granted.Except(listed).Select(row => $"the table of grants lacks the role that an event grants to {row.Principal}"),
        ];
    }
}
