using IstPlatform.Modelling;
using IstPlatform.Modelling.Advice;
using IstPlatform.Studies.Changes;

namespace IstPlatform.Studies.Tests;

public sealed class TrialGridTests
{
    private static readonly SmallStudy Grid = SmallStudy.Clean.WithTrials("""
          T-{level}{growth}:
            description: Grid
            factors:
              growth: {1: slow, 4: {use: fast, weight: high, description: fast growth}}
              level: {L: {biology: {msyl: 0.5}}, H: ~}

        """);

    [Fact]
    public void AGridIsTheTrialsThatItStandsFor()
    {
        var copies = SmallStudy.Clean.WithTrials("""
              a: {use: slow, biology: {msyl: 0.5}}
              b: {use: slow}
              c: {use: fast, biology: {msyl: 0.5}}
              d: {use: fast}
            """);
        var trials = Grid.Read().Trials;

        Assert.Equal(["T-L1", "T-H1", "T-L4", "T-H4"], trials.Select(trial => trial.Name));
        Assert.Equal(copies.Read().Trials.Select(trial => trial.Runs[1].Summary.Key), trials.Select(trial => trial.Runs[1].Summary.Key));
        Assert.Equal(("Grid; fast growth", TrialWeight.High), (trials[2].Description, trials[2].Weight));
        Assert.Equal([new FactorLevel("growth", "4"), new FactorLevel("level", "L")], trials[2].Levels);
    }

    [Fact]
    public void LevelsThatTheNameDoesNotPlaceFollowIt() =>
        Assert.Equal(
            ["T-slow-0.60", "T-fast-0.60"], Names(SmallStudy.Clean.WithTrials("  T: {factors: {growth: [slow, fast], msyl: {0.60: ~}}}")));

    [Fact]
    public void CellsCanBeExcludedAmendedAndSkipped()
    {
        var study = Grid.Edit("    factors:", """
                exclude: [{growth: 1, level: L}]
                amend:
                  - {where: {level: H}, on_request: true}
                  - {where: {growth: [4], level: H}, skipped: No data, no_such_key: 1}
                factors:
            """).Read();

        Assert.Equal([("T-H1", true), ("T-L4", false)], study.Trials.Select(trial => (trial.Name, trial.OnRequest)));
        Assert.Equal([new SkippedTrial("T-H4", "Grid; fast growth", "No data")], study.Skipped);
        Assert.Equal([new StudyNote(NoteKind.Skipped, "T-H4: No data")], study.Notes);
    }

    [Theory]
    [InlineData("false", new[] { "Base", "T-fast" })]
    [InlineData("true", new[] { "Base", "T-slow", "T-fast" })]
    public void DistinctLeavesOutWhatAnEarlierTrialAlwaysComputes(string onRequest, string[] names) => Assert.Equal(
        names,
        Names(SmallStudy.Clean.WithTrials(
            $"  Base: {{on_request: {onRequest}}}\n  T: {{distinct: true, factors: {{g: [slow, fast]}}}}")));

    [Fact]
    public void ATrialIsSkippedUntilItsTableHasTheRows()
    {
        var study = SmallStudy.Clean.WithTrials("""
              T1: {}
              T2: {mixing: {matrix: B}, skip_unless: {table: {file: mixing.csv, where: {matrix: B}}, reason: No matrix B}}
            """);

        Assert.Equal([new SkippedTrial("T2", null, "No matrix B")], study.Read().Skipped);
        Assert.Equal(["T1", "T2"], Names(study.With("mixing.csv", SmallStudy.Mixing + "B,1,1E,1\nB,1,2,1\n")));
    }

    [Fact]
    public void OneEditIsOneChange()
    {
        var after = Grid.Edit("{msyl: 0.5}", "{msyl: 0.4}").Edit("1: slow,", "1: slow, 2: slow,");

        Assert.Equal(
            [
                "trial grid T-{level}{growth}, growth 2, use: added, slow",
                "trial grid T-{level}{growth}, level L, biology.msyl: 0.5 → 0.4",
            ],
            Change.Between(Grid.Read(), after.Read()).Select(change => change.ToString()));
    }

    [Theory]
    [InlineData("T{grwth}: {factors: {growth: [slow]}}", "unknown factor 'grwth'; did you mean 'growth'?")]
    [InlineData("T: {factors: {g: [slw]}}", "unknown option 'slw'; did you mean 'slow'?")]
    [InlineData("T: {factors: {g: []}}", "a factor needs at least one level")]
    [InlineData("T: {factors: {g: [slow, slow]}}", "the level 'slow' is listed twice")]
    [InlineData("T: {factors: {g: [slow]}, exclude: {g: fast}}", "unknown level 'fast'")]
    [InlineData("T: {factors: {g: [slow]}, exclude: {g: slow}}", "it leaves no trial in the grid")]
    [InlineData("T: {factors: {g: {a: {biolgy: {}}}}}", "unknown setting 'biolgy'; did you mean 'biology'?")]
    [InlineData("T{a}{b}: {factors: {a: {1: ~, 11: ~}, b: {1: ~, 11: ~}}}", "two trials are named 'T111'")]
    [InlineData("T: {skipped: Not ready}", "every trial is skipped")]
    public void AWrongGridIsRefused(string trial, string cause)
    {
        var fault = Assert.Single(SmallStudy.Clean.WithTrials($"  {trial}").Faults());

        Assert.StartsWith("study.yaml:", fault, StringComparison.Ordinal);
        Assert.Contains(cause, fault, StringComparison.Ordinal);
    }

    [Fact]
    public void AVastGridIsRefusedBeforeItIsExpanded()
    {
        var factors = string.Join(", ", Enumerable.Range(0, 80).Select(factor => $"f{factor}: [slow, fast]"));

        Assert.Equal(
            ["study.yaml:20: trials.T: its factors make more than 5000 trials, the most that a study may have"],
            SmallStudy.Clean.WithTrials($"  T: {{factors: {{{factors}}}}}").Faults());
    }

    private static IEnumerable<string> Names(SmallStudy study) => study.Read().Trials.Select(trial => trial.Name);
}
