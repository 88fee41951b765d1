using Microsoft.Extensions.Logging;
using Npgsql;

namespace IstPlatform.Ledger.Storage;

/// <summary>
/// Shows others that a silo is alive, by holding an advisory lock that PostgreSQL drops the moment its process dies.
/// That is how an operation with no recorded end is known to be interrupted rather than running.
/// </summary>
/// <remarks>
/// Its connection carries a heartbeat. By that the silo notices a database that has gone silent, and PostgreSQL 14 or later notices a
/// silo that has frozen. Each beat also ends the stalled connections of other processes.
/// </remarks>
public sealed partial class LivenessLock : IAsyncDisposable
{
    private const int SecondsToAnswer = 10;
    private const long LeastHost = 1L << 32, BeyondHosts = 1L << 53;
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(1);

    private readonly ILogger logger;
    private readonly CancellationTokenSource stopping = new();
    private readonly TaskCompletionSource held = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task holding;

    public LivenessLock(LedgerDatabase database, ILogger<LivenessLock> logger)
    {
        this.logger = logger;
        holding = Task.Run(() => HoldAsync(database));
    }

    /// <summary>Below 2^53, so that every reader of JSON keeps it exactly.</summary>
    public long Host { get; } = Random.Shared.NextInt64(LeastHost, BeyondHosts);

    /// <summary>Ends when the first try to take the lock has.</summary>
    public Task Announced => held.Task;

    public static async Task<bool> IsAliveAsync(LedgerDatabase database, long host, CancellationToken cancellation = default) =>
        !(await database.QueryAsync(new Sql("select pg_try_advisory_xact_lock_shared(?)", host),
            row => row.GetBoolean(0), cancellation))[0];

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await holding.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.Dispose();
    }

    /// <summary>
    /// Tables must not be upgraded under a silo that works alone, which would go on writing as its own release does. It is on no roster,
    /// but in every release it holds this lock.
    /// </summary>
    internal static async Task RequireNoHolderAsync(NpgsqlConnection connection)
    {
        // PostgreSQL shows the upper half of a 64-bit key as classid.
        var holders = new Sql($"""
            select pid from pg_locks
            where locktype = 'advisory' and mode = 'ExclusiveLock' and granted and objsubid = 1
                and classid >= {LeastHost >> 32} and classid < {BeyondHosts >> 32}
                and database = (select oid from pg_database where datname = current_database())
            """);
        if (await holders.QueryAsync(connection, row => row.GetInt32(0)) is [var backend, ..])
        {
            throw new LedgerException(LedgerError.NotAllowed, "a server or command of an earlier release is running on this database "
                + $"(its PostgreSQL backend is {backend}), so release {Release.Version} will not upgrade the tables. To change the "
                + "release: wait until the old `ist runs` shows no running operation, stop the old server, back up the database, "
                + "and start the new one");
        }
    }

    private async Task HoldAsync(LedgerDatabase database)
    {
        System.Diagnostics.Activity.Current = null;
        for (var wasHeld = true; ; await Task.Delay(Beat, stopping.Token))
        {
            try
            {
                // The lock goes when the connection does: when it breaks, or when the server closes its pool.
                await database.UseAsync<bool>(async connection =>
                {
                    await new Sql("select pg_advisory_lock(?)", Host).ExecuteAsync(connection, stopping.Token);
                    await new Sql("select set_config(name, '30s', false) from pg_settings where name = 'idle_session_timeout'")
                        .ExecuteAsync(connection, stopping.Token);
                    held.TrySetResult();
                    for (wasHeld = true; ; await Task.Delay(Beat, stopping.Token))
                    {
                        await BeatAsync(connection);
                    }
                }, stopping.Token);
            }
            catch (LedgerException error)
            {
                if (wasHeld)
                {
                    LogLost(error.Message);
                }

                wasHeld = false;
                held.TrySetResult();
            }
        }
    }

    private async Task BeatAsync(NpgsqlConnection connection)
    {
        try
        {
            var sql = new Sql(SessionLimits.EndStalled) { Seconds = SecondsToAnswer };
            (await sql.QueryAsync(connection, row => row.GetInt32(0), stopping.Token)).ForEach(LogEnded);
        }
        catch (PostgresException error) when (connection.State == System.Data.ConnectionState.Open)
        {
            LogBeatFailed(error.MessageText); // The connection must not go back to the pool with the lock.
        }
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "This silo has lost its connection, and will keep trying: {Error}")]
    private partial void LogLost(string error);

    [LoggerMessage(Level = LogLevel.Warning, Message = "Ended backend {Backend}, whose client had stalled while it held locks")]
    private partial void LogEnded(int backend);

    [LoggerMessage(Level = LogLevel.Warning, Message = "The search for stalled connections failed: {Error}")]
    private partial void LogBeatFailed(string error);
}
