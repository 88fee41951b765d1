using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Custody;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Storage;

namespace IstPlatform.Ledger.Bundles;

/// <summary>
/// Copies a bundle's events, byte for byte, in one transaction. No grain is asked: they were decided elsewhere, and a grain that is
/// behind finds that out from its expected version.
/// </summary>
public static class BundleImport
{
    /// <summary>Adds the review or, if the ledger has an earlier state of it, what has happened since.</summary>
    /// <exception cref="LedgerException">The bundle is damaged, or the ledger has another history of that review.</exception>
    public static async Task ImportAsync(
        Bundle bundle, LedgerDatabase database, Provenance by, DateTime now, CancellationToken cancellation)
    {
        var verified = await Verifier.VerifyAsync(bundle, Expectations.None, cancellation);
        if (verified.Problems is [var first, ..])
        {
            throw new LedgerException(LedgerError.Damaged, first);
        }

        var held = await LedgerSnapshot.TakeAsync(database, bundle.Review, cancellation);
        var additions = Additions(bundle, held, verified.Review);
        if (additions.Count == 0)
        {
            return;
        }

        var artifacts = new List<Artifact>();
        foreach (var hash in additions.SelectMany(append => append.Events).SelectMany(each => each.Data.Artifacts()).Distinct())
        {
            artifacts.Add(Artifact.Of(await bundle.ArtifactAsync(hash, cancellation)));
        }

        var custody = await new LedgerReader(database)
            .CatchUpAsync(new History<CustodyState>(Streams.Custody(bundle.Review)), cancellation);
        var owners = await database.QueryAsync(
            new Sql("select owner from ist.reviews where id = ?", bundle.Review), row => row.GetString(0), cancellation);
        var head = RecordedEvent.Parse(bundle.Stored[Streams.Review(bundle.Review)].Rows[^1].Bytes).Hash;
        var imported = new ReviewImported(verified.Review.Name, owners.SingleOrDefault(by.Actor), head);
        using var store = new EventStore(database);
        try
        {
            await store.CommitAsync([new Append(custody.Chain([imported], by, now), artifacts), .. additions]);
        }
        catch (LedgerException error) when (error.Error == LedgerError.Conflict)
        {
            throw new LedgerException(
                LedgerError.AlreadyExists, "nothing was imported: the review changed meanwhile, or another has one of its operations' ids");
        }
    }

    /// <summary>One history must be the start of the other. A seal lists what had happened by then, so two cannot be merged.</summary>
    private static List<Append> Additions(Bundle bundle, LedgerSnapshot held, Review review)
    {
        if (Continues(held, bundle))
        {
            return [];
        }

        return Continues(bundle, held)
            ? [.. bundle.Stored.Values.Select(stream => stream.Rows.Skip(RowsOf(held, stream.Id).Count).ToList())
                .Where(rows => rows.Count > 0)
                .Select(rows => new Append(rows.ConvertAll(row => RecordedEvent.Parse(row.Bytes)), []))]
            : throw new LedgerException(LedgerError.AlreadyExists,
                $"nothing was imported: this ledger has review '{review.Name}' ({review.Id}), and each has events that the other lacks; "
                + "import the bundle into another ledger");
    }

    private static bool Continues(ReviewSnapshot later, ReviewSnapshot earlier) =>
        earlier.Stored.Values.Where(stream => stream.Id != Streams.Custody(earlier.Review)).All(stream =>
            RowsOf(later, stream.Id) is var rows && rows.Count >= stream.Rows.Count
            && stream.Rows.Zip(rows).All(pair => pair.First.Bytes.AsSpan().SequenceEqual(pair.Second.Bytes)));

    private static List<StoredRow> RowsOf(ReviewSnapshot snapshot, string stream) => snapshot.Stored.GetValueOrDefault(stream)?.Rows ?? [];
}
