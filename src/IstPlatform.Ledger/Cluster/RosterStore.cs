using IstPlatform.Ledger.Storage;
using JasperFx;
using Marten;
using Marten.Services;
using Npgsql;

namespace IstPlatform.Ledger.Cluster;

/// <summary>
/// Reads and changes the <see cref="Roster"/>. Its schema is made by the first silo that joins, and a backup leaves it out.
/// </summary>
/// <remarks>Every method throws a <see cref="LedgerException"/> if the database fails.</remarks>
public sealed class RosterStore(LedgerDatabase database) : IDisposable
{
    private const string Schema = "ist_cluster";
    private const long RosterLock = 0x49_53_54_01;

    private readonly DocumentStore store = DocumentStore.For(options =>
    {
        options.Connection(database.Source);
        options.DatabaseSchemaName = Schema;
        options.AutoCreateSchemaObjects = AutoCreate.None;
        options.DisableNpgsqlLogging = true;
        options.CommandTimeout = 30;
        options.ConfigurePolly(_ => { });
        options.ConfigureWritePolly(_ => { }); // No retry can succeed in a transaction that has failed.
        options.RegisterDocumentType<Roster>();
    });

    /// <summary>The roster, which is made if there is none.</summary>
    public Task<Roster> OpenAsync(Func<Roster> create) => InTransactionAsync(exclusive: true, async (session, connection) =>
    {
        if (!await ExistsAsync(connection))
        {
            await using var script = new NpgsqlCommand(store.Storage.ToDatabaseScript(), connection);
            await script.ExecuteNonQueryAsync();
        }

        return await session.LoadAsync<Roster>(Roster.OnlyId) ?? await SaveAsync(session, create());
    });

    public Task<Roster> ReadAsync() => InTransactionAsync(exclusive: false, (session, _) => LoadAsync(session));

    /// <summary>
    /// Changes are made one at a time, each on the latest roster. Gives false where <paramref name="change"/> gives null.
    /// </summary>
    public Task<bool> ChangeAsync(Func<Roster, Roster?> change) => InTransactionAsync(exclusive: true, async (session, _) =>
        change(await LoadAsync(session)) is { } changed && await SaveAsync(session, changed) is not null);

    public void Dispose() => store.Dispose();

    /// <summary>Tables must not be upgraded under the silos of an earlier release, none of which could then start again.</summary>
    internal static async Task RequireNoSiloAsync(NpgsqlConnection connection)
    {
        var living = new Sql($"""
            select coalesce(m ->> 'Release', '0.1.0'), m ->> 'Address'
            from {Schema}.mt_doc_roster, jsonb_array_elements(data -> 'Members') m
            where not pg_try_advisory_xact_lock_shared((m ->> 'Host')::bigint)
            """);
        if (await ExistsAsync(connection)
            && await living.QueryAsync(connection, row => (Release: row.GetString(0), Address: row.GetString(1))) is [var silo, ..])
        {
            throw Roster.OtherRelease(silo.Release, silo.Address, Release.Version);
        }
    }

    private static async Task<bool> ExistsAsync(NpgsqlConnection connection) =>
        await new Sql("select 1 from pg_tables where schemaname = ?", Schema).QueryAsync(connection, _ => 0) is [_, ..];

    private static async Task<Roster> LoadAsync(IDocumentSession session) => await session.LoadAsync<Roster>(Roster.OnlyId)
        ?? throw new LedgerException(LedgerError.Unavailable, "the cluster's roster has been removed; restart the silos");

    private static async Task<Roster> SaveAsync(IDocumentSession session, Roster roster)
    {
        session.Store(roster);
        await session.SaveChangesAsync();
        return roster;
    }

    private Task<T> InTransactionAsync<T>(bool exclusive, Func<IDocumentSession, NpgsqlConnection, Task<T>> use) =>
        database.UseAsync(async connection =>
        {
            await using var transaction = await connection.BeginTransactionAsync();
            if (exclusive)
            {
                await new Sql("select pg_advisory_xact_lock(?)", RosterLock).ExecuteAsync(connection);
            }

            try
            {
                await using var session = store.LightweightSession(SessionOptions.ForTransaction(transaction));
                var result = await use(session, connection);
                await transaction.CommitAsync();
                return result;
            }
            catch (Marten.Exceptions.MartenException error)
            {
                throw LedgerDatabase.Failure(error.GetBaseException());
            }
        });
}
