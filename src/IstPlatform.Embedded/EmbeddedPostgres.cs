using System.ComponentModel;
using System.Data.Common;
using System.Diagnostics;
using System.Globalization;
using IstPlatform.Ledger;

namespace IstPlatform.Embedded;

/// <summary>
/// A private PostgreSQL server on a data folder. It listens only on a Unix socket in a folder of mode 0700, or only on
/// <see cref="Loopback"/>. It is started again if it dies, and stops when it is disposed.
/// A server that a killed owner left running is adopted.
/// </summary>
public sealed class EmbeddedPostgres : IAsyncDisposable
{
    internal const string User = "ist";

    internal const string LogName = "server.log";
    private const long LongestLog = 1 << 20;

    private readonly DataFolder folder;
    private readonly bool durable;
    private readonly CancellationTokenSource stopping = new();
    private Task watching = Task.CompletedTask;
    private Postmaster? server;
    private Transport? transport;

    private EmbeddedPostgres(DataFolder folder, bool durable)
    {
        this.folder = folder;
        this.durable = durable;
    }

    /// <summary>For Npgsql. It holds until the server is disposed.</summary>
    public string ConnectionString => transport!.ConnectionString;

    /// <summary>Ends when the server takes connections, or with an <see cref="EmbeddedDatabaseException"/>.</summary>
    public Task Ready { get; private set; } = Task.CompletedTask;

    public int ProcessId => server!.ProcessId;

    /// <summary>Null to look for them.</summary>
    private PostgresInstallation? Programs { get; init; }

    private string LogPath => Postmaster.LogOf(folder);

    /// <summary>A server's connection string, for statements that may take any time.</summary>
    public static string ForUpkeep(string connectionString) => $"{connectionString};Command Timeout=0;GSS Encryption Mode=Disable";

    /// <summary>Creates the cluster if the folder has none, and returns once the server takes connections.</summary>
    /// <param name="durable">False only for a test's cluster, which flushes nothing to disk and can be given further databases.</param>
    /// <exception cref="EmbeddedDatabaseException">The server cannot be started.</exception>
    public static async Task<EmbeddedPostgres> StartAsync(
        DataFolder folder, bool durable = true, PostgresInstallation? programs = null, CancellationToken cancellation = default)
    {
        var postgres = new EmbeddedPostgres(folder, durable) { Programs = programs };
        try
        {
            await postgres.StartAsync(cancellation);
            return postgres;
        }
        catch
        {
            await postgres.DisposeAsync();
            throw;
        }
    }

    /// <summary>
    /// Returns as soon as the server's address is known. The caller can start its own work while the cluster is made or started;
    /// <see cref="Ready"/> says when that is over.
    /// </summary>
    /// <exception cref="EmbeddedDatabaseException">The server cannot be started.</exception>
    public static async Task<EmbeddedPostgres> BeginAsync(DataFolder folder, CancellationToken cancellation)
    {
        // A server to adopt has an address of its own, and a port is certain only once the server has it. A server that was too young
        // to be found loses its socket's folder below, and is then replaced.
        if (Loopback.IsFor(folder.Cluster) || Postmaster.Find(folder) is not null)
        {
            return await StartAsync(folder, cancellation: cancellation);
        }

        var socket = new SocketTransport(folder);
        socket.Reserve();
        var postgres = new EmbeddedPostgres(folder, durable: true) { transport = socket };
        postgres.Ready = Task.Run(() => postgres.StartAsync(cancellation), CancellationToken.None);
        return postgres;
    }

    public ValueTask DisposeAsync() => new(StopAsync(meanwhile: null));

    /// <summary>It waits for a cluster that is being made, but not for a server that is starting or recovering.</summary>
    /// <param name="meanwhile">Is called once the server has been told to stop.</param>
    public async Task StopAsync(Action? meanwhile)
    {
        if (stopping.IsCancellationRequested)
        {
            return;
        }

        await stopping.CancelAsync();
        await Ready.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await watching;
        var stopped = (Postmaster.Find(folder) ?? server)?.StopAsync() ?? Task.CompletedTask;
        meanwhile?.Invoke();
        await stopped;
        transport?.CleanUp();
        stopping.Dispose();
    }

    private async Task StartAsync(CancellationToken cancellation)
    {
        try
        {
            var isNew = !Directory.Exists(folder.Cluster);
            if (isNew)
            {
                await ClusterCreation.CreateAsync(folder, Programs ?? PostgresInstallation.Find(null), durable, Loopback.IsForNewClusters);
            }

            transport ??= Transport.Of(folder);
            ClusterCreation.RemoveUnfinished(folder);
            await BringUpAsync(cancellation);
            await (isNew && durable ? ClusterCreation.DropTemplatesAsync(ConnectionString) : Task.CompletedTask);
            watching = WatchAsync();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or Win32Exception or DbException)
        {
            throw new EmbeddedDatabaseException($"Cannot start the database in '{folder.Path}': {error.Message}", error);
        }
    }

