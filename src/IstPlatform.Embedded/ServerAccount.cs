using System.Diagnostics;

namespace IstPlatform.Embedded;

/// <summary>The user that PostgreSQL's programs run as: our own, except for root, which PostgreSQL refuses.</summary>
internal sealed class ServerAccount
{
    /// <summary>PostgreSQL cuts paths off at 1,024 bytes, and adds the names of its own files to this one.</summary>
    private const int LongestPath = 990;

    /// <summary>Null for our own user.</summary>
    private readonly string? name;

    private ServerAccount(string? name) => this.name = name;

    public static ServerAccount ForNewCluster() =>
        new(!Environment.IsPrivilegedProcess ? null : Tool.Run("id", "-u", "postgres").Succeeded ? "postgres" : "nobody");

    /// <summary>Root runs a cluster as the user who owns it. A copy that root or no known user owns is handed over.</summary>
    public static ServerAccount ForCluster(string cluster)
    {
        if (!Environment.IsPrivilegedProcess)
        {
            return new ServerAccount(null);
        }

        var listing = Tool.Run("ls", "-ldL", cluster);
        if (listing.Succeeded && listing.Output.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, _, var owner, ..]
            && owner != "root" && !owner.All(char.IsAsciiDigit))
        {
            return new ServerAccount(owner);
        }

        var account = ForNewCluster();
        account.Give(cluster);
        return account;
    }

    /// <summary>What to add to a failure's message where the change of user may be its cause.</summary>
    public string Advice(string output) =>
        name is not null && output.Contains("Permission denied", StringComparison.Ordinal)
            ? $"\nPostgreSQL refuses to run as root, so it runs as '{name}', who must be able to reach its programs and its folder. "
                + "Run ist as an ordinary user, or name another database with --database."
            : "";

    public void Give(string folder)
    {
        if (name is not null && Tool.Run("chown", "-R", name, folder) is (false, var cause))
        {
            throw new EmbeddedDatabaseException($"PostgreSQL refuses to run as root, and '{folder}' cannot be given to '{name}': {cause}");
        }
    }

    /// <summary>Starts a shell script as this user, with the cluster's folder in <c>PGDATA</c> and its output piped to us.</summary>
    public Process Start(string cluster, string script, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo("/bin/sh", ["-c", script, "ist", .. arguments])
        {
            WorkingDirectory = "/",
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The server sees none of the user's PG* settings or tokens. A fixed zone also spares initdb a search of every zone.
        start.Environment.Clear();
        start.Environment["PATH"] = "/usr/bin:/bin:" + Environment.GetEnvironmentVariable("PATH");
        start.Environment["LD_LIBRARY_PATH"] = Environment.GetEnvironmentVariable("LD_LIBRARY_PATH");
        start.Environment["LC_ALL"] = "C";
        start.Environment["TZ"] = "UTC";
        start.Environment["PGDATA"] = cluster;
        start.UserName = name;
        if (name is null || !OperatingSystem.IsLinux())
        {
            return System.Text.Encoding.UTF8.GetByteCount(cluster) <= LongestPath
                ? Process.Start(start)!
                : throw new EmbeddedDatabaseException(
                    "The data folder's path is too long for PostgreSQL. Name one of at most 900 bytes with --data or IST_DATA.");
        }

        // Root's folders are often closed to the other user. A path through an inherited descriptor starts at the cluster
        // itself, so the server needs no right to the folders above it, no capability and no namespace.
        var descriptor = Posix.OpenFolder(cluster);
        try
        {
            start.Environment["PGDATA"] = $"/proc/self/fd/{descriptor}";
            return Process.Start(start)!;
        }
        finally
        {
            Posix.CloseFolder(descriptor);
        }
    }
}
