using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Models;
using IstPlatform.Cli.Output;
using IstPlatform.Modelling;
using IstPlatform.Studies;
using IstPlatform.Studies.Files;

namespace IstPlatform.Cli.Studies;

/// <summary>A study's folder on this machine, read once.</summary>
internal sealed class StudySource
{
    public const string ArgumentHelp = "The study's folder, which holds study.yaml.";

    public const string StrictHelp = "Treat warnings as faults.";

    private readonly StudyFiles? files;
    private readonly Lazy<StudyReading> reading;

    /// <param name="strict">Whether warnings are faults.</param>
    /// <exception cref="CommandException">There is no such folder.</exception>
    public StudySource(string path, StudyOverrides overrides, bool strict = false)
    {
        Folder = StudyFolder.Locate(path);
        if (!Directory.Exists(Folder))
        {
            throw CommandException.BadInput(File.Exists(path)
                ? $"'{path}' is a file; a study is a folder that holds a study.yaml."
                : $"There is no folder '{path}'. `ist new TEMPLATE DIR` starts a study.");
        }

        (files, var faults) = StudyFolder.Read(Folder);
        reading = new(() => files is null ? new StudyReading(null, faults)
            : strict ? Reader.Read(files, overrides).WithWarningsAsFaults()
            : Reader.Read(files, overrides));
    }

    /// <summary>The reader of this process, which its own server uses too.</summary>
    public static IStudyReader Reader { get; } = new RememberingReader(InstalledModels.Local);

    public string Folder { get; }

    /// <exception cref="CommandException">They cannot be read.</exception>
    public StudyFiles Files => files ?? throw Refusal(Faults);

    /// <summary>Checks the study on first use.</summary>
    public StudyReading Reading => reading.Value;

    public IReadOnlyList<Fault> Faults => Reading.Faults;

    /// <summary>Whether its model is not on this machine, so that only a server can check it.</summary>
    public bool LacksModel => Faults.Any(InstalledModels.IsUnknownModel);

    /// <exception cref="CommandException">It has faults.</exception>
    public Study Check() => Reading.Study ?? throw Refusal(Faults);

    /// <summary>Lists faults as compilers do, so that an editor can go to each.</summary>
    public CommandException Refusal(IReadOnlyCollection<Fault> faults) => CommandException.BadInput(
    [
        $"The study has {Words.Count(faults.Count, "fault")}:",
        .. faults.Select(fault => Terminal.Plain((fault with { File = Path.Join(Folder, fault.File) }).ToString())),
    ]);
}
