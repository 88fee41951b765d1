using IstPlatform.Cli.CommandLine;

namespace IstPlatform.Cli.Reports;

/// <summary>
/// Puts a report into a folder once all of it has come. It replaces the files of an earlier report, so that no old plot stays, and
/// never any other.
/// </summary>
internal sealed class ReportFolder : IDisposable
{
    /// <summary>Lists the files of the report that the folder holds.</summary>
    private const string Listing = ".ist-report";

    private static readonly string[] Extensions = [".html", ".xlsx", ".csv", ".svg", ".png"];

    private readonly string folder;
    private readonly string staging;
    private readonly Janitor janitor;
    private readonly HashSet<string> earlier = [];
    private readonly List<string> files = [];

    public ReportFolder(string folder)
    {
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw CommandException.BadInput($"'{folder}' is not a folder.");
        }

        (this.folder, staging) = (folder, Path.Join(folder, $"{Listing}-{Guid.NewGuid():N}"));
        Try(() => earlier.UnionWith(File.Exists(PathOf(Listing)) ? File.ReadLines(PathOf(Listing)).Where(IsPlain) : []));
        janitor = new Janitor(staging);
    }

    public string PathOf(string file) => Path.Join(folder, file);

    public void Append(string file, ReadOnlyMemory<byte> chunk) => Try(() =>
    {
        var staged = Path.Join(staging, file);
        if (files.Count == 0 || files[^1] != file)
        {
            Admit(file);
            Directory.CreateDirectory(Path.GetDirectoryName(staged)!);
        }

        File.AppendAllBytes(staged, chunk.Span);
    });

    /// <summary>Moves the files into place, and gives their names in order.</summary>
    public IReadOnlyList<string> Commit()
    {
        files.Sort(StringComparer.Ordinal);
        Try(() =>
        {
            // Both are listed meanwhile, so that the next report can clear up after an interruption.
            File.WriteAllLines(PathOf(Listing), earlier.Union(files));
            foreach (var stale in earlier.Except(files).Select(PathOf).Where(File.Exists))
            {
                Remove(stale);
            }

            foreach (var file in files)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(PathOf(file))!);
                File.Move(Path.Join(staging, file), PathOf(file), overwrite: true);
            }

            File.WriteAllLines(PathOf(Listing), files);
        });
        return files;
    }

    public void Dispose()
    {
        janitor.Dispose();
        if (Directory.Exists(staging))
        {
            Try(() => Directory.Delete(staging, recursive: true));
        }
    }

    /// <summary>A server is not trusted to name files: a path stays inside the folder, and is neither hidden nor a program.</summary>
    private static bool IsPlain(string file) => Extensions.Contains(Path.GetExtension(file)) && file.Split('/').All(
        part => part is [not '.', ..] && part.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '_' or '-'));

    private static void Remove(string path)
    {
        File.Delete(path);
        if (Path.GetDirectoryName(path) is { } parent && !Directory.EnumerateFileSystemEntries(parent).Any())
        {
            Directory.Delete(parent);
        }
    }

    private void Admit(string file)
    {
        if (!IsPlain(file))
        {
            throw CommandException.Failed($"The server sent a file named '{file}', which no report has. Nothing was written.");
        }

        if (Path.Exists(PathOf(file)) && !earlier.Contains(file))
        {
            throw CommandException.BadInput(
                $"'{PathOf(file)}' exists, and is not part of an earlier report. Move it, or name another folder.");
        }

        files.Add(file);
    }

    private void Try(Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw CommandException.BadInput($"Cannot write to '{folder}': {error.Message}");
        }
    }
}
