using IstPlatform.Embedded;
using Npgsql;

namespace IstPlatform.Testing;

/// <summary>Empty databases on one real PostgreSQL cluster, which the tests of a process share and which is removed when it ends.</summary>
public static class TestDatabase
{
    private static readonly Lazy<Task<EmbeddedPostgres>> Cluster = new(() => Task.Run(StartAsync));
    private static int count;

    /// <summary>The connection string of a new, empty database. Its user is the cluster's superuser.</summary>
    public static async Task<string> CreateAsync()
    {
        var cluster = (await Cluster.Value).ConnectionString;
        var name = $"test_{Interlocked.Increment(ref count)}";
        await using var connection = new NpgsqlConnection(cluster);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand($"create database {name} template template0", connection);
        await command.ExecuteNonQueryAsync();
        return new NpgsqlConnectionStringBuilder(cluster) { Database = name }.ConnectionString;
    }

    private static async Task<EmbeddedPostgres> StartAsync()
    {
        var scratch = new TemporaryFolder();
        var folder = DataFolder.TryOwn(scratch.Path)!;
        var postgres = await EmbeddedPostgres.StartAsync(folder, durable: false);
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        {
            postgres.DisposeAsync().AsTask().GetAwaiter().GetResult();
            folder.Dispose();
            scratch.Dispose();
        };
        return postgres;
    }
}
