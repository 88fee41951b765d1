using System.Text;
using System.Text.RegularExpressions;
using IstPlatform.Modelling;
using IstPlatform.Studies;
using IstPlatform.Studies.Files;
using IstPlatform.Testing;

namespace IstPlatform.Validation;

/// <summary>Another way to read the report, as settings that are laid over those of the bundled study.</summary>
/// <param name="Settings">A YAML map on one line.</param>
/// <param name="Option">Limits it to the trials that use this option, because no other has what it changes.</param>
public sealed partial record Reading(string Description, string Settings, string Option = "")
{
    public static Reading Ours { get; } = new("The study as it is", "{}");

    public StudyOverrides Overrides { get; init; } = new();

    /// <summary>Changes the text of the study's tables, by file.</summary>
    public Func<string, string, string> Tables { get; init; } = (_, text) => text;

    public Study Apply()
    {
        var files = StudyFolder.Read(Repository.Study("brydes")).Files!.Contents
            .ToDictionary(file => file.Key, file => Encoding.UTF8.GetBytes(Tables(file.Key, Encoding.UTF8.GetString(file.Value))));
        var manifest = Encoding.UTF8.GetString(files[StudyFiles.Manifest])
            .Replace("\noptions:\n", $"\noptions:\n  reading: {Settings}\n", StringComparison.Ordinal);
        manifest = UsedOptions().Replace(
            manifest, used => used.Value.Contains(Option, StringComparison.Ordinal) ? $"{used}, reading" : used.Value);
        files[StudyFiles.Manifest] = Encoding.UTF8.GetBytes(manifest);
        var (study, faults) = new StudyReader().Read(new StudyFiles(files), Overrides);
        return study ?? throw new InvalidOperationException($"{Description}: {string.Join('\n', faults)}");
    }

    [GeneratedRegex(@"use: \[[^\]]*")]
    private static partial Regex UsedOptions();
}
