namespace IstPlatform.Studies.Tests.Tuna;

public sealed class TunaWarningTests
{
    [Fact]
    public void Data_drawn_from_the_model_earn_no_warning() => Assert.Empty(SmallTuna.Study().Study.Warnings);

    [Theory]
    [InlineData("fisheries: {net: {selectivity: {ages: [3, 4]}}}", "impossible_data", "aged fish of net are younger than 3")]
    [InlineData("fisheries: {line: {selectivity: {ages: [9, 10]}}}", "impossible_data", "a length that no age in its catch can have")]
    [InlineData("fisheries: {line: {selectivity: {ages: [5, 6]}}, net: {selectivity: {ages: [4, 5]}}}",
        "impossible_data", "no fishery caught")]
    [InlineData("biology: {length_bins: {first: 3, last: 14, width: 1}}", "out_of_range", "the bins cover 2.5 to 14.5 cm")]
    [InlineData("fisheries: {net: {selectivity: {block_years: 40}}}", "out_of_range", "selectivity never changes")]
    [InlineData("tags: {skip_years: [1985]}", "out_of_range", "the tags run from 1990 to 1994")]
    [InlineData("years: {projected: 2}, future: {agreed_catches: [1, 2]}", "out_of_range", "no procedure sets a limit")]
    [InlineData("future: {reference_year: 2020, target_year: 1990}", "out_of_range", "no variant can change the biomass of 1990")]
    public void A_doubtful_setting_is_warned_of(string trial, string kind, string cause)
    {
        var warning = Assert.Single(SmallTuna.Study(trial).Study.Warnings, each => each.Cause.Contains(cause, StringComparison.Ordinal));
        Assert.Equal((kind, "study.yaml", "T"), (warning.Kind, warning.File, Assert.Single(warning.Trials!)));
    }

    [Fact]
    public void More_returns_than_releases_are_impossible()
    {
        var study = SmallTuna.Study(edit: files => files["tags.csv"] += "1995,3,0,0,7\n").Study;
        Assert.Equal("tags.table: at age 3 in 1995, more tags were recaptured than earlier releases can have left at liberty",
            Assert.Single(study.Warnings).Cause);
    }

    [Fact]
    public void Trials_that_define_rebuilding_differently_are_warned_of()
    {
        var study = SmallTuna.Study("future: {reference_year: 1985, target_year: 2020}", edit: files => files["study.yaml"] =
            files["study.yaml"].Replace("trials:\n", "trials:\n  U: {future: {reference_year: 1990, target_year: 2020}}\n")).Study;
        Assert.Equal(["U", "T"], study.Warnings.SelectMany(each => each.Trials!));
        Assert.All(study.Warnings, each => Assert.Contains("trials differ in it (1985, 1990)", each.Cause, StringComparison.Ordinal));
    }
}
