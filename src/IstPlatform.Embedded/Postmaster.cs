using System.Globalization;

namespace IstPlatform.Embedded;

/// <summary>A running server of one data folder, as its <c>postmaster.pid</c> describes it.</summary>
internal sealed record Postmaster(int ProcessId, string Mark, string Log, string? SocketFolder, string? Status)
{
    public bool IsReady => Status == "ready" && File.Exists(Path.Combine(SocketFolder ?? "", EmbeddedPostgres.SocketName));

    /// <summary>
    /// Whether the process is still this folder's server. A process id alone proves nothing: it may have passed to another
    /// program, or be a zombie's, or have been copied here with a folder that was in use.
    /// </summary>
    public bool IsRunning
    {
        get
        {
            if (!OperatingSystem.IsLinux())
            {
                var listed = Tool.Run("ps", "-ww", "-o", "args=", "-p", ProcessId.ToString(CultureInfo.InvariantCulture));
                return listed.Output.Contains(Mark + " -c ", StringComparison.Ordinal);
            }

            return Read($"/proc/{ProcessId}/cmdline").Contains(Mark + "\0", StringComparison.Ordinal);
        }
    }

    /// <summary>A setting that does nothing but show, on the server's command line, whose server it is.</summary>
    public static string MarkOf(DataFolder folder) => "ist.folder=" + folder.Path;

    public static string FileOf(DataFolder folder) => Path.Combine(folder.Cluster, "postmaster.pid");

    public static string LogOf(DataFolder folder) => Path.Combine(folder.Cluster, EmbeddedPostgres.LogName);

    public static Postmaster? Find(DataFolder folder)
    {
        // Counted from the end, after the line with the folder's path, which may itself hold line ends.
        var lines = Read(FileOf(folder)).Split('\n');
        if (!int.TryParse(lines[0], CultureInfo.InvariantCulture, out var processId) || processId <= 0)
        {
            return null;
        }

        var found = lines is [_, _, _, _, .., var sockets, _, _, var status, ""]
            ? new Postmaster(processId, MarkOf(folder), LogOf(folder), sockets, status.Trim())
            : new Postmaster(processId, MarkOf(folder), LogOf(folder), null, null);
        return found.IsRunning ? found : null;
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
                Posix.Signal(ProcessId, signal);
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

    /// <summary>Only the log tells: after the crash of a backend, the status stays "ready".</summary>
    private bool HasCrashed() => Read(Log) is var log
        && log.LastIndexOf("terminating any other active server processes", StringComparison.Ordinal)
            > log.LastIndexOf("ready to accept connections", StringComparison.Ordinal);

    private static string Read(string path)
    {
        try
        {
            return File.Exists(path) ? File.ReadAllText(path) : "";
        }
        catch (IOException)
        {
            return ""; // The process ended as we read.
        }
    }
}
