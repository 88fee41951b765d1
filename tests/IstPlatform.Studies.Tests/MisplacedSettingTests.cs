namespace IstPlatform.Studies.Tests;

/// <summary>One slip in a setting's name or place gives one fault, which says how to mend it.</summary>
public sealed class MisplacedSettingTests
{
    private static readonly SmallStudy Study = SmallStudy.Clean.WithTrials("  T1: {}\n  T2: {use: fast}\n  T3: {biology: {msyr: 0.02}}");

    [Theory]
    [InlineData("options:", "verdicts: {}\noptions:", "13: unknown setting 'verdicts' here; it belongs under 'settings'")]
    [InlineData("T1: {}", "T1: {bias: 2}", "20: unknown setting 'bias' here; it belongs under 'surveys'")]
    [InlineData("  catches:", "  seed: 2\n  catches:", "9: unknown setting 'seed' here; it belongs at the top level")]
    [InlineData("msyl: 0.6", "selectivity: 5", "7: unknown setting 'selectivity' here; it belongs directly under 'settings'")]
    [InlineData("slow: {", "slow: {msyl: 0.5, ", "14: unknown setting 'msyl' here; it belongs under 'biology'")]
    [InlineData("rmp}", "rmp, percentile: 0.5}",
        "18: unknown setting 'percentile' here; it goes with 'pbr', and otherwise belongs under 'cla'")]
    [InlineData("none}", "none, cla: {}}", "17: unknown setting 'cla' here; it goes with 'rmp'")]
    [InlineData("abundance.csv", "{file: abundance.csv, estimate: N}",
        "10: unknown setting 'estimate' here; it belongs under 'columns'")]
    [InlineData("abundance.csv", "{file: abundance.csv, columns: {N: estimate}}",
        "10: unknown setting 'N'; under 'columns' the file's header comes after the colon, so write estimate: N")]
    public void A_misplaced_setting_is_told_where_it_belongs(string old, string with, string fault) =>
        Assert.StartsWith($"study.yaml:{fault}", Assert.Single(Study.Edit(old, with).Faults()), StringComparison.Ordinal);

    [Theory]
    [InlineData("mortality:", "mortalty:")]
    [InlineData("  biology:", "  biolgy:")]
    [InlineData("settings:", "setings:")]
    [InlineData("  sub_areas:", "  subareas:")]
    [InlineData("  abundance: abundance", "  abundnce: abundance")]
    [InlineData("{file: catches.csv}", "{fil: catches.csv}")]
    public void A_misspelt_setting_is_not_also_missing(string old, string with)
    {
        var faults = Study.Edit("catches.csv", "{file: catches.csv}").Edit(", msyr: 0.01, component: mature", "")
            .Edit("T1: {}", "T1: {use: slow}").Edit(old, with).Faults();

        Assert.Contains(faults, fault => fault.Contains($"did you mean '{old.Trim(' ', '{').Split(':')[0]}'?", StringComparison.Ordinal));
        Assert.DoesNotContain(faults, fault => fault.Contains("is missing", StringComparison.Ordinal));
    }

    [Fact]
    public void A_setting_that_every_trial_lacks_is_one_fault() => Assert.Equal(
        ["study.yaml:7: biology.plus_group is missing; it must be a whole number from 2 to 200 (likewise on 2 more lines)"],
        Study.Edit("plus_group: 10, ", "").Faults());

    [Fact]
    public void A_misspelling_in_one_trial_does_not_hide_what_another_lacks() => Assert.Collection(
        Study.Edit("plus_group: 10, ", "").Edit("msyr: 0.02", "plus_grop: 10").Edit("msyr: 0.04", "plus_group: 10").Faults(),
        fault => Assert.Equal("study.yaml:7: biology.plus_group is missing; it must be a whole number from 2 to 200", fault),
        fault => Assert.StartsWith("study.yaml:22: unknown setting 'plus_grop'", fault, StringComparison.Ordinal));
}
