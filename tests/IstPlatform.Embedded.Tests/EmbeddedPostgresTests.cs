using System.Diagnostics;
using System.Runtime.Versioning;
using Npgsql;

namespace IstPlatform.Embedded.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class EmbeddedPostgresTests : IDisposable
{
    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private readonly TemporaryFolder scratch = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_cluster_below_a_closed_folder_with_a_long_odd_path_is_durable_private_and_keeps_its_data()
    {
        using var folder = DataFolder.TryOwn(scratch[$"Bryde's \"whales\" $HOME é/{new string('x', 150)}/data"])!;
        string sockets;
        int processId;
        await using (var postgres = await StartAsync(folder))
        {
            (sockets, processId) = (new NpgsqlConnectionStringBuilder(postgres.ConnectionString).Host!, postgres.ProcessId);
            Assert.Equal("on", await QueryAsync(postgres, "show fsync"));
            Assert.Equal("on", await QueryAsync(postgres, "show synchronous_commit"));
            Assert.Equal(1L, await QueryAsync(postgres, "select count(*) from pg_database"));
            Assert.Equal("", await QueryAsync(postgres, "show listen_addresses"));
            Assert.Equal(Private, File.GetUnixFileMode(sockets));
            Assert.Equal(Private, File.GetUnixFileMode(scratch.Path));
            await QueryAsync(postgres, "create table kept as select 'minke' as name");
        }

        Assert.False(Directory.Exists(sockets));
        Assert.False(File.Exists(Path.Combine(folder.Path, "postgres", "postmaster.pid")), $"Server {processId} did not stop cleanly.");
        await using var again = await StartAsync(folder);
        Assert.Equal("minke", await QueryAsync(again, "select name from kept"));
    }

    [Fact]
    public async Task A_path_that_PostgreSQL_would_cut_off_is_refused_by_that_cause_unless_it_can_be_avoided()
    {
        using var folder = DataFolder.TryOwn(scratch[string.Join('/', Enumerable.Repeat(new string('x', 200), 6))])!;
        if (Environment.IsPrivilegedProcess && OperatingSystem.IsLinux())
        {
            await using var postgres = await StartAsync(folder);
            Assert.Equal(1, await QueryAsync(postgres, "select 1"));
        }
        else
        {
            Assert.Contains("path is too long", (await Assert.ThrowsAsync<EmbeddedDatabaseException>(() => StartAsync(folder))).Message);
        }
    }

    [Fact]
    public async Task A_new_cluster_is_served_at_the_address_that_was_given_before_it_was_made()
    {
        using var folder = DataFolder.TryOwn(scratch["data"])!;
        await using var postgres = await EmbeddedPostgres.BeginAsync(folder, Cancellation);
        var promised = postgres.ConnectionString;
        await postgres.Ready;
        Assert.Equal(promised, postgres.ConnectionString);
        Assert.Equal("on", await QueryAsync(postgres, "show fsync"));
    }

    [Fact]
    public async Task Giving_up_a_cluster_that_is_being_made_leaves_no_server_and_no_socket()
    {
        using var folder = DataFolder.TryOwn(scratch["data"])!;
        var postgres = await EmbeddedPostgres.BeginAsync(folder, Cancellation);
        var sockets = new NpgsqlConnectionStringBuilder(postgres.ConnectionString).Host!;
        await postgres.DisposeAsync();
        Assert.True(postgres.Ready.IsCompleted);
        Assert.False(Directory.Exists(sockets));
        Assert.False(File.Exists(Path.Combine(folder.Path, "postgres", "postmaster.pid")));
    }

