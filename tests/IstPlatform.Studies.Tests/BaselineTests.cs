using System.IO.Compression;
using System.Reflection;
using System.Text.Json.Nodes;
using IstPlatform.Engine;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;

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

    /// <summary>The schema is derived from the readers. Each key is listed under its model and the key above it.</summary>
    [Fact]
    public void Every_setting_and_choice_stays()
    {
        var schema = JsonNode.Parse(File.ReadAllText(Path.Combine(Repository.Root, "schemas", "study.schema.json")))!;
        var (lines, seen) = (new HashSet<string>(), new HashSet<(string, string)>());
        foreach (var model in schema["properties"]!["model"]!["enum"]!.AsArray())
        {
            Walk((string)model!, "study", schema["definitions"]![(string)model!]);
        }

        Assert.Empty(new Baseline("study-settings").Differences(lines));

        void Walk(string model, string key, JsonNode? node)
        {
            var parts = node is JsonArray all ? all.Select(each => KeyValuePair.Create("", each)) : node as JsonObject ?? [];
            foreach (var (word, value) in parts)
            {
                switch (word)
                {
                    case "$ref" when seen.Add(($"{model} {key}", (string)value!)):
                        Walk(model, key, schema["definitions"]![((string)value!).Split('/')[^1]]);
                        break;
                    case "enum":
                        lines.UnionWith(value!.AsArray().OfType<JsonNode>().Select(choice => $"{model}: {key} = {choice}"));
                        break;
                    case "properties":
                        foreach (var (name, setting) in value!.AsObject())
                        {
                            lines.Add($"{model}: {key}.{name}");
                            Walk(model, name, setting);
                        }

                        break;
                    default:
                        Walk(model, key, value);
                        break;
                }
            }
        }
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
