using Npgsql;

namespace IstPlatform.Ledger.Storage;

/// <summary>
/// The time-outs of every connection to a ledger. They keep a process that freezes, or whose machine vanishes, from holding its locks.
/// </summary>
internal static class SessionLimits
{
    /// <summary>How long a connection may be silent in the middle of a transaction.</summary>
    private const string LongestPause = "20s";

    /// <summary>Every connection shares the advisory lock on this key, which tells it from an administrator's session or a dump.</summary>
    private const int Mark = 0x49_53_54_02;

    // They are set by statement, since a pooler refuses most settings in the start-up message.
    private static readonly string Script = $"""
        set idle_in_transaction_session_timeout = '{LongestPause}';
        set lock_timeout = '25s';
        set tcp_keepalives_idle = 10;
        set tcp_keepalives_interval = 5;
        set tcp_keepalives_count = 3;
        set tcp_user_timeout = '25s';
        select pg_advisory_lock_shared({Mark})
        """;

    /// <summary>
    /// Ends each connection of ours that blocks another and whose client has stopped in the middle of a statement, where none of
    /// PostgreSQL's own time-outs applies. Gives the ids of their backends.
    /// </summary>
    public static string EndStalled { get; } = $"""
        with stalled as materialized (
            select pid from pg_stat_activity
            where datname = current_database() and usename = session_user and wait_event in ('ClientRead', 'ClientWrite')
                and xact_start is not null and state_change < now() - interval '{LongestPause}'
                and pid in (select pid from pg_locks where locktype = 'advisory' and classid = 0 and objid = {Mark})
                and pid in (select unnest(pg_blocking_pids(pid)) from pg_stat_activity where wait_event_type = 'Lock'))
        select pid from stalled where pg_terminate_backend(pid)
        """;

    public static void Apply(NpgsqlConnection connection)
    {
        using var command = new NpgsqlCommand(Script, connection);
        command.ExecuteNonQuery();
    }

    public static async Task ApplyAsync(NpgsqlConnection connection)
    {
        await using var command = new NpgsqlCommand(Script, connection);
        await command.ExecuteNonQueryAsync();
    }
}
