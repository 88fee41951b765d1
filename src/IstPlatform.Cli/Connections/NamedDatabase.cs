using System.Data.Common;
using System.Net.Sockets;
using System.Web;
using IstPlatform.Cli.CommandLine;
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
            var isUrl = text.StartsWith("postgresql://", StringComparison.Ordinal)
                || text.StartsWith("postgres://", StringComparison.Ordinal);
            var settings = isUrl ? FromUrl(new Uri(text)) : new NpgsqlConnectionStringBuilder(text);
            return string.IsNullOrEmpty(settings.Host) ? throw new FormatException() : settings.ConnectionString;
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
            await using var connection = new NpgsqlConnection(connectionString + ";Pooling=false");
            await connection.OpenAsync(cancellation);
        }
        catch (Exception error) when (error is DbException or SocketException or TimeoutException)
        {
            throw CommandException.Failed($"The database cannot be reached: {error.Message}");
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var user = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : 5432,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
        };
        var query = HttpUtility.ParseQueryString(url.Query);
        foreach (var key in query.AllKeys.OfType<string>())
        {
            settings[key == "user" ? "Username" : key] =
                key == "sslmode" ? query[key]!.Replace("-", "", StringComparison.Ordinal) : query[key];
        }

        return settings;
    }
}
