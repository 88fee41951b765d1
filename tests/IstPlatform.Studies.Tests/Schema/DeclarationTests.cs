using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Studies.Reading;
using IstPlatform.Studies.Schema;
using IstPlatform.Studies.Yaml;

namespace IstPlatform.Studies.Tests.Schema;

public sealed class DeclarationTests
{
    private readonly FaultList faults = new();

    [Fact]
    public void AReaderGetsTheDeclaredDefaultAndRange()
    {
        Assert.Equal(0.25, Pond("{}")["growth"].Number());
        Assert.Equal(0.5, Pond("{growth: 0.5}")["growth"].Number());
        Assert.Equal([1, 2], Pond("{}")["ages"].Items().Select(item => item.Whole()));
        Assert.Empty(faults.InOrder());

        Pond("{growth: 2}")["growth"].Number();
        Pond("{ages: 5}")["ages"].Items()[0].Whole(0, 3);

        Assert.Equal(
            ["growth must be a number from 0 to 1, not '2'", "ages must be a whole number from 0 to 3, not '5'"],
            faults.InOrder().Select(fault => fault.Cause));
    }

    [Fact]
    public void EachFormHasItsOwnDefault()
    {
        var nets = Pond("{nets: {a: {}, b: {}}}")["nets"];

        Assert.Equal((2, 7), (nets["a"].As("seine")["mesh"].Number(), nets["b"].As("gill")["mesh"].Number()));
    }

    [Fact]
    public void ToAskForWhatIsNotDeclaredIsAProgrammingError()
    {
        var pond = Pond("{}");

        Assert.Contains("the setting 'grwth'", Thrown(() => pond["grwth"]), StringComparison.Ordinal);
        Assert.Contains("the setting 'mesh'", Thrown(() => pond["nets"]["a"]["mesh"]), StringComparison.Ordinal);
        Assert.Contains("the form 'trawl'", Thrown(() => pond["nets"]["a"].As("trawl")), StringComparison.Ordinal);
        Assert.Contains("the type List", Thrown(() => pond["growth"].Items()), StringComparison.Ordinal);
        Assert.Contains("a range of its own", Thrown(() => pond["growth"].Number(Allowed.Any)), StringComparison.Ordinal);
        Assert.Contains("a default of its own", Thrown(() => pond["growth"].Number(otherwise: 1)), StringComparison.Ordinal);

        static string Thrown(Func<object> ask) => Assert.Throws<InvalidOperationException>(ask).Message;
    }

    [Fact]
    public void TheTableListsTheSettingsOfAnyModel() => Assert.Equal(
        [
            "growth||a number from 0 to 1|`0.25`|per year",
            "ages||a whole number from 0 to 9 (at most the oldest), or a list of them|`[1, 2]`|",
            "nets.NET||a map|none|",
            "nets.NET|seine|||",
            "nets.NET.mesh|seine|a positive number|`2`|cm",
            "nets.NET|gill|||",
            "nets.NET.mesh|gill|a positive number|`7`|cm",
            "variants.VARIANT.rule||`open` or `shut`|required|",
        ],
        SettingsTable.Of(new PondModel()).Select(row => $"{row.Setting}|{row.Form}|{row.Values}|{row.Default}|{row.Unit}"));

    [Fact]
    public void EveryBundledMeaningIsASentenceAndEveryDefaultIsInItsRange()
    {
        var all = Bundled().Select(each => each.Declared).ToList();

        Assert.All(all, declared => Assert.Matches(@"^[A-Z`].*\.$", SettingWords.Meaning(declared)));
        Assert.All(all.SelectMany(SettingWords.Parts).Where(part => part.Default is not null), part =>
        {
            var unset = new Setting(null, part.Key, 1, faults, part);
            var written = unset.With(part.Default!);
            _ = part.Type switch
            {
                SettingType.Number => written.Number(),
                SettingType.List => written.Items().Sum(item => item.Number()),
                SettingType.Choice => (object?)written.Choice(),
                _ => null,
            };
        });
        Assert.Empty(faults.InOrder());
    }

    /// <summary>Readers ask for their keys whatever faults they meet, so <see cref="RareSettings"/> need not be sound.</summary>
    [Fact]
    public void AReaderTakesEveryDeclaredKey()
    {
        var asked = new HashSet<Declaration>(ReferenceEqualityComparer.Instance);
        var reader = new StudyReader { OnAsked = declared => asked.Add(declared) };
        foreach (var study in BundledStudies.Names.Select(BundledStudies.Load).Concat(RareSettings.Studies))
        {
            var reading = reader.Read(new StudyFiles(study.Files), new StudyOverrides());

            Assert.DoesNotContain(reading.Faults, fault => fault.Cause.StartsWith("unknown setting", StringComparison.Ordinal));
        }

        var unread = Bundled().Where(each => each.Declared.Type != SettingType.Form && !asked.Contains(each.Declared)).ToList();
        Assert.True(unread.Count == 0, $"No reader asked for:\n{string.Join('\n', unread.Select(each => each.Path))}");
    }

    /// <summary>Each key and form once, however many maps share it.</summary>
    private static IEnumerable<(string Path, Declaration Declared)> Bundled()
    {
        var seen = new HashSet<Declaration>(ReferenceEqualityComparer.Instance);
        return ModelCatalog.Bundled.All.SelectMany(model => Below(model.Name, StudySettings.For(model)));

        IEnumerable<(string, Declaration)> Below(string path, Declaration declared) => SettingWords.Parts(declared)
            .SelectMany(part => part.Keys).Where(seen.Add)
            .SelectMany(key => Below($"{path}.{key.Key}", key).Prepend(($"{path}.{key.Key}", key)));
    }

    private Setting Pond(string yaml) =>
        new(new YamlReader(yaml, faults).Read(), "", 1, faults, Declare.Map("", "", new PondModel().TrialSettings));
}
