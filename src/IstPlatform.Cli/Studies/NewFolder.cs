using IstPlatform.Cli.CommandLine;
using IstPlatform.Modelling;

namespace IstPlatform.Cli.Studies;

/// <summary>Writes a study into a folder that holds nothing yet, so that nobody's work is ever overwritten.</summary>
internal static class NewFolder
{
    public static void RefuseUnlessEmpty(string folder)
    {
        if (folder.Length == 0 || File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw CommandException.BadInput($"'{folder}' is not an empty folder. Name a new or an empty one.");
        }
    }

    public static void Write(string folder, StudyFiles files)
    {
        RefuseUnlessEmpty(folder);
        if (files.Faults().FirstOrDefault() is { } fault)
        {
            throw CommandException.Failed($"These files are not a study, and none was written. {fault}");
        }

        try
        {
            foreach (var (name, content) in files.Contents)
            {
                var path = Path.GetFullPath(Path.Join(folder, name));
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
                file.Write(content);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw CommandException.BadInput($"Cannot write to '{folder}': {error.Message}");
        }
    }
}
