using System.Diagnostics;
using System.Text.RegularExpressions;
using IstPlatform.Modelling;
using IstPlatform.Studies;

namespace IstPlatform.Cli.Models;

/// <summary>One build in the folder of models. It has either its models or the reason why they cannot be used.</summary>
internal sealed record InstalledBuild(string[] Names, Installation? Record, LoadedModels? Loaded, string? Problem);

/// <summary>
/// Reads studies with the bundled models and the installed ones. It loads them when a study is first read, so a command that only reads
/// the ledger never does. One that cannot be loaded is a fault only of the studies that name it.
/// </summary>
internal sealed partial class InstalledModels : IStudyReader
{
    private readonly Lazy<InstalledBuild[]> builds;
    private readonly Lazy<ModelCatalog> catalog;

    public InstalledModels(ModelFolder folder)
    {
        builds = new(() => LoadAll(folder));
        catalog = new(() => Builds.Select(build => build.Loaded?.Catalog).OfType<ModelCatalog>()
            .Aggregate(ModelCatalog.Bundled, (all, more) => all.With(more)));
    }

    public static InstalledModels Local { get; } = new(ModelFolder.Local);

    public IReadOnlyList<InstalledBuild> Builds => builds.Value;

    public ModelCatalog Models => catalog.Value;

    /// <summary>Whether a fault says that the study's model is not to be had here.</summary>
    public static bool IsUnknownModel(Fault fault) => UnknownModel().IsMatch(fault.Cause);

    public StudyReading Read(StudyFiles files, StudyOverrides overrides)
    {
        try
        {
            var reading = new StudyReader(Models).Read(files, overrides);
            return reading with { Faults = [.. reading.Faults.Select(WithRemedy)] };
        }
        catch (Exception error) when (PlaceInModel(error) is { } place)
        {
            var cause = $"the model threw {error.GetType().Name} in {place} while it read the study: {error.Message}";
            return new StudyReading(null, [new Fault(StudyFiles.Manifest, 0, cause)]);
        }
    }

    public StudySize? Measure(StudyFiles files, StudyOverrides overrides) => new StudyReader(Models).Measure(files, overrides);

    private static InstalledBuild[] LoadAll(ModelFolder folder)
    {
        try
        {
            return [.. folder.Entries.Select(Load)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Output.Messages.Line($"Warning: the installed models cannot be read: {error.Message}");
            return [];
        }

        InstalledBuild Load(string entry)
        {
            try
            {
                return new(folder.ModelsOf(entry), folder.Read(entry), folder.Load(entry), null);
            }
            catch (Exception error) when (error is ModelException or IOException or UnauthorizedAccessException)
            {
                return new(folder.ModelsOf(entry), folder.Read(entry), null, error.Message);
            }
        }
    }

    [GeneratedRegex("^model: unknown model '(?<name>[^']*)'")]
    private static partial Regex UnknownModel();

    private Fault WithRemedy(Fault fault)
    {
        if (UnknownModel().Match(fault.Cause) is not { Success: true } match)
        {
            return fault;
        }

        const string Remedy = "with `ist model add PATH`; on a server, its administrator does that and restarts it";
        return fault with
        {
            Cause = Builds.FirstOrDefault(build => build.Names.Contains(match.Groups["name"].Value))?.Problem is { } problem
                ? $"{match.Value}: it is installed, but {problem}. Install it again {Remedy}"
                : $"{fault.Cause}. Install somebody else's model {Remedy}",
        };
    }

    /// <summary>The innermost method of an installed model through which an exception passed, or null.</summary>
    private string? PlaceInModel(Exception error)
    {
        var installed = Builds.SelectMany(build => build.Loaded?.Catalog.Assemblies ?? []).ToHashSet();
        var frame = new StackTrace(error, fNeedFileInfo: true).GetFrames()
            .FirstOrDefault(each => each.GetMethod() is { } method && installed.Contains(method.Module.Assembly));
        return frame?.GetFileName() is { } file ? $"{Path.GetFileName(file)}:{frame.GetFileLineNumber()}" : frame?.GetMethod()!.Name;
    }
}