    /// <summary>A standby with nothing to follow recovers for ever.</summary>
    [Fact]
    public async Task Giving_up_a_server_that_is_recovering_stops_it_and_does_not_wait_until_it_is_ready()
    {
        using var folder = DataFolder.TryOwn(scratch["data"])!;
        await ClusterCreation.CreateAsync(folder, PostgresInstallation.Find(null), durable: false, loopback: false);
        File.WriteAllText(Path.Combine(folder.Cluster, "standby.signal"), "");
        File.AppendAllText(Path.Combine(folder.Cluster, "postgresql.conf"), "hot_standby = off\n");
        var postgres = await EmbeddedPostgres.BeginAsync(folder, Cancellation);
        while (Postmaster.Find(folder)?.Status != "standby" && !postgres.Ready.IsCompleted)
        {
            await Task.Delay(10, Cancellation);
        }

        await postgres.DisposeAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1), Cancellation);

        Assert.True(postgres.Ready.IsCanceled);
        Assert.Null(Postmaster.Find(folder));
    }

    [Fact]
    public void A_folder_has_one_owner_at_a_time_by_whatever_path()
    {
        using (var first = DataFolder.TryOwn(scratch["data"]))
        {
            Directory.CreateSymbolicLink(scratch["link"], scratch["data"]);
            Assert.NotNull(first);
            Assert.Null(DataFolder.TryOwn(scratch["link"]));
        }

        using var second = DataFolder.TryOwn(scratch["link"]);
        Assert.NotNull(second);
    }

    [Fact]
    public void A_file_is_refused_as_a_data_folder()
    {
        File.WriteAllText(scratch["data"], "");
        Assert.Contains("as the data folder", Assert.Throws<EmbeddedDatabaseException>(() => DataFolder.TryOwn(scratch["data"])).Message);
    }

    [Fact]
    public async Task A_killed_server_comes_back_at_the_same_address_with_what_was_committed()
    {
        using var folder = DataFolder.TryOwn(scratch.Path)!;
        await using var postgres = await StartAsync(folder);
        await QueryAsync(postgres, "create table kept as select 'sei' as name");
        var (address, killed) = (postgres.ConnectionString, postgres.ProcessId);

        Process.GetProcessById(killed).Kill();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (postgres.ProcessId == killed)
        {
            await Task.Delay(20, patience.Token);
        }

        Assert.Equal(address, postgres.ConnectionString);
        Assert.Equal("sei", await QueryAsync(postgres, "select name from kept"));
    }

    [Fact]
    public async Task A_copy_of_a_folder_in_use_gets_a_server_of_its_own()
    {
        using var folder = DataFolder.TryOwn(scratch["original"])!;
        await using var original = await StartAsync(folder);
        await QueryAsync(original, "create table kept as select 'fin' as name");
        using (var copying = Process.Start("cp", ["-R", scratch["original"], scratch["copy"]]))
        {
            await copying.WaitForExitAsync(Cancellation);
        }

        using var copied = DataFolder.TryOwn(scratch["copy"])!;
        await using (var copy = await StartAsync(copied))
        {
            Assert.NotEqual(original.ProcessId, copy.ProcessId);
            Assert.Equal("fin", await QueryAsync(copy, "select name from kept"));
        }

        Assert.Equal("fin", await QueryAsync(original, "select name from kept"));
    }

    [Fact]
    public async Task Litter_from_a_killed_initdb_and_a_process_id_that_has_passed_to_another_program_do_no_harm()
    {
        using var folder = DataFolder.TryOwn(scratch.Path)!;
        Directory.CreateDirectory(scratch["postgres.unfinished-1/base"]);
        await (await StartAsync(folder)).DisposeAsync();
        Assert.False(Directory.Exists(scratch["postgres.unfinished-1"]));

        using var bystander = Process.Start("sleep", "600");
        try
        {
            File.WriteAllText(scratch["postgres/postmaster.pid"], $"{bystander.Id}\n{folder.Path}\n1\n5432\n/nowhere\n\n1 1\nready   \n");
            await using (var postgres = await StartAsync(folder))
            {
                Assert.Equal(1, await QueryAsync(postgres, "select 1"));
            }

            Assert.False(bystander.HasExited);
        }
        finally
        {
            bystander.Kill();
        }
    }

    [Fact]
    public async Task A_cluster_of_a_version_that_is_not_installed_names_that_version()
    {
        using var folder = DataFolder.TryOwn(scratch.Path)!;
        Directory.CreateDirectory(scratch["postgres"]);
        File.WriteAllText(scratch["postgres/PG_VERSION"], "99\n");
        var error = await Assert.ThrowsAsync<EmbeddedDatabaseException>(() => StartAsync(folder));
        Assert.Contains("made by PostgreSQL 99", error.Message);
    }

    [Fact]
    public async Task A_cluster_stops_while_it_recovers_from_a_killed_backend_and_starts_without_its_empty_folders()
    {
        using var folder = DataFolder.TryOwn(scratch.Path)!;
        var postgres = await StartAsync(folder);
        await QueryAsync(postgres, "create table kept as select generate_series(1, 300000)");
        await Assert.ThrowsAnyAsync<NpgsqlException>(() => QueryAsync(postgres, "copy kept to program 'kill -KILL $PPID'"));
        while (!File.ReadAllText(scratch["postgres/server.log"]).Contains("was interrupted", StringComparison.Ordinal))
        {
            await Task.Delay(1, Cancellation);
        }

        // A clean shutdown that hangs is given a minute.
        await postgres.DisposeAsync().AsTask().WaitAsync(TimeSpan.FromSeconds(55), Cancellation);
        foreach (var inner in Directory.GetDirectories(scratch["postgres"], "*", SearchOption.AllDirectories).OrderDescending())
        {
            if (!Directory.EnumerateFileSystemEntries(inner).Any())
            {
                Directory.Delete(inner);
            }
        }

        await using var again = await StartAsync(folder);
        Assert.Equal(300000L, await QueryAsync(again, "checkpoint; select count(*) from kept"));
    }

    [Fact]
    public async Task Each_test_database_is_empty()
    {
        foreach (var database in await Task.WhenAll(TestDatabase.CreateAsync(), TestDatabase.CreateAsync()))
        {
            Assert.Equal(0L, await QueryAsync(database, "create table mine (id int); select count(*) from mine"));
        }
    }

    private static Task<EmbeddedPostgres> StartAsync(DataFolder folder) => EmbeddedPostgres.StartAsync(folder, cancellation: Cancellation);

    private static Task<object?> QueryAsync(EmbeddedPostgres postgres, string sql) => QueryAsync(postgres.ConnectionString, sql);

    private static async Task<object?> QueryAsync(string database, string sql)
    {
        await using var connection = new NpgsqlConnection(database + ";Pooling=false");
        await connection.OpenAsync(Cancellation);
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync(Cancellation);
    }
}
