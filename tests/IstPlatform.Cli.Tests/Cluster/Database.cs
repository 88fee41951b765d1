using System.Diagnostics;
using Npgsql;

namespace IstPlatform.Cli.Tests.Cluster;

/// <summary>A test's own look at a ledger's database.</summary>
internal sealed class Database(string connectionString)
{
    public async Task<long> CountAsync(string from)
    {
        await using var connection = new NpgsqlConnection($"{connectionString};Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand($"select count(*) from {from}", connection);
        return (long)(await command.ExecuteScalarAsync())!;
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
