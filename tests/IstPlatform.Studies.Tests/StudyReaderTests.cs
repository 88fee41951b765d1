using System.Text;
using IstPlatform.Modelling;
using IstPlatform.Studies.Changes;
using IstPlatform.Studies.Files;

namespace IstPlatform.Studies.Tests;

public sealed class StudyReaderTests
{
    private static readonly SmallStudy Clean = SmallStudy.Clean;

    private static readonly Dictionary<string, SmallStudy> SameWork = new()
    {
        ["comments"] = Clean.Edit("settings:", "# About the settings.\nsettings:  # all of them"),
        ["the order of keys"] = Clean.Edit("first: 2000, management: 2003", "management: 2003, first: 2000"),
        ["the order of sub-areas"] = Clean.Edit("[1E, 2]", "[2, 1E]"),
        ["the order of rows"] = Clean.Replace("catches.csv", "2000,1E,female,12.5\n", "")
            .Replace("catches.csv", "0.25\n", "0.25\n2000,1E,F,12.5"),
        ["the spelling of numbers"] = Clean.Edit("mortality: 0.08", "mortality: 8.0e-2"),
        ["block style"] = Clean.Edit("{table: mixing.csv, matrix: A}", "\n    table: 'mixing.csv'\n    matrix: [A]"),
        ["line ends and a byte-order mark"] = Clean.Edit("\n", "\r\n").Edit("name: small", "\uFEFFname: small"),
        ["an alias"] = Clean.Edit("slow: {", "slow: &slow {").Edit("T1: {}", "T1: *slow"),
        ["a weight and a description"] = Clean.WithTrials("  T1: {weight: high, description: The base case}"),
        ["the names of the study, trial and variants"] = Clean.Edit("small", "other").Edit("T1", "Base").Edit("V1", "RMP"),
        ["the name of a file"] = Clean.Without("catches.csv").With("data/c.txt", SmallStudy.Catches).Edit("catches.csv", "data/c.txt"),
        ["an option in place of a setting"] = Clean.Edit(" msyr: 0.01,", "").Edit("T1: {}", "T1: {use: slow}"),
        ["a default that is written out"] = Clean.Edit("surveys: {", "surveys: {bias: 1, "),
    };

    public static TheoryData<string> SameWorkNames => [.. SameWork.Keys];

    public static TheoryData<string> Templates => [.. BundledStudies.Names];

    [Fact]
    public void EveryFaultIsListedWithItsFileAndLine()
    {
        var wrong = Clean.Edit("msyl: 0.6", "msly: 0.6")
            .Replace("abundance.csv", "2001,1E", "2001,1X")
            .Replace("catches.csv", "male,1200", "male,-3")
            .Replace("catches.csv", "2001,1E,female,5\n2001,1E,male,6\n2001,2,female,0\n2001,2,male,8\n", "")
            .Replace("catches.csv", "0.25\n", "0.25\n2002,1E,F,9\n");

        Assert.Collection(
            wrong.Faults(),
            fault => Assert.StartsWith("study.yaml:7: unknown setting 'msly'; did you mean 'msy", fault, StringComparison.Ordinal),
            fault => Assert.Equal("abundance.csv:2: sub_area has an unknown sub-area '1X'; did you mean '1E'? (known: 1E, 2)", fault),
            fault => Assert.Equal("catches.csv:3: catch is negative: -3", fault),
            fault => Assert.Equal("catches.csv:5: missing year 2001; give a catch of 0 where there was none", fault),
            fault =>
                Assert.Equal("catches.csv:10: duplicate row for catch series, 2002, sub-area 1E, females; it is also on line 6", fault));
    }

