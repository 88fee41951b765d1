using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Studies.Tests.Whales;

/// <summary>
/// The rules around the catch limit algorithm, each worked by hand from the algorithm's own limits. The data are synthetic.
/// </summary>
public class RmpRuleTests
{
    private static readonly (double East, double West, double Both) Usual = Limits(0.402);

    private static double East => Usual.East;

    private static double West => Usual.West;

    [Fact]
    public void Each_Small_Area_has_its_own_limit_through_the_block() => Expect("", _ => (East, West));

    [Fact]
    public void Cascading_shares_a_limit_by_discounted_and_weighted_log_abundance()
    {
        static double Abundance(double older, double olderCv, double newer, double newerCv)
        {
            var (a, b) = (Math.Pow(0.9, 3) / (olderCv * olderCv), 0.9 / (newerCv * newerCv));
            return Math.Exp(((a * Math.Log(older)) + (b * Math.Log(newer))) / (a + b));
        }

        var (east, west) = (Abundance(9000, 0.3, 12_000, 0.2), Abundance(3000, 0.4, 2000, 0.5));

        Expect("cascade: [[E, W]]", _ => (Usual.Both * east / (east + west), Usual.Both * west / (east + west)));
    }

    [Fact]
    public void Capping_scales_limits_down_to_that_of_the_larger_area_and_never_up()
    {
        var (east, west, both) = Limits(0.99);
        Assert.True(East + West < Usual.Both && east + west > both, $"{Usual}, {east + west}, {both}");

        Expect("cap: [[E, W]]", _ => (East, West));
        Expect("cap: [[E, W]], cla: {percentile: 0.99}", _ => (east * both / (east + west), west * both / (east + west)));
    }

    [Fact]
    public void Limits_phase_out_once_the_latest_estimate_is_too_old()
    {
        double[] factors = [1, 1, 0.6, 0.2, 0];

        Expect("phase_out: {after_years: 2, step: 0.4}", t => (factors[t] * East, factors[t] * West));
    }

    /// <summary>In the last two years 40 of the east's 50 were females, and 10 of the west's 30.</summary>
    [Fact]
    public void A_catch_of_mostly_females_lowers_the_limit() => Expect("sex_ratio_years: 2", _ => (East * 0.5 / 0.8, West));

    [Fact]
    public void Other_removals_come_off_last_and_never_make_a_limit_negative() =>
        Expect("sex_ratio_years: 2", _ => ((East * 0.5 / 0.8) - 3, 0), "future: {other_removals: {E: 3, W: 500}}");

    [Fact]
    public void A_survey_counts_only_after_its_delay() => Expect(
        "", _ => (Cla(0.402, [100, 40, 10], [new(2000, 9000, 0.3)]), Cla(0.402, [20, 0, 30], [new(2000, 3000, 0.4)])),
        "surveys: {delay: 2}");

    /// <summary>For both areas together, the estimates and their variances add up.</summary>
    private static (double East, double West, double Both) Limits(double percentile) => (
        Cla(percentile, [100, 40, 10], [new(2000, 9000, 0.3), new(2002, 12_000, 0.2)]),
        Cla(percentile, [20, 0, 30], [new(2000, 3000, 0.4), new(2002, 2000, 0.5)]),
        Cla(percentile, [120, 40, 40], [new(2000, 12_000, double.Hypot(2700, 1200) / 12_000), new(2002, 14_000, 2600 / 14_000.0)]));

    private static double Cla(double percentile, double[] catches, SurveyEstimate[] surveys) => CatchLimitAlgorithm.Limit(
        new ClaCase(2000, catches, surveys, 2003), new ClaSettings { Percentile = percentile }, ClaPrecision.Exact).Limit;

    private static void Expect(string rules, Func<int, (double East, double West)> inYear, string setting = "")
    {
        var study = SmallStudy.Clean
            .With("catches.csv", "year,sub_area,sex,catch\n" + """
                2000,E,female,10 2000,E,male,90 2001,E,female,35 2001,E,male,5 2002,E,female,5 2002,E,male,5
                2000,W,female,20 2000,W,male,0 2001,W,female,0 2001,W,male,0 2002,W,female,10 2002,W,male,20
                """.Replace(' ', '\n'))
            .With("abundance.csv",
                "year,sub_area,estimate,sampling_cv\n2000,E,9000,0.3\n2002,E,12000,0.2\n2000,W,3000,0.4\n2002,W,2000,0.5\n")
            .With("mixing.csv", "matrix,stock,sub_area,entry\nA,1,E,1\nA,1,W,0.25\n")
            .With("study.yaml", $$$"""
                name: rules
                model: whale
                settings:
                  years: {first: 2000, management: 2003}
                  sub_areas: [E, W]
                  biology: {plus_group: 10, mortality: 0.08, maturity: 5, msyr: 0.01}
                  mixing: {table: mixing.csv, matrix: A}
                  catches: catches.csv
                  abundance: abundance.csv
                  conditioning: {likelihood: {abundance: {} } }
                  rmp: { {{{rules}}} }
                  {{{setting}}}
                trials: {T: {}}
                variants: {V: {procedure: rmp}}
                """).Read();

        var limits = study.LimitsOf("V", 2003).Limits;

        Assert.Equal(10, limits.Length);
        Assert.All(limits, limit =>
            Assert.Equal(limit.Area == "E" ? inYear(limit.Year - 2003).East : inYear(limit.Year - 2003).West, limit.Limit, 1e-6));
    }
}
