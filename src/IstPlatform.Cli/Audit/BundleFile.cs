using IstPlatform.Cli.CommandLine;

namespace IstPlatform.Cli.Audit;

/// <summary>A bundle or a backup that a command is given to read.</summary>
internal static class BundleFile
{
    public static FileStream Open(string path, string kind = "bundle")
    {
        if (!File.Exists(path))
        {
            throw CommandException.BadInput(
                Directory.Exists(path) ? $"'{path}' is a folder, not a {kind}." : $"There is no file '{path}'.");
        }

        var file = File.OpenRead(path);
        if (!file.CanSeek)
        {
            file.Dispose();
            throw CommandException.BadInput($"'{path}' is a pipe or a device. Save the {kind} as a file first.");
        }

        return file;
    }
}
