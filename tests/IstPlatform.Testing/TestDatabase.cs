using IstPlatform.Embedded;
using Npgsql;

namespace IstPlatform.Testing;

/// <summary>Empty databases on one real PostgreSQL cluster, which the tests of a process share.</summary>
public static class TestDatabase
{
    private static readonly Lazy<Task<Running>> Cluster = new(() => Task.Run(StartAsync));
    private static int count;

    /// <summary>The connection string of a new, empty database. Its user is the cluster's superuser.</summary>
    public static async Task<string> CreateAsync()
    {
        var cluster = (await Cluster.Value).Postgres.ConnectionString;
        var name = $"test_{Interlocked.Increment(ref count)}";
        await using var connection = new NpgsqlConnection(cluster);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand($"create database {name} template template0", connection);
        await command.ExecuteNonQueryAsync();
        return new NpgsqlConnectionStringBuilder(cluster) { Database = name }.ConnectionString;
    }

    /// <summary>Stops and deletes the cluster, if there is one.</summary>
    public static async Task RemoveAsync()
    {
        if (Cluster.IsValueCreated)
        {
            var (scratch, folder, postgres) = await Cluster.Value;
            await postgres.DisposeAsync();
            folder.Dispose();
            scratch.Dispose();
        }
    }

    private static async Task<Running> StartAsync()
    {
        var scratch = new TemporaryFolder();
        var folder = DataFolder.TryOwn(scratch.Path)!;
        return new Running(scratch, folder, await EmbeddedPostgres.StartAsync(folder, durable: false));
    }

    private sealed record Running(TemporaryFolder Scratch, DataFolder Folder, EmbeddedPostgres Postgres);
}
