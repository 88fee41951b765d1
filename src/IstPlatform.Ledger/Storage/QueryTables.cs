using IstPlatform.Ledger.Custody;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Runs;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Steps;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Storage;

/// <summary>The tables that answer queries. They are projections: written with the events, and rebuilt from them alone.</summary>
public static class QueryTables
{
    private const int EventsAtOnce = 10_000;

    /// <summary>Rebuilds every table in one transaction. Writers wait for it.</summary>
    public static Task<(int Reviews, long Events)> RebuildAsync(LedgerDatabase database, CancellationToken cancellation = default) =>
        database.UseAsync(async connection =>
        {
            await using var transaction = await connection.BeginTransactionAsync(cancellation);

            // Every writer takes its lock on the events first, so this cannot deadlock with one.
            await new Sql("select ist.lock_events()").ExecuteAsync(connection, cancellation);
            foreach (var table in (string[])["reviews", "grants", "operations", "results", "unsealed"])
            {
                await new Sql($"delete from ist.{table}") { Seconds = Sql.SecondsForBulk }.ExecuteAsync(connection, cancellation);
            }

            var (reviews, count, after) = (0, 0L, (Stream: "", Version: 0L));
            var seals = new List<(string Review, Digest Heads)>();

            const string Page = """
                select bytes, stream, version from ist.stream_rows where not is_head and (stream, version) > (?, ?)
                order by stream, version limit ?
                """;
            while (await new Sql(Page, after.Stream, after.Version, EventsAtOnce).QueryAsync(
                connection, row => (Event: LedgerReader.ReadEvent(row), Place: (row.GetString(1), row.GetInt64(2))), cancellation)
                is [_, ..] page)
            {
                var events = page.ConvertAll(each => each.Event);
                foreach (var sql in Additions(events))
                {
                    await sql.ExecuteAsync(connection, cancellation);
                }

                seals.AddRange(Seals(events));
                (reviews, count, after) = (reviews + events.Count(each => each.Data is ReviewOpened), count + events.Count, page[^1].Place);
            }

            foreach (var (review, heads) in seals)
            {
                var listed = await LedgerReader.ArtifactsAsync(connection, review, [heads], cancellation);
                await Removal(listed[heads]).ExecuteAsync(connection, cancellation);
            }

            await transaction.CommitAsync(cancellation);
            return (reviews, count);
        }, cancellation);

    /// <summary>What some appends do to the tables. The list of heads of each seal must be among their artifacts.</summary>
    internal static IEnumerable<Sql> Rows(IReadOnlyList<Append> appends)
    {
        var events = appends.SelectMany(append => append.Events).ToList();
        return Additions(events).Concat(Seals(events).Select(seal =>
            Removal(appends.SelectMany(append => append.Artifacts).First(artifact => artifact.Hash == seal.Heads).Open())));
    }

    private static IEnumerable<(string Review, Digest Heads)> Seals(List<RecordedEvent> events) =>
        events.Where(each => each.Data is RevisionSealed && each.Stream == Streams.Review(Streams.ReviewOf(each.Stream)))
            .Select(each => (Streams.ReviewOf(each.Stream), ((RevisionSealed)each.Data).Heads));

    /// <summary>An import comes before the opening of its review, both in its transaction and in the order of streams.</summary>
    private static Sql? RowOf(RecordedEvent recorded, string review) => recorded.Data switch
    {
        // Whatever a bundle holds in its other streams, it grants nothing.
        var data when recorded.Stream != (data is CustodyEvent ? Streams.Custody(review) : Streams.Review(review)) => null,
        ReviewImported imported => new(
            "insert into ist.reviews values (?, ?, ?, true) on conflict (id) do update set imported = true",
            review, imported.Name, imported.Owner),
        ReviewOpened opened => new(
            "insert into ist.reviews values (?, ?, ?, false) on conflict (id) do nothing", review, opened.Name, recorded.Stamp.By.Actor),
        RoleGranted granted => new(
            "insert into ist.grants values (?, ?, ?) on conflict (review, principal) do update set role = excluded.role",
            review, granted.Principal, (int)granted.Role),
        RoleRevoked revoked => new("delete from ist.grants where review = ? and principal = ?", review, revoked.Principal),
        OperationStarted started => new("insert into ist.operations values (?, ?, ?, ?, ?, false)",
            started.Operation, review, new DateTimeOffset(recorded.Stamp.Time), recorded.Stamp.By.Actor, started.Host),
        OperationEnded ended => new("update ist.operations set ended = true where id = ? and review = ?", ended.Operation, review),
        _ => null,
    };

    private static IEnumerable<Sql> Additions(List<RecordedEvent> events)
    {
        var results = new List<(string Review, Digest Key)>();
        var heads = new Dictionary<string, RecordedEvent>();
        foreach (var recorded in events)
        {
            var review = Streams.ReviewOf(recorded.Stream);
            if (RowOf(recorded, review) is { } row)
            {
                yield return row;
            }

            switch (recorded.Data)
            {
                case RunCompleted run:
                    results.Add((review, run.Key));
                    break;
                case StepCompleted step:
                    results.Add((review, step.Key));
                    break;
            }

            // A seal is in its review's own stream, and holds that head as the event before it.
            if (recorded.Stream != Streams.Review(review) && recorded.Stream != Streams.Custody(review))
            {
                heads[recorded.Stream] = recorded;
            }
        }

        if (results.Count > 0)
        {
            yield return new Sql("insert into ist.results select * from unnest(?::text[], ?::text[], ?::bytea[]) on conflict do nothing",
                results.Select(each => ResultId.Of(each.Review, each.Key).Stem).ToArray(),
                results.Select(each => each.Review).ToArray(),
                results.Select(each => each.Key.ToBytes()).ToArray());
        }

        if (heads.Count > 0)
        {
            yield return new Sql("insert into ist.unsealed select * from unnest(?::text[], ?::bigint[], ?::bytea[])",
                heads.Keys.ToArray(),
                heads.Values.Select(each => each.Stamp.Version).ToArray(),
                heads.Values.Select(each => each.Hash.ToBytes()).ToArray());
        }
    }

    private static Sql Removal(byte[] listOfHeads)
    {
        var heads = Canonical.FromBytes<StreamHead[]>(listOfHeads);
        return new Sql(
            "delete from ist.unsealed u using unnest(?::text[], ?::bigint[]) s (stream, "
            + "version) where u.stream = s.stream and u.version <= s.version",
            heads.Select(each => each.Stream).ToArray(), heads.Select(each => each.Version).ToArray());
    }
}
