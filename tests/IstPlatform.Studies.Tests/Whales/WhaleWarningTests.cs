using IstPlatform.Modelling;
using IstPlatform.Studies.Files;

namespace IstPlatform.Studies.Tests.Whales;

public sealed class WhaleWarningTests
{
    private const string Tags = "tags: {releases: rel.csv, recoveries: rec_ok.csv, dispersion: 5}";

    /// <summary>Stock a keeps to sub-area A, and b to B.</summary>
    private static readonly SmallStudy TwoStocks = new(
        StudyFolder.Read(Path.Combine(Repository.Root, "tests", "IstPlatform.Studies.Tests", "Whales", "ImpossibleTags")).Files!.Contents);

    private static readonly SmallStudy Consistent = TwoStocks.Edit("rec_cross.csv", "rec_ok.csv");

    [Fact]
    public void Tags_cannot_cross_between_stocks_that_never_mix()
    {
        var warning = Assert.Single(TwoStocks.Read().Warnings);

        Assert.Equal((WarningKinds.ImpossibleData, "rec_cross.csv", 12), (warning.Kind, warning.File, warning.Line));
        Assert.Equal(["impossible"], warning.Trials!);
        Assert.StartsWith("30 of the 40 recoveries cross between stocks that never mix (A to B)", warning.Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0", true)]
    [InlineData("0.1", false)]
    [InlineData("{start: 0, min: 0, max: 1}", false)]
    public void An_entry_lets_tags_cross_unless_it_is_fixed_at_zero(string parameter, bool warns)
    {
        var study = TwoStocks.Replace("mixing.csv", "two,a,B,0", "two,a,B,2 * g")
            .Edit("  conditioning: {", $"  conditioning: {{parameters: {{g: {parameter}}}, ");
        Assert.Equal(warns, study.Read().Warnings.Count > 0);
    }

    [Theory]
    [InlineData("{use: slow, verdicts: {}}", true)]
    [InlineData("{use: fast, verdicts: {}}", false)]
    [InlineData("{verdicts: {equivalent: {biology: standard}}}", false)]
    [InlineData("{verdicts: {equivalent: {biology: own}}}", false)]
    public void A_tested_trial_that_names_no_biology_for_its_thresholds_is_told_of_its_own(string trial, bool warns) => Assert.Equal(warns,
        SmallStudy.Clean.WithTrials($"  T1: {trial}").Read().Warnings.Any(each => each.Cause.Contains("own}", StringComparison.Ordinal)));

    [Fact]
    public void No_more_tags_can_come_back_than_were_released() =>
        AssertWarns(Consistent.Replace("rel.csv", "200", "2"), "by 1974, 3 tags from sub-area A had been recovered, but only 2 released");

    [Fact]
    public void No_more_tags_can_come_back_than_whales_were_caught() => AssertWarns(
        Consistent.With("rec_ok.csv", "mark,recovery_date,release_sub_area,recovery_sub_area\n"
            + string.Concat(Enumerable.Range(1, 101).Select(mark => $"{mark},1972,A,A\n"))),
        "101 tags were recovered in sub-area A in 1972, but only 100 animals were caught there");

    [Theory]
    [InlineData("stock_share: {stock: b, sub_area: A, target: 0.3}", "that stock cannot be there")]
    [InlineData("stock_share: {stock: a, sub_area: A, target: 0.3}", "no other stock can be there")]
    [InlineData("share: {stocks: b, sub_areas: A, target: 0.3}", "the share of b in A has the target 0.3, but that stock cannot be there")]
    public void A_share_that_the_structure_fixes_cannot_meet_its_target(string part, string cause) =>
        AssertWarns(Consistent.Edit(Tags, $"{Tags}, {part}"), cause);

    [Fact]
    public void A_sub_area_that_no_stock_visits_can_have_no_catch_or_estimate()
    {
        var warnings = SmallStudy.Clean.Replace("mixing.csv", "0.25", "0").Read().Warnings;

        Assert.Equal(["abundance.csv", "catches.csv"], warnings.Select(each => each.File));
        Assert.StartsWith("26.25 animals were caught in sub-area 2, which no stock visits", warnings[1].Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("surveys: {plan: {first: 2203}}", "surveys.plan.first: 2203 is outside the years of the run, 2000 to 2012")]
    [InlineData("surveys: {plan: {first: 2}}", "surveys.plan.first: 2 is outside")]
    [InlineData("surveys: {plan: {first: -2}}", "surveys.plan.first: -2 is outside")]
    [InlineData("surveys: {delay: 40}", "no planned survey comes in time")]
    [InlineData("surveys: {simulate_from: 2300}", "surveys.simulate_from: 2300 is outside")]
    [InlineData("surveys: {by_area: {2: {from: 3, every: 4}}}", "surveys.by_area.2.from: 3 is outside")]
    [InlineData("future: {capacity: {final: 2, from: 2030}}", "future.capacity.from: 2030 is outside the managed years, 2003 to 2012")]
    [InlineData("future: {msyr: {final: 0.02, to: 2100}}", "future.msyr.to: 2100 is outside")]
    [InlineData("years: {projected: 3}, future: {agreed_catches: {2003: {}, 2004: {}, 2005: {}, 2006: {}}}", "they run to 2006")]
    [InlineData("biology: {maturity: {a50: 5, delta: 1, full_from: 19}}", "19 is outside the model's ages, 0 to 10")]
    public void A_setting_outside_the_run_is_warned_of_under_its_own_trial(string settings, string cause)
    {
        var warnings = SmallStudy.Clean.WithTrials($"  T1: {{}}\n  T2: {{{settings}}}").Read().Warnings;

        Assert.Contains(warnings, each => each.Cause.Contains(cause, StringComparison.Ordinal));
        Assert.All(warnings, each => Assert.Equal((WarningKinds.OutOfRange, "T2"), (each.Kind, Assert.Single(each.Trials!))));
    }

    [Fact]
    public void A_table_of_planned_surveys_is_held_against_the_run() => AssertWarns(
        SmallStudy.Clean.Edit("first: 2004, every: 5", "table: plan.csv").With("plan.csv", "year,sub_area\n2004,2\n2204,2\n"),
        "1 of the 2 planned surveys are outside the run");

    [Fact]
    public void Only_bounds_that_the_study_does_not_state_are_defaults()
    {
        var bounds = Consistent.Edit("  conditioning: {", "  conditioning: {parameters: {K_a: {max: 9000}, K_b: 5000}, ")
            .Read().Trials[0].DefaultBounds;

        Assert.Equal([("K_a", true, false), ("reporting_rate", true, false)],
            bounds.Select(each => (each.Parameter, each.Min.HasValue, each.Max.HasValue)));
        Assert.Equal("conditioning.parameters.K_a", bounds[0].Setting);
    }

    private static void AssertWarns(SmallStudy study, string cause) =>
        Assert.Contains(cause, Assert.Single(study.Read().Warnings).Cause, StringComparison.Ordinal);
}
