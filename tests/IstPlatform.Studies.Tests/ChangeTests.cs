using IstPlatform.Modelling;
using IstPlatform.Studies.Changes;

namespace IstPlatform.Studies.Tests;

public sealed class ChangeTests
{
    private static readonly SmallStudy Study = SmallStudy.Clean.WithTrials("""
          base: {}
          own: {biology: {msyr: 0.02}}
          quick: {use: fast, mixing: {matrix: B}}
          G: {factors: {level: {L: {biology: {msyl: 0.5}}, H: {}}}}
        """).With("mixing.csv", SmallStudy.Mixing + "B,1,1E,1\nB,1,2,0.5\n");

    [Theory]
    [InlineData("own: {biology: {msyr: 0.02}}", "own: {}", "trial own, biology.msyr", "0.02")]
    [InlineData("own: {biology: {msyr: 0.02}}", "own:", "trial own, biology.msyr", "0.02")]
    [InlineData("own: {biology: {msyr: 0.02}}", "own: {biology: {}}", "trial own, biology.msyr", "0.02")]
    [InlineData("fast: {biology: {msyr: 0.04}}", "fast: {}", "option fast, biology.msyr", "0.04")]
    [InlineData("L: {biology: {msyl: 0.5}}", "L: {}", "trial grid G, level L, biology.msyl", "0.5")]
    public void Emptying_a_map_is_one_change_and_so_is_filling_it(string full, string empty, string subject, string value)
    {
        var emptied = Study.Edit(full, empty);

        Assert.Equal([$"{subject}: removed, was {value}"], Told(Study, emptied));
        Assert.Equal([$"{subject}: added, {value}"], Told(emptied, Study));
    }

    [Fact]
    public void An_empty_trial_that_comes_or_goes_is_told_whatever_the_others_are_called()
    {
        var renamed = Study.Edit("base: {}", "base.2: {biology: {msyr: 0.03}}");

        Assert.Equal(
            ["trial base.2, biology.msyr: added, 0.03", "trial base: removed, was with no settings of its own"], Told(Study, renamed));
    }

    [Fact]
    public void A_setting_bears_only_on_the_trials_that_do_not_replace_it()
    {
        var edits = new StudyEdits(
            Study.Read(), Study.Edit("0.01, component", "0.015, component").Edit("{msyr: 0.02}", "{msyr: 0.02, maturity: 6}")
                .Edit("fast: {biology: {msyr: 0.04}}", "fast: {biology: {msyr: 0.04, mortality: 0.07}}")
                .Edit("base: {}", "base: {weight: high}").Read());

        Assert.Equal(["biology.msyr"], edits.BearingOn("base"));
        Assert.Equal(["biology.maturity"], edits.BearingOn("own"));
        Assert.Equal(["biology.mortality"], edits.BearingOn("quick"));
    }

    [Fact]
    public void A_table_bears_only_on_the_trials_that_read_the_changed_row()
    {
        var edits = new StudyEdits(
            Study.Read(), Study.Replace("mixing.csv", "B,1,2,0.5", "B,1,2,0.6").Replace("abundance.csv", "4200", "4300").Read());

        Assert.Equal(["abundance.csv"], edits.BearingOn("base"));
        Assert.Equal(["abundance.csv", "mixing.csv"], edits.BearingOn("quick"));
    }

    [Fact]
    public void A_variants_keys_bear_on_it_alone()
    {
        var before = Study.Edit("V0: {procedure: none}", "V0: {procedure: fixed, catch: {1E: 5}}");
        var after = before.Edit("{1E: 5}", "{1E: 6}, description: More").Edit("{cv: 0.2}", "{cv: 0.3}");
        var edits = new StudyEdits(before.Read(), after.Read());

        Assert.Contains("catch.1E", edits.BearingOn("base", "V0"));
        Assert.DoesNotContain("description", edits.BearingOn("base", "V0"));
        Assert.Equal(["surveys.error.cv"], edits.BearingOn("base", "V1"));
    }

    private static IEnumerable<string> Told(SmallStudy before, SmallStudy after) =>
        Change.ForReaders(Change.Between(before.Read(), after.Read())).Select(change => change.ToString());
}
