using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Storage;
using Npgsql;

namespace IstPlatform.Cli.Connections;

/// <summary>The database of <c>--database</c>. No message repeats its connection string, which may hold a password.</summary>
internal static class NamedDatabase
{
    /// <summary>Npgsql's form of a connection string that is in that form or is a <c>postgresql://</c> URL.</summary>
    public static string Parse(string text)
    {
        try
        {
            var settings = PostgresUrl.IsUrl(text) ? PostgresUrl.Parse(text) : new NpgsqlConnectionStringBuilder(text);
            return string.IsNullOrEmpty(settings.Host) ? throw new FormatException() : settings.ConnectionString;
        }
        catch (LedgerException error)
        {
            throw CommandException.BadInput($"{Words.Capital(error.Message)}.");
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            throw CommandException.BadInput(
                "The database's connection string cannot be read. Write it in one of these ways:",
                "  Host=localhost;Port=5432;Database=ist;Username=ist;Password=...",
                "  postgresql://ist:...@localhost:5432/ist");
        }
    }

    /// <summary>Connects once, so that a wrong host or password is reported in PostgreSQL's own words.</summary>
    public static async Task CheckAsync(string connectionString, CancellationToken cancellation)
    {
        try
        {
            await using var database = new LedgerDatabase(connectionString);
            await database.ProbeAsync(cancellation);
        }
        catch (LedgerException error)
        {
            throw CommandException.Failed($"The database cannot be reached: {error.Message.Split(": ", 2)[^1]}");
        }
    }
}
