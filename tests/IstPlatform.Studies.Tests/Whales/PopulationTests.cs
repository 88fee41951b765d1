using CsCheck;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Results;
using static IstPlatform.Models.Whales.WhaleQuantities;

namespace IstPlatform.Studies.Tests.Whales;

/// <summary>What must hold of any population, on a synthetic one of 10,000 whales that has never been hunted.</summary>
public class PopulationTests
{
    private const string Biology = "plus_group: 20, mortality: {2: 0.12, 10: 0.05, 20: 0.09}, maturity: 7, msyl: 0.6, msyr: 0.04";
    private static readonly string[] Components = ["mature", "one_plus", "recruited"];

    [Fact]
    public async Task With_no_catch_a_stock_stays_pristine_whatever_its_biology()
    {
        var biologies = Gen.Select(Gen.Double[0.02, 0.2], Gen.Double[0.02, 0.2], Gen.Double[3, 12], Gen.Int[0, 2]);
        foreach (var (young, old, maturity, component) in Seeded.Draw(biologies, 25))
        {
            var biology = $"plus_group: 20, mortality: {{1: {young}, 15: {old}}}, maturity: {{a50: {maturity}, delta: 1.5}}, "
                + $"recruitment: {{a50: 5, delta: 1}}, msyr: 0.02, component: {Components[component]}";
            var summary = await Run("{procedure: none}", biology).SummaryAsync();

            Assert.Equal(1, summary.Of(FinalDepletion, "1").Mean, 1e-10);
            Assert.Equal(1, summary.Of(LowestDepletion, "1").Mean, 1e-10);
        }
    }

    [Fact]
    public async Task Just_under_the_maximum_sustainable_yield_a_stock_settles_near_its_level_and_just_over_it_collapses()
    {
        var pristineMature = 2 * (await Run("{procedure: none}").SummaryAsync()).Of(InitialSize, "1").Mean;
        var msy = 0.04 * 0.6 * pristineMature;

        var under = await Run($"{{procedure: fixed, catch: {{1: {0.999 * msy}}}}}", years: 1000).SummaryAsync();
        var over = await Run($"{{procedure: fixed, catch: {{1: {1.01 * msy}}}}}", years: 1000).SummaryAsync();

        Assert.InRange(under.Of(FinalDepletion, "1").Mean, 0.6, 0.63);
        Assert.InRange(over.Of(FinalDepletion, "1").Mean, 0, 0.01);
    }

    [Fact]
    public async Task A_limit_above_the_stock_gives_a_capped_catch_and_a_notice()
    {
        var run = Run("{procedure: fixed, catch: {1: 1000000}}");

        var summary = await run.SummaryAsync();

        Assert.InRange(summary.Of(TotalCatch, Measure.Total).Mean, 5000, 20_000);
        Assert.All(await run.DetailAsync(1), line => Assert.InRange(line.Value, 0, 1e6));
        Assert.Equal(["the stock died out", "there were too few animals for the whole limit"],
            summary.Notices.Select(each => each.What).Order());
    }

    [Fact]
    public async Task Agreed_catches_are_taken_before_the_procedure_starts()
    {
        var run = Run("{procedure: fixed, catch: {1: 5}}", future: "agreed_catches: {2001: {1: 70}, 2002: {1: 80}}");

        var limits = (await run.DetailAsync(1)).Series("catch limit", "1");

        Assert.Equal([70, 80, 5, 5], limits[..4]);
    }

    [Fact]
    public async Task A_limit_that_cannot_be_found_fails_its_replicate_and_names_the_area_and_year()
    {
        // After 700 years with no catch, stocks that the algorithm must tell apart are equal in double precision.
        var past = Enumerable.Range(1300, 701).Select(year => $"{year},1,female,{(year == 1300 ? 4500 : 0)}\n{year},1,male,0\n");
        var run = Study("{procedure: rmp}").With("catches.csv", $"year,sub_area,sex,catch\n{string.Concat(past)}")
            .Edit("first: 2000", "first: 1300").Edit("future: {  }", "surveys: {plan: {first: 2003, every: 5}, error: {cv: 0.2}}")
            .Read().Trials[0].Runs[0];

        var failed = Assert.Single((await run.SummaryAsync()).Failed);

        Assert.Equal(1, failed.Replicate);
        Assert.StartsWith("the catch limit of 1 in 2006 cannot be computed: ", failed.Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("capacity: {final: 1.000001}")]
    [InlineData("msyr: {final: 0.04000001}")]
    [InlineData("female_share: 0.500001")]
    [InlineData("other_removals: {1: 0.00001}")]
    public async Task A_tiny_change_to_a_neutral_setting_moves_results_a_little(string future)
    {
        const string Variant = "{procedure: fixed, catch: {1: 100}}";

        var (before, after) = (await Run(Variant).SummaryAsync(), await Run(Variant, future: future).SummaryAsync());

        Assert.InRange(Math.Abs(after.Of(FinalDepletion, "1").Mean - before.Of(FinalDepletion, "1").Mean), 1e-12, 1e-5);
    }

    private static TrialRun Run(string variant, string biology = Biology, string future = "", int years = 100) =>
        Study(variant, biology, future, years).Read().Trials[0].Runs[0];

    private static SmallStudy Study(string variant, string biology = Biology, string future = "", int years = 100) => SmallStudy.Clean
        .With("catches.csv", "year,sub_area,sex,catch\n2000,1,female,0\n2000,1,male,0\n")
        .With("study.yaml", $$$"""
            name: pristine
            model: whale
            replicates: 1
            settings:
              years: {first: 2000, management: 2001, projected: {{{years}}} }
              sub_areas: [1]
              biology: { {{{biology}}} }
              selectivity: {future: 7}
              catches: catches.csv
              conditioning: {parameters: {K_1: 10000}}
              future: { {{{future}}} }
            trials: {T: {}}
            variants: {V: {{{variant}}} }
            """);
}
