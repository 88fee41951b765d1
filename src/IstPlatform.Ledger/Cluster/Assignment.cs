using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Cluster;

/// <summary>What an operation was asked to do: a tuning, real limits from a year on, or else a run.</summary>
/// <param name="Trials">Empty for the usual ones; <paramref name="Variants"/> likewise.</param>
public sealed record OperationScope(string[] Trials, string[] Variants, TuningGoal? Tuning = null, int? LimitsYear = null);

/// <summary>All that another silo of a cluster needs to go on with an operation.</summary>
/// <param name="Host">The silo that drives it first.</param>
/// <param name="Models">The hash of that silo's release and of the versions of its computations.</param>
/// <param name="Workers">0 for as many as there are.</param>
public sealed record OperationAssigned(string Cluster, long Host, Digest Models, int Workers, OperationScope Scope) : LedgerEvent;

/// <summary>A silo goes on with an operation whose silo was lost, has left, or was cut off from the database.</summary>
public sealed record OperationTakenOver(long From, long To) : LedgerEvent;

/// <summary>Which silo of a cluster drives an operation.</summary>
public sealed record Assignment : IEvolving<Assignment>
{
    /// <summary>Null for an operation that no cluster started.</summary>
    public OperationAssigned? Assigned { get; private init; }

    public long Driver { get; private init; }

    public int Takeovers { get; private init; }

    public static string StreamOf(string review, string operation) => $"{review}/operation/{operation}";

    public static async Task<Assignment> ReadAsync(LedgerReader reader, string review, string operation, CancellationToken cancellation) =>
        (await reader.CatchUpAsync(new StreamHistory<Assignment>(StreamOf(review, operation)), cancellation)).State;

    /// <summary>The operations with an assignment and no end.</summary>
    public static Task<List<(string Review, string Operation)>> ListOpenAsync(LedgerDatabase database, CancellationToken cancellation) =>
        database.QueryAsync(
            new Sql("""
                select o.review, o.id from ist.operations o
                where not o.ended and exists (select from ist.stream_rows s where s.is_head and s.stream = o.review || '/operation/' || o.id)
                order by o.started
                """),
            row => (row.GetString(0), row.GetString(1)), cancellation);

    /// <summary>How many of a caller's operations a living silo drives: the one that started them, or one that took them over.</summary>
    public static async Task<int> CountRunningAsync(LedgerDatabase database, string actor, CancellationToken cancellation)
    {
        // A silo that has died has let go of its lock. An assignment's later events are takeovers.
        var sql = new Sql("""
            select o.review, o.id, not pg_try_advisory_xact_lock_shared(o.host),
              exists (select from ist.stream_rows s where s.is_head and s.stream = o.review || '/operation/' || o.id and s.version > 1)
            from ist.operations o where o.actor = ? and not o.ended
            """, actor);
        var open = await database.QueryAsync(
            sql, row => (Review: row.GetString(0), Id: row.GetString(1), FirstLives: row.GetBoolean(2), Moved: row.GetBoolean(3)),
            cancellation);
        var count = open.Count(each => each.FirstLives && !each.Moved);
        foreach (var moved in open.Where(each => each.Moved))
        {
            var assignment = await ReadAsync(new LedgerReader(database), moved.Review, moved.Id, cancellation);
            count += await LivenessLock.IsAliveAsync(database, assignment.Driver, cancellation) ? 1 : 0;
        }

        return count;
    }

    public LedgerEvent[] Decide(OperationAssigned offered) => Assigned is null ? [offered] : [];

    /// <summary>Of several silos that saw the same state, only the first gets the operation.</summary>
    public LedgerEvent[] Decide(OperationTakenOver offered, int takeoversSeen) =>
        Assigned is not null && Takeovers == takeoversSeen ? [offered] : [];

    public Assignment Evolve(RecordedEvent recorded) => recorded.Data switch
    {
        OperationAssigned assigned => this with { Assigned = assigned, Driver = assigned.Host },
        OperationTakenOver taken => this with { Driver = taken.To, Takeovers = Takeovers + 1 },
        _ => this,
    };
}
