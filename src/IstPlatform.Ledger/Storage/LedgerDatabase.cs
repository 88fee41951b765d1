using System.Data.Common;
using System.Diagnostics;
using Npgsql;

namespace IstPlatform.Ledger.Storage;

/// <summary>Connections to a ledger's database, whose tables are made or upgraded on first use.</summary>
public sealed class LedgerDatabase : IAsyncDisposable
{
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
                ("Max Auto Prepare", 64), ("Auto Prepare Min Usages", 2), ("Maximum Pool Size", 10), ("Keepalive", 15),
                ("Command Timeout", 30), ("Timeout", 30), ("GSS Encryption Mode", "Disable"),
            ];
            foreach (var (name, value) in defaults.Where(each => !given.ContainsKey(each.Name)))
            {
                builder.ConnectionStringBuilder[name] = value;
            }

            // A reset would undo the session's limits.
            builder.ConnectionStringBuilder.NoResetOnClose = true;
            builder.UsePhysicalConnectionInitializer(SessionLimits.Apply, SessionLimits.ApplyAsync);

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

    /// <summary>Makes the tables, or brings them up to date. After one success it costs nothing.</summary>
    /// <exception cref="LedgerException">The database does not answer, cannot be upgraded, or was made by a later release.</exception>
    public Task PrepareAsync()
    {
        lock (gate)
        {
            return ready is { IsFaulted: false } ? ready : ready = Task.Run(async () =>
            {
                await reachable;
                await ConnectAsync(connection => Migrations.ApplyAsync(connection, Migrations.All), CancellationToken.None);
            });
        }
    }

    /// <summary>Starts, in the background, the part of making a ledger's tables that needs no database.</summary>
    public static void ExpectNew() => _ = Task.Run(() => Migrations.MartenScript.Value);

    /// <summary>Connects once, and changes nothing.</summary>
    /// <exception cref="LedgerException">The database cannot be reached.</exception>
    public Task ProbeAsync(CancellationToken cancellation) => ConnectAsync(_ => Task.FromResult(0), cancellation);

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

    internal static LedgerException Failure(Exception error) => error switch
    {
        PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable } =>
            new(LedgerError.Unavailable, "another session of the database holds a lock that is needed") { IsBlocked = true },
        PostgresException refusal when LacksRights(error) => new(LedgerError.Unavailable,
            $"the database does not let this role do that ({refusal.MessageText}); connect as the role that owns it"),
        _ when error.GetBaseException() is TimeoutException =>
            new(LedgerError.Unavailable, $"the database did not answer in time: {error.Message}"),
        _ => new(LedgerError.Unavailable, $"the database failed: {error.Message}"),
    };

    /// <summary>Whether the role may only read, or not even that, or the server is a read-only standby.</summary>
    internal static bool LacksRights(Exception error) =>
        error is PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege or PostgresErrorCodes.ReadOnlySqlTransaction };

    private async Task<T> ConnectAsync<T>(Func<NpgsqlConnection, Task<T>> use, CancellationToken cancellation)
    {
        try
        {
            await using var connection = await Source.OpenConnectionAsync(cancellation).ConfigureAwait(false);
            return await use(connection).ConfigureAwait(false);
        }
        catch (Exception error) when (error is NpgsqlException or System.Net.Sockets.SocketException or TimeoutException)
        {
            // Whatever has silenced one connection has probably silenced the idle ones, each of which would cost another time-out.
            if (error.GetBaseException() is TimeoutException)
            {
                Source.Clear();
            }

            throw Failure(error);
        }
    }
}
