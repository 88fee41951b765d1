using System.Diagnostics;

namespace IstPlatform.Cli.CommandLine;

/// <summary>
/// Clears up after this process however it ends, even by SIGKILL. It is a shell that reads a pipe from us, and when that closes it
/// removes a scratch file or folder and ends a group of processes. On Windows it does nothing.
/// </summary>
internal sealed class Janitor : IDisposable
{
    // Each line ends the group that the line before it named.
    private const string Script = """
        exec >/dev/null 2>&1
        trap '' HUP INT TERM
        stop() { [ -z "$group" ] || kill -s KILL -- "-$group"; }
        group=
        while read -r next; do stop; group=$next; done
        stop
        rm -rf -- "$1"
        """;

    private static readonly string? Setsid = Array.Find(["/usr/bin/setsid", "/bin/setsid"], File.Exists);

    private readonly Process? shell;

    /// <param name="scratch">A path that is ours alone.</param>
    public Janitor(string scratch)
    {
        if (!OperatingSystem.IsWindows())
        {
            var start = InOwnGroup("/bin/sh", ["-c", Script, "ist-janitor", Path.GetFullPath(scratch)]);
            start.RedirectStandardInput = true;
            shell = Process.Start(start);
        }
    }

    /// <summary>Makes a program the leader of a group that all its descendants join. macOS has no setsid, and so no group.</summary>
    public static ProcessStartInfo InOwnGroup(string program, string[] arguments) =>
        Setsid is null || !File.Exists(program) ? new(program, arguments) : new(Setsid, [program, .. arguments]);

    /// <summary>Ends the group that it was watching, if any, and watches that of another process, if any.</summary>
    public void Watch(Process? leader)
    {
        try
        {
            shell?.StandardInput.Write($"{leader?.Id}\n");
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // Somebody has killed it, or it has done its work.
        }
    }

    public void Dispose()
    {
        using (shell)
        {
            shell?.StandardInput.BaseStream.Dispose();
            shell?.WaitForExit(TimeSpan.FromSeconds(2));
        }
    }
}
