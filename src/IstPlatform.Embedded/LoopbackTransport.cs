using System.Diagnostics;

namespace IstPlatform.Embedded;

/// <summary>A port of the <see cref="Loopback"/> address, with the cluster's password.</summary>
internal sealed class LoopbackTransport(DataFolder folder) : Transport
{
    private readonly string password = Loopback.PasswordOf(folder.Cluster);

    /// <summary>Null until a server is ready. One that is started again keeps its port, which its users know.</summary>
    private int? port;

    /// <remarks>Only SCRAM is allowed, so a program that takes the port after the server has ended learns no password.</remarks>
    public override string ConnectionString =>
        $"{ConnectionTo(Loopback.Address, port!.Value)};Password={password};Require Auth=ScramSHA256;SSL Mode=Disable";

    /// <summary>Only pg_ctl can start a server for an administrator of Windows. It ends once the server is ready, or has failed.</summary>
    public override Process Start(PostgresInstallation installation, ServerAccount account, string[] settings)
    {
        string[] all =
            [.. settings, $"listen_addresses={Loopback.Address}", $"port={port ?? Loopback.FreePort()}", "unix_socket_directories="];
        string[] command =
        [
            installation.PathOf("pg_ctl"), "start", "--wait", "--timeout=86400", "--silent",
            "--options", string.Join(' ', all.Select(setting => $"-c {setting}")),
            .. OperatingSystem.IsWindows() ? ["--log", Postmaster.LogOf(folder)] : Array.Empty<string>(),
        ];
        return account.Start(folder.Cluster, $"""exec "$@" --log "$PGDATA/{EmbeddedPostgres.LogName}" """, command);
    }

    public override void Adopt(Postmaster server) => port = server.Port;

    /// <summary>Another program may have taken the port.</summary>
    public override bool IsPassing(string failure) => failure.Contains("could not bind", StringComparison.Ordinal);

    public override bool SawStart(Process ended) => ended.ExitCode == 0;
}
