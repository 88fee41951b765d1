using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Storage;

namespace IstPlatform.Ledger.Custody;

/// <summary>Who owns a review and who has a role in it, by its events. A query table helps to find a review, and grants nothing.</summary>
/// <param name="Name">As the review's first event has it.</param>
public sealed record Holding(string Name, string Owner, CustodyState Custody)
{
    private const string Query = """
        select stream, is_head, version, type, bytes from ist.stream_rows where stream = any(?)
        union all select stream, is_head, version, type, bytes from ist.stream_rows where not is_head and stream = any(?) and version = 1
        order by stream, is_head desc, version
        """;

    /// <summary>
    /// By id. A review is left out if those events are damaged: the sound ones alone could bring back a role that was revoked.
    /// </summary>
    public static async Task<Dictionary<string, Holding>> ReadAsync(
        LedgerDatabase database, IReadOnlyCollection<string> reviews, CancellationToken cancellation)
    {
        var streams = await StoredChain.ReadAsync(
            database, new Sql(Query, reviews.Select(Streams.Custody).ToArray(), reviews.Select(Streams.Review).ToArray()), cancellation);
        var holdings = new Dictionary<string, Holding>();
        foreach (var review in reviews)
        {
            if (SoundEvents(streams.GetValueOrDefault(Streams.Custody(review))) is { } custody
                && streams.GetValueOrDefault(Streams.Review(review)) is { } own
                && SoundEvents(own with { Version = 1 }) is [{ Data: ReviewOpened opened } first])
            {
                var state = new StreamHistory<CustodyState>(Streams.Custody(review)).After(custody).State;
                holdings[review] = new Holding(opened.Name, state.OwnerByImport ?? first.Stamp.By.Actor, state);
            }
        }

        return holdings;
    }

    /// <summary>Where a review's stream of custody now ends. It is not checked, so that damage there stops no seal.</summary>
    public static async Task<CustodyHead> HeadAsync(LedgerDatabase database, string review) => (await database.QueryAsync(
        new Sql("select version, sha256(coalesce(bytes, '')) from ist.stream_rows where not is_head and stream = ? "
            + "order by version desc limit 1", Streams.Custody(review)),
        row => new CustodyHead(row.GetInt64(0), new(row.GetFieldValue<byte[]>(1))))).SingleOrDefault(new CustodyHead(0, null));

    public Role? RoleOf(string principal) => principal == Owner ? Role.Steward : Custody.Grants.GetValueOrDefault(principal)?.Role;

    private static List<RecordedEvent>? SoundEvents(StoredChain? stream)
    {
        try
        {
            return stream is null ? [] : ChainCheck.Of(stream) is { Problem: null } sound ? sound.Events : null;
        }
        catch (LedgerException error) when (error.Error == LedgerError.NewerFormat)
        {
            return null;
        }
    }
}
