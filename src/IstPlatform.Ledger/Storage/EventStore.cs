using IstPlatform.Ledger.Events;
using JasperFx;
using JasperFx.Events;
using Marten;
using Marten.Services;
using Npgsql;

namespace IstPlatform.Ledger.Storage;

/// <summary>Events for the end of one stream, and the artifacts that they name.</summary>
public sealed record Append(IReadOnlyList<RecordedEvent> Events, IReadOnlyList<Artifact> Artifacts)
{
    public string Stream => Events[0].Stream;
}

/// <summary>The way in: Marten appends the events, and their artifacts and query rows join the same transaction.</summary>
public sealed class EventStore(LedgerDatabase database) : IDisposable
{
    /// <summary>Building a store takes a noticeable part of a second, so the first use pays and a read never does.</summary>
    private readonly Lazy<DocumentStore> store = new(() => Build(database.Source));

    internal IDocumentStore Marten => store.Value;

    /// <summary>Stores all or nothing. Each append must follow directly on its stream's last event.</summary>
    /// <param name="lockTimeout">How long to wait for another session's lock. Null for the connection's own time-out.</param>
    /// <exception cref="LedgerException">Another writer came first or holds a lock, or the database failed.</exception>
    public Task CommitAsync(IReadOnlyList<Append> appends, TimeSpan? lockTimeout = null) => database.UseAsync(async connection =>
    {
        await using var transaction = await connection.BeginTransactionAsync();
        if (lockTimeout is { } longest)
        {
            await new Sql("select set_config('lock_timeout', ?, true)", $"{(int)longest.TotalMilliseconds}").ExecuteAsync(connection);
        }

        var options = SessionOptions.ForTransaction(transaction);
        options.Timeout = lockTimeout is null ? Sql.SecondsForBulk : connection.CommandTimeout;
        await using var session = store.Value.LightweightSession(options);
        foreach (var append in appends)
        {
            // Marten's expected version is the one after the append.
            var stream = session.Events.Append(
                append.Stream, append.Events[^1].Stamp.Version, [.. append.Events.Select(each => (object)new StoredEvent(each.Bytes))]);
            foreach (var (stored, recorded) in stream.Events.Zip(append.Events))
            {
                stored.EventTypeName = EventFormat.NameOf(recorded.Data);
            }
        }

        foreach (var sql in ArtifactRows(appends).Concat(QueryTables.Rows(appends)))
        {
            session.QueueSqlCommand(sql.Text, sql.Values);
        }

        try
        {
            await session.SaveChangesAsync();
        }
        catch (Exception error)
        {
            throw IsConflict(error)
                ? new LedgerException(LedgerError.Conflict, $"another writer came first to stream {appends[0].Stream}")
                : LedgerDatabase.Failure(error.GetBaseException());
        }

        await transaction.CommitAsync();
        return true;
    });

    /// <summary>Builds the store ahead of the first commit.</summary>
    public void Warm() => store.Value.LightweightSession().Dispose();

    public void Dispose()
    {
        if (store.IsValueCreated)
        {
            store.Value.Dispose();
        }
    }

    internal static Sql Insert(string review, Artifact[] artifacts) => new(
        "insert into ist.artifacts select ?, * from unnest(?::bytea[], ?::integer[], ?::bytea[]) on conflict do nothing",
        review,
        artifacts.Select(each => each.Hash.ToBytes()).ToArray(),
        artifacts.Select(each => each.Size).ToArray(),
        artifacts.Select(each => each.Brotli).ToArray());

    internal static string SchemaScript()
    {
        using var source = NpgsqlDataSource.Create("Host=never-opened.invalid");
        using var store = Build(source);
        return store.Storage.ToDatabaseScript();
    }

    private static DocumentStore Build(NpgsqlDataSource source) => DocumentStore.For(options =>
    {
        options.Connection(source);
        options.DatabaseSchemaName = "ist";
        options.AutoCreateSchemaObjects = AutoCreate.None;
        options.ConfigurePolly(_ => { });
        options.ConfigureWritePolly(_ => { }); // No retry can succeed in a transaction that has failed.
        options.DisableNpgsqlLogging = true;
        options.Events.StreamIdentity = StreamIdentity.AsString;
        options.Events.AddEventType<StoredEvent>();
        options.Events.UseBinarySerializer<StoredEvent>(new ExactBytes());
    });

    private static IEnumerable<Sql> ArtifactRows(IEnumerable<Append> appends) => appends
        .SelectMany(append => append.Artifacts.Select(artifact => (Review: Streams.ReviewOf(append.Stream), Artifact: artifact)))
        .DistinctBy(each => (each.Review, each.Artifact.Hash))
        .GroupBy(each => each.Review, each => each.Artifact)
        .SelectMany(review => review.Chunk(256), (review, artifacts) => Insert(review.Key, artifacts));

    private static bool IsConflict(Exception? error) => error switch
    {
        null => false,
        EventStreamUnexpectedMaxEventIdException or global::Marten.Exceptions.ExistingStreamIdCollisionException => true,
        PostgresException { SqlState: PostgresErrorCodes.UniqueViolation or PostgresErrorCodes.DeadlockDetected or "MT003" } => true,
        AggregateException several => several.InnerExceptions.Any(IsConflict),
        _ => IsConflict(error.InnerException),
    };

    /// <summary>Keeps events out of jsonb, which reorders members and rewrites numbers.</summary>
    private sealed class ExactBytes : JasperFx.Events.IEventBinarySerializer
    {
        public byte[] Serialize(Type type, object data) => ((StoredEvent)data).Bytes;

        public object Deserialize(Type type, byte[] data) => new StoredEvent(data);
    }
}

/// <summary>An event as Marten sees it.</summary>
public sealed record StoredEvent(byte[] Bytes);
