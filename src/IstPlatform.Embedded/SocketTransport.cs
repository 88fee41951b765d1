using System.Diagnostics;

namespace IstPlatform.Embedded;

/// <summary>A Unix socket in a folder of mode 0700.</summary>
internal sealed class SocketTransport(DataFolder folder) : Transport
{
    public const string SocketName = ".s.PGSQL.5432";

    private const int Port = 5432;

    // The server gets a process group of its own, or Ctrl-C would stop it before we have saved our work. macOS has no setsid.
    private const string Launch = $"""
        exec </dev/null >>"$PGDATA/{EmbeddedPostgres.LogName}" 2>&1
        if command -v setsid >/dev/null; then exec setsid "$@"; fi
        set -m
        "$@" &
        wait $!
        """;

    private string? sockets;

    public override string ConnectionString => ConnectionTo(sockets, Port);

    /// <summary>Makes the socket's folder, unless it is there, and gives its path.</summary>
    public string Reserve() => Directory.Exists(sockets) ? sockets : sockets = SocketFolder.Create(folder, "db");

    public override Process Start(PostgresInstallation installation, ServerAccount account, string[] settings)
    {
        var reserved = Reserve();
        account.Give(reserved);
        File.Delete(Path.Combine(reserved, SocketName + ".lock"));
        string[] all =
            [.. settings, "listen_addresses=", $"port={Port}", $"unix_socket_directories=\"{reserved}\"", "unix_socket_permissions=0700"];
        return account.Start(folder.Cluster, Launch, [installation.PathOf("postgres"), .. all.SelectMany(each => new[] { "-c", each })]);
    }

    public override void Adopt(Postmaster server) => sockets = server.SocketFolder;

    public override void CleanUp()
    {
        if (sockets is not null)
        {
            SocketFolder.Remove(sockets);
        }
    }
}
