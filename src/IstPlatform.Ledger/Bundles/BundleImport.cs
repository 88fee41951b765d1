using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Custody;
using IstPlatform.Ledger.Engines;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Storage;

namespace IstPlatform.Ledger.Bundles;

/// <summary>The exact bytes of events for the end of one stream.</summary>
public sealed record StreamAddition(string Stream, byte[][] Events);

/// <summary>What a verified bundle has and the ledger lacks.</summary>
public sealed record ImportedEvents(ReviewImported Imported, StreamAddition[] Additions, Artifact[] Artifacts)
{
    public List<Append> ToAppends() => [.. Additions.Select(each => new Append(Array.ConvertAll(each.Events, RecordedEvent.Parse), []))];
}

/// <summary>Sets a bundle against the ledger. The review's grain records what that gives.</summary>
public static class BundleImport
{
    /// <summary>
    /// The review or, if the ledger has an earlier state of it, what has happened since. Null where nothing is new.
    /// The engines of a bundle that fits are kept at once, as they belong to no review.
    /// </summary>
    /// <exception cref="LedgerException">The bundle is damaged, or the ledger has another history of that review.</exception>
    public static async Task<ImportedEvents?> ProposeAsync(
        Bundle bundle, LedgerDatabase database, string importer, CancellationToken cancellation)
    {
        var verified = await Verifier.VerifyAsync(bundle, Expectations.None, cancellation);
        if (verified.Problems is [var first, ..])
        {
            throw new LedgerException(LedgerError.Damaged, first);
        }

        var held = await LedgerSnapshot.TakeAsync(database, bundle.Review, cancellation);
        var additions = Additions(bundle, held, verified.Review);
        foreach (var (hash, _) in verified.Engines.Where(each => each.Listing is not null))
        {
            await new EngineStore(new LedgerReader(database)).KeepAsync((await bundle.EngineAsync(hash, cancellation))!, cancellation);
        }

        if (additions.Length == 0)
        {
            return null;
        }

        var artifacts = new List<Artifact>();
        var events = additions.SelectMany(each => each.Events).Select(RecordedEvent.Parse);
        foreach (var hash in events.SelectMany(each => each.Data.Artifacts()).Distinct())
        {
            artifacts.Add(Artifact.Of(await bundle.ArtifactAsync(hash, cancellation)));
        }

        var owner = (await Holding.ReadAsync(database, [bundle.Review], cancellation)).GetValueOrDefault(bundle.Review)?.Owner;
        var head = RecordedEvent.Parse(bundle.Stored[Streams.Review(bundle.Review)].Rows[^1].Bytes).Hash;
        return new ImportedEvents(new ReviewImported(verified.Review.Name, owner ?? importer, head), additions, [.. artifacts]);
    }

    /// <summary>One history must be the start of the other. A seal lists what had happened by then, so two cannot be merged.</summary>
    private static StreamAddition[] Additions(Bundle bundle, LedgerSnapshot held, Review review)
    {
        if (Continues(held, bundle))
        {
            return [];
        }

        return Continues(bundle, held)
            ? [.. bundle.Stored.Values
                .Select(stream => new StreamAddition(
                    stream.Id, [.. stream.Rows.Skip(RowsOf(held, stream.Id).Count).Select(row => row.Bytes)]))
                .Where(addition => addition.Events.Length > 0)]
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