    [Theory]
    [InlineData("model: whale", "model: wale", "study.yaml:2: model: unknown model 'wale'; did you mean 'whale'?")]
    [InlineData("procedure: rmp", "procedure: rpm", "study.yaml:18: variants.V1.procedure: unknown procedure 'rpm'; did you mean 'rmp'?")]
    [InlineData("fast: {biology:", "fast: {biolog:", "study.yaml:15: unknown setting 'biolog'; did you mean 'biology'?")]
    [InlineData("replicates: 2", "replicates: 2\nname: again", "study.yaml:4: duplicate name 'name'; it is also on line 1")]
    [InlineData("replicates: 2", "replicates: 2.5", "study.yaml:3: replicates must be a whole number from 1 to 100000, not '2.5'")]
    [InlineData("replicates: 2", "format: 2", "study.yaml:3: format: this release reads format 1; format 2 needs a newer one")]
    [InlineData("T1: {}", "'a,b': {}", "study.yaml:20: trials.a,b: a name must have 1 to 100 characters, with no comma")]
    [InlineData("catches.csv", "../catches.csv", "study.yaml:9: catches: unknown file '../catches.csv'; did you mean 'catches.csv'?")]
    public void AWrongManifestIsRefused(string old, string with, string fault) =>
        Assert.StartsWith(fault, Assert.Single(Clean.Edit(old, with).Faults()), StringComparison.Ordinal);

    [Theory]
    [MemberData(nameof(SameWorkNames))]
    public void KeysIgnore(string difference) => Assert.Equal(Clean.Keys(), SameWork[difference].Keys());

    [Theory]
    [InlineData("catches.csv", "12.5", "12.500000000000002")]
    [InlineData("abundance.csv", "0.45", "0.46")]
    [InlineData("study.yaml", "replicates: 2", "replicates: 2\nseed: 2")]
    [InlineData("study.yaml", "T1: {}", "T1: {use: fast}")]
    public void KeysFollowWhatMatters(string file, string old, string with) =>
        Assert.Empty(Clean.Keys().Intersect(Clean.Replace(file, old, with).Keys()));

    [Fact]
    public void RemovingASettingThatMatteredChangesKeys()
    {
        var biased = Clean.Edit("surveys: {", "surveys: {bias: 1.5, ");

        Assert.NotEqual(biased.Keys(), Clean.Keys());
        Assert.Equal(Clean.Keys(), biased.Edit("T1: {}", "T1: {surveys: {bias: ~}}").Keys());
        Assert.Equal("setting surveys.bias: removed, was 1.5", Assert.Single(Change.Between(biased.Read(), Clean.Read())).ToString());
    }

    [Theory]
    [InlineData("1E")]
    [InlineData("no")]
    [InlineData("0.60")]
    [InlineData("1E5")]
    public void ANameStaysAName(string name)
    {
        var study = Clean.Rename("1E", name).Edit("T1:", $"{name}:").Edit("V1:", $"{name}:").Edit("name: small", $"name: {name}").Read();

        Assert.Equal([name, name, name], [study.Name, study.Trials[0].Name, study.Variants[1].Name]);
        Assert.Contains(study.Facts.Value, fact => fact.Subject == $"catch series, 2000, sub-area {name}, males");
    }

    [Fact]
    public void ARowThatAFilterMissesByCaseIsRefused()
    {
        var study = Clean.With("abundance.csv", "year,sub_area,estimate,sampling_cv,use\n2001,1E,15000,0.3,yes\n2001,2,4200,0.45,Yes\n");

        Assert.Equal(
            ["abundance.csv:3: it has use = Yes, which differs only in case from the use = yes that the study chooses"],
            study.Edit("abundance.csv", "{file: abundance.csv, where: {use: yes}}").Faults());
    }

    [Theory]
    [MemberData(nameof(Templates))]
    public void ABundledStudyHasNoFaults(string name) => Assert.Empty(BundledStudies.Load(name).Faults());

    [Fact]
    public void AFolderIsReadByteForByteLessItsLitter()
    {
        using var folder = new TemporaryFolder();
        var study = Clean.With("catches.csv", [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes("a\r\nb\r")]);
        foreach (var (name, bytes) in study.With("~$tables.xlsx", "lock").With(".DS_Store", "").With("study.yaml~", "old").Files)
        {
            File.WriteAllBytes(folder[name], bytes);
        }

        Assert.Equal(new StudyFiles(study.Files).Contents, StudyFolder.Read(folder.Path).Files!.Contents);
    }
}
