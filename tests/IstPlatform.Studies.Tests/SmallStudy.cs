using System.Text;
using IstPlatform.Modelling;
using IstPlatform.Studies.Files;

namespace IstPlatform.Studies.Tests;

/// <summary>A small, synthetic whale study in memory, which a test changes one file at a time.</summary>
internal sealed record SmallStudy(IReadOnlyDictionary<string, byte[]> Files)
{
    public const string Settings = """
        name: small
        model: whale
        replicates: 2
        settings:
          years: {first: 2000, management: 2003, projected: 10}
          sub_areas: [1E, 2]
          biology: {plus_group: 10, mortality: 0.08, maturity: 5, msyl: 0.6, msyr: 0.01, component: mature}
          mixing: {table: mixing.csv, matrix: A}
          catches: catches.csv
          abundance: abundance.csv
          conditioning: {likelihood: {abundance: {}}}
          surveys: {plan: {first: 2004, every: 5}, error: {cv: 0.2}}
        options:
          slow: {biology: {msyr: 0.01}}
          fast: {biology: {msyr: 0.04}}
        variants:
          V0: {procedure: none}
          V1: {procedure: rmp}
        trials:

        """;

    public const string Catches = """
        year,sub_area,sex,catch
        2000,1E,female,12.5
        2000,1E,male,1200
        2000,2,female,3
        2000,2,male,4
        2001,1E,female,5
        2001,1E,male,6
        2001,2,female,0
        2001,2,male,8
        2002,1E,female,9
        2002,1E,male,10
        2002,2,female,11
        2002,2,male,0.25

        """;

    public const string Abundance = "year,sub_area,estimate,sampling_cv\n2001,1E,15000,0.3\n2001,2,4200,0.45\n";

    public const string Mixing = "matrix,stock,sub_area,entry\nA,1,1E,1\nA,1,2,0.25\n";

    public static SmallStudy Clean { get; } = new SmallStudy(new Dictionary<string, byte[]>())
        .WithTrials("  T1: {}").With("catches.csv", Catches).With("abundance.csv", Abundance).With("mixing.csv", Mixing);

    public static SmallStudy Bundled(string name) => new(StudyFolder.Read(Repository.Study(name)).Files!.Contents);

    public SmallStudy With(string file, byte[] bytes) => new(new Dictionary<string, byte[]>(Files) { [file] = bytes });

    public SmallStudy With(string file, string text) => With(file, Encoding.UTF8.GetBytes(text));

    public SmallStudy Without(params string[] files) => new(Files.Where(file => !files.Contains(file.Key)).ToDictionary());

    public SmallStudy WithTrials(string trials) => With(StudyFiles.Manifest, Settings + trials);

    public SmallStudy Replace(string file, string old, string with)
    {
        var text = Encoding.UTF8.GetString(Files[file]);
        Assert.Contains(old, text, StringComparison.Ordinal);
        return With(file, text.Replace(old, with, StringComparison.Ordinal));
    }

    /// <summary>Gives a sub-area another name in every file.</summary>
    public SmallStudy Rename(string old, string name) => Files.Keys.Aggregate(this, (study, file) => study.Replace(file, old, name));

    /// <summary>Replaces text in <c>study.yaml</c>.</summary>
    public SmallStudy Edit(string old, string with) => Replace(StudyFiles.Manifest, old, with);

    public StudyReading Reading() => new StudyReader().Read(new StudyFiles(Files), new StudyOverrides());

    public Study Read()
    {
        var reading = Reading();
        Assert.True(reading.Faults.Count == 0, string.Join('\n', reading.Faults));
        return reading.Study!;
    }

    public string[] Faults() => [.. Reading().Faults.Select(fault => fault.ToString())];

    public string[] Keys() => KeysOf(Read());

    /// <summary>The key of every run, which stands for all that is computed.</summary>
    public static string[] KeysOf(Study study) =>
        [.. study.Trials.SelectMany(trial => trial.Runs).Select(run => run.Summary.Key.ToString()).Order(StringComparer.Ordinal)];
}
