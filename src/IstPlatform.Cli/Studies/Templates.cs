using IstPlatform.Cli.CommandLine;
using IstPlatform.Modelling;
using IstPlatform.Studies;

namespace IstPlatform.Cli.Studies;

/// <summary>The studies that are installed beside the program.</summary>
internal static class Templates
{
    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "studies");

    public static string[] Names { get; } = Find();

    /// <exception cref="CommandException">There is none of that name.</exception>
    public static StudyFiles Read(string name) => Names.Contains(name)
        ? new StudySource(Path.Combine(Folder, name), new StudyOverrides()).Files
        : throw CommandException.BadInput(Suggestion.Unknown("template", name, Names));

    private static string[] Find()
    {
        var folders = Directory.Exists(Folder) ? Directory.GetDirectories(Folder) : [];
        Array.Sort(folders, StringComparer.Ordinal);
        return Array.ConvertAll(folders, each => Path.GetFileName(each));
    }
}
