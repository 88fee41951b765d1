using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace IstPlatform.Embedded;

/// <summary>A running server of one data folder, as its <c>postmaster.pid</c> describes it.</summary>
/// <param name="Started">In seconds since 1970.</param>
internal sealed record Postmaster(DataFolder Folder, int ProcessId, long Started, int Port, string? SocketFolder, string? Status)
{
    private readonly bool loopback = Loopback.Serves(Folder.Cluster);
    private readonly string mark = MarkOf(Folder);

    public bool IsReady => Status == "ready" && (loopback || File.Exists(Path.Combine(SocketFolder ?? "", SocketTransport.SocketName)));

    /// <summary>
    /// Whether the process is still this folder's server. A process id alone proves nothing: it may have passed to another
    /// program, or be a zombie's, or have been copied here with a folder that was in use.
    /// </summary>
    public bool IsRunning
    {
        get
        {
            if (OperatingSystem.IsWindows())
            {
                return IsRunningByItsFiles;
            }

            if (!OperatingSystem.IsLinux())
            {
                var listed = Tool.Run("ps", "-ww", "-o", "args=", "-p", ProcessId.ToString(CultureInfo.InvariantCulture));
                return listed.Output.Contains(mark + " -c ", StringComparison.Ordinal);
            }

            return LiveFile.Read($"/proc/{ProcessId}/cmdline").Contains(mark + "\0", StringComparison.Ordinal);
        }
    }

    /// <summary>
    /// Windows does not show another process's command line, but the server keeps a copy in its folder. A process that has taken over
    /// its id must have started after the server did.
    /// </summary>
    internal bool IsRunningByItsFiles
    {
        get
        {
            try
            {
                using var process = Process.GetProcessById(ProcessId);
                return !process.HasExited && new DateTimeOffset(process.StartTime).ToUnixTimeSeconds() <= Started + 1
                    && process.ProcessName == "postgres"
                    && LiveFile.Read(Path.Combine(Folder.Cluster, "postmaster.opts")).Contains(mark, StringComparison.Ordinal);
            }
            catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception)
            {
                return false; // It has ended, or is another user's.
            }
        }
    }

    /// <summary>
    /// A setting that does nothing but show, on the server's command line, whose server it is. It holds the path only where that is
    /// safe: pg_ctl hands its settings to a shell, and the ps of macOS misspells letters beyond ASCII.
    /// </summary>
    public static string MarkOf(DataFolder folder) =>
        "ist.folder=" + (OperatingSystem.IsLinux() && !Loopback.Serves(folder.Cluster) ? folder.Path : folder.Tag);

    public static string FileOf(DataFolder folder) => Path.Combine(folder.Cluster, "postmaster.pid");

    /// <summary>After a crash the server flushes every file in its folder, and on Windows it could not open a log there.</summary>
    public static string LogOf(DataFolder folder) =>
        Path.Combine(OperatingSystem.IsWindows() ? folder.Path : folder.Cluster, EmbeddedPostgres.LogName);

    public static Postmaster? Find(DataFolder folder)
    {
        // Counted from the end, after the line with the folder's path, which may itself hold line ends.
        var lines = LiveFile.Read(FileOf(folder)).Split('\n');
        if (!int.TryParse(lines[0], CultureInfo.InvariantCulture, out var processId) || processId <= 0)
        {
            return null;
        }

        var found = lines is [_, _, .., var started, var port, var sockets, _, _, var status, ""]
            ? new Postmaster(folder, processId, Number(started), (int)Number(port), sockets, status.Trim())
            : new Postmaster(folder, processId, Number(lines.ElementAtOrDefault(2)), 0, null, null);
        return found.IsRunning ? found : null;

        static long Number(string? line) => long.TryParse(line, CultureInfo.InvariantCulture, out var number) ? number : 0;
    }

    /// <summary>
    /// Asks for a clean shutdown; after a minute, for an immediate one, which the next start recovers from. It does not wait for a server
    /// that is recovering from a crash, since that may never finish a clean shutdown.
    /// </summary>
    public async Task StopAsync()
    {
        foreach (var signal in new[] { Posix.Interrupt, Posix.Quit })
        {
            if (IsRunning)
            {
                Send(signal);
            }

            var deadline = Environment.TickCount64 + 60_000;
            for (var polls = 1; IsRunning && Environment.TickCount64 < deadline; polls++)
            {
                if (signal == Posix.Interrupt && polls % 100 == 0 && HasCrashed())
                {
                    break;
                }

                await Task.Delay(3);
            }
        }
    }

    /// <summary>Windows has no signals, and pg_ctl knows what stands in for them.</summary>
    private void Send(int signal)
    {
        if (loopback)
        {
            string[] command =
            [
                PostgresInstallation.Find(null).PathOf("pg_ctl"), "kill", signal == Posix.Interrupt ? "INT" : "QUIT",
                ProcessId.ToString(CultureInfo.InvariantCulture),
            ];
            using var sending = ServerAccount.ForCluster(Folder.Cluster).Start(Folder.Cluster, """exec "$@" """, command);
            sending.WaitForExit();
        }
        else
        {
            Posix.Signal(ProcessId, signal);
        }
    }

    /// <summary>Only the log tells: after the crash of a backend, the status stays "ready".</summary>
    private bool HasCrashed() => LiveFile.Read(LogOf(Folder)) is var log
        && log.LastIndexOf("terminating any other active server processes", StringComparison.Ordinal)
            > log.LastIndexOf("ready to accept connections", StringComparison.Ordinal);
}
