using System.Globalization;

namespace IstPlatform.Embedded;

/// <summary>A running server of one data folder, as its <c>postmaster.pid</c> describes it.</summary>
internal sealed record Postmaster(int ProcessId, string Mark, string? SocketFolder, string? Status)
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

    public static Postmaster? Find(DataFolder folder)
    {
        // Counted from the end, after the line with the folder's path, which may itself hold line ends.
        var lines = Read(FileOf(folder)).Split('\n');
        if (!int.TryParse(lines[0], CultureInfo.InvariantCulture, out var processId) || processId <= 0)
        {
            return null;
        }

        var found = lines is [_, _, _, _, .., var sockets, _, _, var status, ""]
            ? new Postmaster(processId, MarkOf(folder), sockets, status.Trim())
            : new Postmaster(processId, MarkOf(folder), null, null);
        return found.IsRunning ? found : null;
    }

    /// <summary>Asks for a clean shutdown; after a minute, for an immediate one, which the next start recovers from.</summary>
    public async Task StopAsync()
    {
        foreach (var signal in new[] { Posix.Interrupt, Posix.Quit })
        {
            if (IsRunning)
            {
                Posix.Signal(ProcessId, signal);
            }

            for (var deadline = Environment.TickCount64 + 60_000; IsRunning && Environment.TickCount64 < deadline;)
            {
                await Task.Delay(3);
            }
        }
    }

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
