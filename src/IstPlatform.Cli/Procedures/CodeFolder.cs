using System.ComponentModel;
using System.Diagnostics;
using IstPlatform.Cli.CommandLine;

namespace IstPlatform.Cli.Procedures;

/// <summary>
/// A private folder with just the files that were hashed. The code runs there, so an edit during a run changes nothing,
/// and a file that the study forgot to list is missed at once.
/// </summary>
internal sealed class CodeFolder : IDisposable
{
    private const int NoSuchFile = 2;
    private const UnixFileMode Runnable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <summary>A process that starts while a program is being copied inherits the open file, which then cannot be run.</summary>
    private static readonly Lock CopyingOrStarting = new();

    private readonly LocalCode local;
    private readonly Janitor janitor;
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("ist-procedure-");

    public CodeFolder(LocalCode local)
    {
        this.local = local;
        lock (CopyingOrStarting)
        {
            janitor = new Janitor(folder.FullName);
            foreach (var file in local.Code.Files)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(this[file.Path])!);
                File.WriteAllBytes(this[file.Path], local.Files.Contents[file.Path]);
                if (!OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(this[file.Path], UnixFileMode.UserRead | UnixFileMode.UserExecute);
                }
            }
        }
    }

    public string this[string path] => Path.GetFullPath(path, folder.FullName);

    /// <summary>Starts the command here, with its three streams redirected and without the variables that hold our credentials.</summary>
    public Process Start()
    {
        var start = Janitor.InOwnGroup(Locate(local.Code.Command[0]), local.Code.Command[1..]);
        start.WorkingDirectory = folder.FullName;
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = System.Text.Encoding.UTF8;
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("IST_", StringComparison.Ordinal)).ToList())
        {
            start.Environment.Remove(name);
        }

        lock (CopyingOrStarting)
        {
            var process = Process.Start(start)!;
            janitor.Watch(process);
            return process;
        }
    }

    /// <summary>Ends every process that the latest command has left behind.</summary>
    public void EndDescendants()
    {
        lock (CopyingOrStarting)
        {
            janitor.Watch(null);
        }
    }

    /// <summary>Removes whatever has been written beside the code.</summary>
    public void Tidy()
    {
        var kept = local.Code.Files.Select(file => file.Path.Split('/')[0]).ToHashSet();
        foreach (var entry in folder.EnumerateFileSystemInfos().Where(entry => !kept.Contains(entry.Name)))
        {
            if (entry is DirectoryInfo inner)
            {
                inner.Delete(recursive: true);
            }
            else
            {
                entry.Delete();
            }
        }
    }

    public void Dispose()
    {
        janitor.Dispose();
        try
        {
            folder.Delete(recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It is in the system's folder for temporary files, and no result depends on its going.
        }
    }

    /// <summary>Given a bare name, .NET would prefer a file in the current folder, which nobody has hashed or allowed.</summary>
    private static string FindOnPath(string name)
    {
        var ending = OperatingSystem.IsWindows() && !Path.HasExtension(name) ? ".exe" : "";
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathRooted);
        return folders.Select(each => Path.Combine(each, name + ending)).FirstOrDefault(CanRun) ?? throw new Win32Exception(NoSuchFile);

        static bool CanRun(string path) =>
            File.Exists(path) && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & Runnable) != 0);
    }

    /// <summary>One of the code's files, else a path from the study's folder, else a name on the <c>PATH</c>.</summary>
    private string Locate(string program) => local.IsHashed(program)
        ? this[Path.GetRelativePath(local.StudyFolder, Path.Combine(local.StudyFolder, program))]
        : local.UnhashedProgram ?? FindOnPath(program);
}
