using System.IO.Compression;
using System.Reflection;
using IstPlatform.Engine;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Settings;
using IstPlatform.Studies.Reading;
using IstPlatform.Studies.Schema;

namespace IstPlatform.Studies.Tests;

public sealed class BaselineTests
{
    /// <summary>The bundled studies as the first release had them. A ledger's revisions are such files, and must stay readable.</summary>
    private static readonly Lazy<Dictionary<string, StudyReading>> Released = new(() =>
    {
        using var archive = ZipFile.OpenRead(Path.Combine(Repository.Root, "tests", "fixtures", "format-1", "studies.zip"));
        return archive.Entries.Where(entry => entry.Name == StudyFiles.Manifest).Select(entry => entry.FullName[..^entry.Name.Length])
            .ToDictionary(folder => folder, folder => new StudyReader().Read(new StudyFiles(archive.Entries
                .Where(entry => entry.Name.Length > 0 && entry.FullName.StartsWith(folder, StringComparison.Ordinal))
                .Select(entry => KeyValuePair.Create(entry.FullName[folder.Length..], BytesOf(entry)))), new StudyOverrides()));
    });

    [Fact]
    public void The_studies_of_the_first_release_are_read_without_fault()
    {
        Assert.Contains("brydes/", Released.Value.Keys);
        Assert.Empty(Released.Value.SelectMany(study => study.Value.Faults, (study, fault) => $"{study.Key}{fault}"));
    }

    /// <summary>
    /// Each key is listed under its model and the key above it. The schema of release 0.1.0 filed some under a model or a key where
    /// that release refused them, or took them for a name of the user's. Those lines stay in its baseline, and no declaration has them.
    /// </summary>
    [Fact]
    public void Every_setting_and_choice_stays()
    {
        var lines = ModelCatalog.Bundled.All
            .SelectMany(model => Lines("study", StudySettings.For(model)), (model, line) => $"{model.Name}: {line}");

        Assert.Empty(new Baseline("study-settings").Differences(lines.Union(new Baseline("study-settings-misfiled").Recorded)));

        static IEnumerable<string> Lines(string key, Declaration declared) =>
            SettingWords.Parts(declared).SelectMany(part => Of(key, part));

        static IEnumerable<string> Of(string key, Declaration part) => part.Type switch
        {
            SettingType.Choice => part.Choices.Select(choice => $"{key} = {choice}"),
            SettingType.ByName => part.Choices.SelectMany(name => Lines(name, part.Item!).Prepend($"{key}.{name}")),
            _ => part.Keys.SelectMany(child =>
                child.Type == SettingType.Form ? Lines(key, child) : Lines(child.Key, child).Prepend($"{key}.{child.Key}")),
        };
    }

    /// <summary>
    /// Replay and verification hold a build to what its own release recorded. If this finds a break, raise the Version in
    /// Directory.Build.props and record the new lines.
    /// </summary>
    [Fact]
    public void A_build_that_keys_or_words_a_study_differently_has_another_release_number()
    {
        var (baseline, models) = (new Baseline("releases"), typeof(Computation).Assembly);
        var release = $"{models.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion}: ";
        var versions = ModelCatalog.Bundled.Assemblies.Append(models).Append(typeof(Tuning).Assembly)
            .SelectMany(assembly => assembly.GetTypes()).Select(type => type.GetCustomAttribute<ComputationKindAttribute>())
            .OfType<ComputationKindAttribute>().Select(kind => $"{kind.Name} has version {kind.Version}");
        var readings = Released.Value.SelectMany(each => (string[])
        [
            $"{each.Key} has the facts {Canonical.Hash(each.Value.Study!.Facts.Value.ToArray())}",
            $"{each.Key} has the keys {Canonical.Hash(KeysOf(each.Value.Study))}",
        ]);

        Assert.Empty(baseline.Differences(baseline.Recorded.Where(line => !line.StartsWith(release, StringComparison.Ordinal))
            .Concat(versions.Concat(readings).Select(line => release + line))));
    }

    private static Digest[] KeysOf(Study study) =>
        [.. study.Trials.SelectMany(trial => trial.Runs, (_, run) => (run.Verdict ?? (Step)run.Summary).Key)];

    private static byte[] BytesOf(ZipArchiveEntry entry)
    {
        using var stream = entry.Open();
        var bytes = new byte[entry.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
