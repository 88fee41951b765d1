using IstPlatform.Cli.CommandLine;
using IstPlatform.Ledger;

namespace IstPlatform.Cli.Output;

/// <summary>The one file that a command's <c>--out</c> names.</summary>
internal static class OutputFile
{
    /// <summary>Its full path.</summary>
    /// <exception cref="CommandException">It is no name of a file, or the file exists and may not be replaced.</exception>
    public static string Checked(string path, bool force, string example)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw CommandException.BadInput($"--out takes the name of a file, such as {example}, not '{path}'.");
        }

        return File.Exists(path) && !force
            ? throw CommandException.BadInput($"'{path}' exists. --force replaces it.")
            : Path.GetFullPath(path);
    }

    /// <summary>Writes under another name first, so that a failure leaves neither half a file nor a hole where an older one was.</summary>
    public static async Task WriteAsync(string target, bool force, Func<Stream, Task> write, bool ownerOnly = false)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        var draft = Path.Combine(Path.GetDirectoryName(target)!, $".ist-export-{Guid.NewGuid():N}");
        using var janitor = new Janitor(draft);
        try
        {
            await using (var file = ownerOnly
                ? PrivateFiles.Open(draft, FileMode.CreateNew, FileAccess.ReadWrite)
                : new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                await write(file);
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: force);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
