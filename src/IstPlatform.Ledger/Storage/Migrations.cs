using System.Globalization;
using IstPlatform.Ledger.Cluster;
using Npgsql;

namespace IstPlatform.Ledger.Storage;

/// <summary>One step from a version of the ledger's tables to the next.</summary>
internal sealed record Migration(int Version, Func<string> Script);

/// <summary>Makes a ledger's tables, or brings those of an earlier release up to date. The same steps do both.</summary>
/// <remarks>
/// To change the tables, add a file with the next number to the folder Migrations. Never edit a step that has been released.
/// The first step begins with the script of the Marten that we are built with. So a step that follows a change in Marten's schema
/// must do nothing where that change is there already, as <c>add column if not exists</c> does.
/// </remarks>
internal static class Migrations
{
    private const long SchemaLock = 0x49_53_54_00; // "IST"

    /// <summary>Slow to work out, and needed only for a new database.</summary>
    public static Lazy<string> MartenScript { get; } = new(EventStore.SchemaScript);

    public static IReadOnlyList<Migration> All { get; } =
    [
        .. typeof(Migrations).Assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(".sql", StringComparison.Ordinal)).Select(Embedded).OrderBy(step => step.Version),
    ];

    /// <summary>
    /// Applies the steps that the database lacks. They run in one transaction under a lock, so that neither a failure, a crash nor a
    /// second process can leave half a schema. A database that is up to date is only read.
    /// </summary>
    /// <returns>The version that the tables now have.</returns>
    /// <exception cref="LedgerException">A later release made the database, this role may not change it, or a step failed.</exception>
    public static async Task<int> ApplyAsync(NpgsqlConnection connection, IReadOnlyList<Migration> steps)
    {
        var latest = steps[^1].Version;
        if (await VersionAsync(connection, latest) == latest)
        {
            return latest;
        }

        await using var transaction = await connection.BeginTransactionAsync();
        await RunAsync(connection, $"""
            set local lock_timeout = 0;
            set local idle_in_transaction_session_timeout = '60s';
            select pg_advisory_xact_lock({SchemaLock})
            """);
        var found = await VersionAsync(connection, latest);
        try
        {
            if (found > 0 && found < latest)
            {
                await RosterStore.RequireNoSiloAsync(connection);
                await LivenessLock.RequireNoHolderAsync(connection);
            }

            // If an administrator opens the database first, the new tables must still belong to the owner of the old ones.
            await RunAsync(connection, """
                select set_config('role', tableowner, true) from pg_tables
                where schemaname = 'ist' and tablename = 'schema_version' and pg_has_role(tableowner, 'member')
                """);
            foreach (var step in steps.Where(step => step.Version > found))
            {
                await RunAsync(connection, step.Script());
                await new Sql("insert into ist.schema_version values (?)", step.Version).ExecuteAsync(connection);
            }
        }
        catch (PostgresException error) when (!error.IsTransient)
        {
            throw Refusal(error, connection.UserName, found, latest);
        }

        await transaction.CommitAsync();
        return latest;
    }

    private static LedgerException Refusal(PostgresException error, string? role, int found, int latest)
    {
        var need = found == 0
            ? "the database has no ledger yet"
            : $"the database has format {found}, which release {Release.Version} must first upgrade to format {latest}";
        return LedgerDatabase.LacksRights(error)
            ? new(LedgerError.NotAllowed, $"{need}, and the role {role} may not change it ({error.MessageText}); "
                + "run any ist command on it once as the role that owns it")
            : new(LedgerError.Unavailable, $"{need}, and a step failed ({error.MessageText}); nothing was changed");
    }

    private static Migration Embedded(string name)
    {
        var version = int.Parse(name.Split('-')[0], CultureInfo.InvariantCulture);
        return new Migration(version, () =>
        {
            using var script = new StreamReader(typeof(Migrations).Assembly.GetManifestResourceStream(name)!);
            return version == 1 ? $"{MartenScript.Value}\n{script.ReadToEnd()}" : script.ReadToEnd();
        });
    }

    /// <summary>0 for a database with no ledger.</summary>
    private static async Task<int> VersionAsync(NpgsqlConnection connection, int latest)
    {
        var version = await new Sql("select 1 from pg_tables where schemaname = 'ist' and tablename = 'schema_version'")
            .QueryAsync(connection, _ => 0) is []
            ? 0
            : (await new Sql("select max(version) from ist.schema_version").QueryAsync(connection, row => row.GetInt32(0)))[0];
        return version <= latest ? version : throw LedgerException.Newer("the database", version, latest);
    }

    /// <summary>With no time limit, because a step takes as long as the ledger's size demands.</summary>
    private static async Task RunAsync(NpgsqlConnection connection, string script)
    {
        await using var command = new NpgsqlCommand(script, connection) { CommandTimeout = 0 };
        await command.ExecuteNonQueryAsync();
    }
}
