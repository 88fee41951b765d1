namespace IstPlatform.Studies.Tests;

public sealed class ManualTests
{
    private static readonly string[] Examples =
    [
        .. File.ReadAllText(Path.Combine(Repository.Root, "docs", "study-format.md")).ReplaceLineEndings("\n").Split("```yaml\n").Skip(1)
            .Select(rest => rest.Split("```")[0]),
    ];

    private static readonly SmallStudy First = SmallStudy.Clean.With("study.yaml", Examples[0])
        .With("catches.csv", "year,sex,North\n2000,F,1\n2000,M,1\n2001,F,1\n2001,M,1\n2002,F,1\n2002,M,1\n");

    [Fact]
    public void TheFirstExampleIsAStudy() => Assert.Equal(["Base", "Biased"], First.Read().Trials.Select(trial => trial.Name));

    [Fact]
    public void TheGridGivesTheTrialsThatThePageNames()
    {
        var grid = First.Edit("options:\n", "options:\n  D: {}\n  R: {}\n  S: {}\n")
            .Edit("trials:\n", Examples.Single(example => example.Contains("exclude:", StringComparison.Ordinal)));

        Assert.Equal(["T1-D1", "T1-D4", "T1-R1", "T1-R4", "T1-S1"], grid.Read().Trials.Select(trial => trial.Name).Take(5));
    }
}
