using System.Runtime.CompilerServices;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;
using Npgsql;

namespace IstPlatform.Ledger.Storage;

/// <summary>Reads events and artifacts with plain SQL, checking chains and hashes as it goes.</summary>
public sealed class LedgerReader(LedgerDatabase database)
{
    internal LedgerDatabase Database => database;

    public async Task<StreamHistory<TState>> CatchUpAsync<TState>(StreamHistory<TState> history, CancellationToken cancellation = default)
        where TState : IEvolving<TState>, new() => history.After(await database.QueryAsync(
            new Sql("select bytes from ist.stream_rows where not is_head and stream = ? and version > ? order by version",
                history.Stream, history.Version),
            ReadEvent, cancellation));

    /// <summary>The events of many streams, each in order, in one query.</summary>
    public async Task<ILookup<string, RecordedEvent>> EventsAsync(string[] streams, CancellationToken cancellation = default) =>
        (await database.QueryAsync(
            new Sql("select bytes, stream from ist.stream_rows where not is_head and stream = any(?) order by stream, version", [streams]),
            row => (Event: ReadEvent(row), Stream: row.GetString(1)), cancellation)).ToLookup(each => each.Stream, each => each.Event);

    /// <summary>The events of a range of streams, in order, with only one page of them in memory.</summary>
    public async IAsyncEnumerable<RecordedEvent> ScanAsync(
        (string From, string To) streams, int pageSize, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        const string Page = """
            select bytes, stream, version from ist.stream_rows
            where not is_head and (stream, version) > (?, ?) and stream < ? order by stream, version limit ?
            """;
        var after = (Stream: streams.From, Version: 0L);
        while (await database.QueryAsync(new Sql(Page, after.Stream, after.Version, streams.To, pageSize),
            row => (Event: ReadEvent(row), Place: (row.GetString(1), row.GetInt64(2))), cancellation) is [.., var last] page)
        {
            after = last.Place;
            foreach (var row in page)
            {
                yield return row.Event;
            }
        }
    }

    /// <summary>The heads of the review's other streams that no seal covers yet, in the order of their ids.</summary>
    public Task<List<StreamHead>> UnsealedAsync(string review, CancellationToken cancellation = default) => database.QueryAsync(
        new Sql("select distinct on (stream) stream, version, "
            + "head from ist.unsealed where stream >= ? and stream < ? order by stream, version desc",
            Streams.Range(review).From, Streams.Range(review).To),
        row => new StreamHead(row.GetString(0), row.GetInt64(1), new Digest(row.GetFieldValue<byte[]>(2))), cancellation);

    public async Task<byte[]> ArtifactAsync(string review, Digest hash, CancellationToken cancellation = default) =>
        (await ArtifactsAsync(review, [hash], cancellation))[hash];

    /// <summary>The plain bytes of many artifacts, in one query.</summary>
    /// <exception cref="LedgerException">One is missing or altered.</exception>
    public Task<Dictionary<Digest, byte[]>> ArtifactsAsync(
        string review, IEnumerable<Digest> hashes, CancellationToken cancellation = default) =>
        hashes.ToHashSet() is { Count: > 0 } wanted
            ? database.UseAsync(connection => ArtifactsAsync(connection, review, wanted, cancellation), cancellation)
            : Task.FromResult(new Dictionary<Digest, byte[]>());

    internal static RecordedEvent ReadEvent(NpgsqlDataReader row) =>
        RecordedEvent.Parse(row.IsDBNull(0) ? [] : row.GetFieldValue<byte[]>(0));

    internal static async Task<Dictionary<Digest, byte[]>> ArtifactsAsync(
        NpgsqlConnection connection, string review, HashSet<Digest> wanted, CancellationToken cancellation)
    {
        var sql = new Sql("select hash, size, brotli from ist.artifacts where review = ? and hash = any(?)",
            review, wanted.Select(hash => hash.ToBytes()).ToArray());
        var found = (await sql.QueryAsync(connection,
            row => new Artifact(new Digest(row.GetFieldValue<byte[]>(0)), row.GetInt32(1), row.GetFieldValue<byte[]>(2)), cancellation))
            .ToDictionary(artifact => artifact.Hash, artifact => artifact.Open());
        return found.Count == wanted.Count
            ? found
            : throw new LedgerException(LedgerError.Damaged, $"artifact {wanted.First(hash => !found.ContainsKey(hash))} is missing");
    }
}
