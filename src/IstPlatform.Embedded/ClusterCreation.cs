using IstPlatform.Ledger;
using Npgsql;

namespace IstPlatform.Embedded;

/// <summary>Makes a cluster whole or not at all: under a passing name, which is changed once every file is on disk.</summary>
internal static class ClusterCreation
{
    private const string Unfinished = "postgres.unfinished-";

    public static async Task CreateAsync(DataFolder folder, PostgresInstallation installation, bool durable, bool loopback)
    {
        var account = ServerAccount.ForNewCluster();
        var draft = Path.Combine(folder.Path, Unfinished + Guid.NewGuid().ToString("N"));
        PrivateFiles.CreateFolder(draft);

        // initdb wants an empty folder, and reads a password only from a file that its user can reach.
        var (password, handover) = loopback ? (Loopback.NewPassword(), SocketFolder.Create(folder, "new")) : (null, null);
        try
        {
            string[] access = ["--auth-local=trust", "--auth-host=reject"];
            if (handover is not null)
            {
                access = ["--auth=scram-sha-256", "--pwfile", Loopback.WritePassword(handover, password!)];
                account.Give(handover);
            }

            account.Give(draft);
            string[] command =
            [
                installation.PathOf("initdb"), "--username", EmbeddedPostgres.User, .. access, "--encoding=UTF8", "--locale=C",
                "--wal-segsize=1", // A stopped server keeps at least one segment of its log, which is otherwise 16 MB.
                .. durable ? Array.Empty<string>() : ["--no-sync"],
            ];
            using var initdb = account.Start(draft, """exec "$@" """, command);
            var errors = (await Task.WhenAll(initdb.StandardError.ReadToEndAsync(), initdb.StandardOutput.ReadToEndAsync()))[0];
            await initdb.WaitForExitAsync();
            if (initdb.ExitCode != 0)
            {
                throw new EmbeddedDatabaseException(
                    $"Cannot create a database in '{folder.Path}': initdb ended with code {initdb.ExitCode}.\n{errors}".TrimEnd()
                    + account.Advice(errors));
            }

            if (password is not null)
            {
                account.Give(Loopback.WritePassword(draft, password));
                Posix.SyncFolder(draft);
            }

            Directory.Move(draft, folder.Cluster);
            Posix.SyncFolder(folder.Path);
        }
        finally
        {
            RemoveUnfinished(folder);
            if (handover is not null)
            {
                SocketFolder.Remove(handover);
            }
        }
    }

    /// <summary>The two templates of databases are 15 MB, and a data folder never gets a second database.</summary>
    public static async Task DropTemplatesAsync(string connectionString)
    {
        await using var source = new NpgsqlSlimDataSourceBuilder(EmbeddedPostgres.ForUpkeep(connectionString))
            .ConfigureTypeLoading(types => types.EnableTypeLoading(false)).Build();
        foreach (var sql in new[] { "update pg_database set datistemplate = false", "drop database template0", "drop database template1" })
        {
            await using var command = source.CreateCommand(sql);
            await command.ExecuteNonQueryAsync();
        }
    }

    /// <summary>Git, object stores and some archivers leave out empty folders, and PostgreSQL does not start without these.</summary>
    public static void RestoreEmptyFolders(string cluster, ServerAccount account)
    {
        string[] mayBeEmpty =
        [
            "pg_commit_ts", "pg_dynshmem", "pg_logical", "pg_logical/mappings", "pg_logical/snapshots", "pg_notify", "pg_replslot",
            "pg_serial", "pg_snapshots", "pg_stat", "pg_stat_tmp", "pg_tblspc", "pg_twophase",
        ];
        foreach (var lost in mayBeEmpty.Select(name => Path.Combine(cluster, name)).Where(path => !Directory.Exists(path)))
        {
            PrivateFiles.CreateFolder(lost);
            account.Give(lost);
        }
    }

    public static void RemoveUnfinished(DataFolder folder)
    {
        foreach (var draft in Directory.GetDirectories(folder.Path, Unfinished + "*"))
        {
            try
            {
                Directory.Delete(draft, recursive: true);
            }
            catch (IOException)
            {
                // The initdb of a killed owner is still writing there. The next start removes it.
            }
        }
    }
}