    private async Task WatchAsync()
    {
        while (true)
        {
            await Task.Delay(250, stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stopping.IsCancellationRequested)
            {
                return;
            }

            try
            {
                if (!server!.IsRunning)
                {
                    await BringUpAsync(stopping.Token);
                }
            }
            catch (Exception error) when (error is EmbeddedDatabaseException or OperationCanceledException or IOException or Win32Exception)
            {
                return; // Whoever uses the database next is told that it is down, and the next start says why.
            }
        }
    }

    private async Task BringUpAsync(CancellationToken cancellation)
    {
        var patience = Stopwatch.StartNew();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            stopping.Token.ThrowIfCancellationRequested();
            if (Postmaster.Find(folder) is { } running)
            {
                if (running.IsReady)
                {
                    transport!.Adopt(server = running);
                    return;
                }

                // It is recovering or stopping, unless somebody has cleared its socket out of /tmp.
                await (running.Status == "ready" ? running.StopAsync() : Task.Delay(3, cancellation));
                continue;
            }

            if (await LaunchAsync() is not { } failure)
            {
                continue;
            }

            // A full disk takes no log either, and waiting does not help.
            if (DiskSpace.Shortage(folder.Path) is not null)
            {
                throw new EmbeddedDatabaseException("The database did not start.");
            }

            // A killed server's workers take a moment to notice, and a killed owner's server may have been starting as we looked.
            var passing = failure.Contains("still in use", StringComparison.Ordinal)
                || failure.Contains("lock file \"postmaster.pid\"", StringComparison.Ordinal)
                || transport!.IsPassing(failure)
                || failure.Length == 0;
            if (!passing || patience.Elapsed > TimeSpan.FromSeconds(90))
            {
                throw new EmbeddedDatabaseException($"The database did not start. Its log, {LogPath}, says:\n{failure}");
            }

            await Task.Delay(50, cancellation);
        }
    }

    /// <summary>Starts a server and waits until it is ready or given up. Returns what it logged if it ended instead.</summary>
    private async Task<string?> LaunchAsync()
    {
        var installation = Programs ?? PostgresInstallation.Find(VersionOf(folder.Cluster));
        var account = ServerAccount.ForCluster(folder.Cluster);
        PrivateFiles.Close(folder.Cluster);
        ClusterCreation.RestoreEmptyFolders(folder.Cluster, account);

        // No server of ours runs, so this is stale. PostgreSQL's other guard, its shared memory, still keeps out a second server.
        // On Windows that guard goes by the folder's path, of which there may be several, so PostgreSQL judges the file itself.
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(Postmaster.FileOf(folder));
        }

        if (new FileInfo(LogPath) is { Exists: true, Length: > LongestLog })
        {
            File.Move(LogPath, LogPath + ".old", overwrite: true);
        }

        var logged = ReadLog().Length;
        using var process = transport!.Start(installation, account, Settings());
        while (!process.HasExited)
        {
            // A server that is given up is left only once it can be found, so that it can be stopped.
            if (Postmaster.Find(folder) is { } starting && (starting.IsReady || stopping.IsCancellationRequested))
            {
                return null;
            }

            await Task.Delay(3);
        }

        if (transport.SawStart(process))
        {
            return ""; // If it is not found next, it has died, and the caller's patience limits the tries.
        }

        var output = (await process.StandardError.ReadToEndAsync() + ReadLog()[logged..]).Trim();
        var killed = process.ExitCode > 128;
        return killed ? "" : output + account.Advice(output);
    }

    private string ReadLog() => LiveFile.Read(LogPath);

    private string[] Settings() =>
    [
        Postmaster.MarkOf(folder),
        durable ? "fsync=on" : "fsync=off",
        "synchronous_commit=on",
        "max_connections=200",
        "wal_level=minimal",
        "max_wal_senders=0",
        "min_wal_size=32MB",
        "max_wal_size=1GB",
        "wal_recycle=off", // Otherwise the folder keeps a log as large as the last run's results.
        "jit=off",
    ];

    /// <summary>The major version of PostgreSQL that made a cluster.</summary>
    internal static int VersionOf(string cluster)
    {
        var path = Path.Combine(cluster, "PG_VERSION");
        return int.TryParse(File.ReadAllText(path), CultureInfo.InvariantCulture, out var version)
            ? version
            : throw new EmbeddedDatabaseException($"{path} does not hold a PostgreSQL version: the data folder is damaged.");
    }
}
