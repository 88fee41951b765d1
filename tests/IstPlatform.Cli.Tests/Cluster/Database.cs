using System.Diagnostics;
using Npgsql;

namespace IstPlatform.Cli.Tests.Cluster;

/// <summary>A test's own look at a ledger's database.</summary>
internal sealed class Database(string connectionString)
{
    public async Task<long> CountAsync(string from) => (await QueryAsync<long>($"select count(*) from {from}"))[0];

    /// <summary>The first column of each row.</summary>
    public async Task<List<T>> QueryAsync<T>(string sql)
    {
        await using var connection = new NpgsqlConnection($"{connectionString};Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await using var rows = await command.ExecuteReaderAsync();
        var found = new List<T>();
        while (await rows.ReadAsync())
        {
            found.Add(rows.GetFieldValue<T>(0));
        }

        return found;
    }

    public Task<long> EventsAsync(string type = "%") => CountAsync($"ist.mt_events where type like '{type}'");

    public Task UntilAsync(string type, long least) =>
        Waiting.UntilAsync($"there were {least} events like {type}", async () => await EventsAsync(type) >= least);

    /// <summary>Runs one of PostgreSQL's programs on this database.</summary>
    public async Task ToolAsync(string tool, params string[] words)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        var program = Path.Combine(Embedded.PostgresInstallation.FindAll().MaxBy(found => found.MajorVersion)!.Folder, tool);
        string[] where = ["--host", settings.Host!, "--username", settings.Username!, "--dbname", settings.Database!];
        using var process = Process.Start(new ProcessStartInfo(program, [.. where, .. words])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        (await Workspace.EndOfAsync(process)).With(0);
    }
}
