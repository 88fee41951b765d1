using System.Data.Common;
using System.Diagnostics;
using Npgsql;

namespace IstPlatform.Ledger.Storage;

/// <summary>Connections to a ledger's database, whose tables are made on first use. Opening one does not load Marten.</summary>
public sealed class LedgerDatabase : IAsyncDisposable
{
    private const int SchemaVersion = 1;
    private const long SchemaLock = 0x49_53_54_00; // "IST"

    private static readonly Lazy<string> Script = new(() => string.Join('\n', OurScripts().Prepend(EventStore.SchemaScript())));

    private readonly Lock gate = new();
    private readonly Task reachable;
    private Task? ready;

    /// <param name="reachable">Ends when a database that is still starting takes connections.</param>
    /// <exception cref="LedgerException">The connection string cannot be read.</exception>
    public LedgerDatabase(string connectionString, Task? reachable = null)
    {
        this.reachable = reachable ?? Task.CompletedTask;
        try
        {
            var builder = new NpgsqlDataSourceBuilder(connectionString);
            var given = new DbConnectionStringBuilder { ConnectionString = builder.ConnectionString };
            (string Name, object Value)[] defaults =
            [
                ("No Reset On Close", true), ("Max Auto Prepare", 64), ("Auto Prepare Min Usages", 2), ("Maximum Pool Size", 10),
                ("Command Timeout", 120), ("Timeout", 60), ("GSS Encryption Mode", "Disable"),
            ];
            foreach (var (name, value) in defaults.Where(each => !given.ContainsKey(each.Name)))
            {
                builder.ConnectionStringBuilder[name] = value;
            }

            // Polling belongs to no request, and would fill a collector with traces of one span.
            Source = builder.ConfigureTypeLoading(types => types.EnableTypeLoading(false)).ConfigureTracing(tracing => tracing
                .ConfigureCommandFilter(_ => Activity.Current is not null).ConfigureBatchFilter(_ => Activity.Current is not null)
                .EnablePhysicalOpenTracing(false)).Build();
        }
        catch (ArgumentException error)
        {
            throw LedgerException.Invalid("database", $"the connection string cannot be read: {error.Message}");
        }
    }

    internal NpgsqlDataSource Source { get; }

    /// <summary>Checks the version of the tables, or makes them. After one success it costs nothing.</summary>
    /// <exception cref="LedgerException">The database does not answer, or a later release made it.</exception>
    public Task PrepareAsync()
    {
        lock (gate)
        {
            return ready is { IsFaulted: false } ? ready : ready = Task.Run(async () =>
            {
                await reachable;
                await ConnectAsync(PrepareAsync, CancellationToken.None);
            });
        }
    }

    /// <summary>Starts, in the background, the part of making a ledger's tables that needs no database.</summary>
    public static void ExpectNew() => _ = Task.Run(() => Script.Value);

    /// <summary>Lends a connection.</summary>
    /// <exception cref="LedgerException">The database failed.</exception>
    public async Task<T> UseAsync<T>(Func<NpgsqlConnection, Task<T>> use, CancellationToken cancellation = default)
    {
        await PrepareAsync().ConfigureAwait(false);
        return await ConnectAsync(use, cancellation).ConfigureAwait(false);
    }

    public Task<List<T>> QueryAsync<T>(Sql sql, Func<NpgsqlDataReader, T> read, CancellationToken cancellation = default) =>
        UseAsync(connection => sql.QueryAsync(connection, read, cancellation), cancellation);

    public Task ExecuteAsync(Sql sql, CancellationToken cancellation = default) => QueryAsync(sql, _ => 0, cancellation);

    public ValueTask DisposeAsync() => Source.DisposeAsync();

    internal static LedgerException Failure(Exception error) => new(LedgerError.Unavailable, $"the database failed: {error.Message}");

    /// <summary>Schema.sql, then the scripts of the features that have tables of their own.</summary>
    private static IEnumerable<string> OurScripts()
    {
        var assembly = typeof(LedgerDatabase).Assembly;
        foreach (var name in assembly.GetManifestResourceNames().Order(StringComparer.Ordinal).OrderBy(name => name != "Schema.sql"))
        {
            using var script = new StreamReader(assembly.GetManifestResourceStream(name)!);
            yield return script.ReadToEnd();
        }
    }

    private static async Task<int?> VersionAsync(NpgsqlConnection connection) =>
        await new Sql("select 1 from pg_tables where schemaname = 'ist' and tablename = 'schema_version'")
            .QueryAsync(connection, _ => 0) is []
            ? null
            : (await new Sql("select max(version) from ist.schema_version").QueryAsync(connection, row => row.GetInt32(0)))[0];

    private async Task<T> ConnectAsync<T>(Func<NpgsqlConnection, Task<T>> use, CancellationToken cancellation)
    {
        try
        {
            await using var connection = await Source.OpenConnectionAsync(cancellation).ConfigureAwait(false);
            return await use(connection).ConfigureAwait(false);
        }
        catch (Exception error) when (error is NpgsqlException or System.Net.Sockets.SocketException or TimeoutException)
        {
            throw Failure(error);
        }
    }

    private static async Task<int> PrepareAsync(NpgsqlConnection connection)
    {
        var version = await VersionAsync(connection) ?? await CreateAsync(connection);
        return version <= SchemaVersion ? version : throw LedgerException.Newer("the database", version, SchemaVersion);
    }

    /// <summary>In one transaction under a lock, so that neither a crash nor a second process can leave half a schema.</summary>
    private static async Task<int> CreateAsync(NpgsqlConnection connection)
    {
        await using var transaction = await connection.BeginTransactionAsync();
        await new Sql("select pg_advisory_xact_lock(?)", SchemaLock).ExecuteAsync(connection);
        if (await VersionAsync(connection) is { } made)
        {
            return made;
        }

        await using var create = new NpgsqlCommand(Script.Value, connection);
        await create.ExecuteNonQueryAsync();
        await transaction.CommitAsync();
        return SchemaVersion;
    }
}
