using IstPlatform.Modelling.Computations;
using IstPlatform.Studies.Tests.Whales.Minke;
using static IstPlatform.Models.Whales.WhaleQuantities;

namespace IstPlatform.Studies.Tests.Whales;

/// <summary>A statistic has the same definition in every trial.</summary>
public sealed class OneDefinitionTests
{
    private const string Manifest = """
        name: capacity-near-one
        model: whale
        replicates: 3
        settings:
          years: {first: 2018, management: 2022, projected: 30}
          sub_areas: [North]
          biology: {plus_group: 20, mortality: 0.07, maturity: 8, msyr: 0.01}
          catches: catches.csv
          abundance: abundance.csv
          conditioning: {likelihood: {abundance: {}}}
          surveys: {plan: {first: 2023, every: 5}, error: {cv: 0.2}}
          verdicts: {}
        trials:
          one: {future: {capacity: {final: 1}}}
          near: {future: {capacity: {final: 0.99999}}}
          faster: {future: {msyr: {final: 0.0100001}}}
          half: {future: {capacity: {final: 0.5}}}
        variants:
          V0: {procedure: none}
          V1: {procedure: fixed, catch: {North: 30}}
        """;

    private static readonly SmallStudy Files = new SmallStudy(new Dictionary<string, byte[]>()).With("study.yaml", Manifest)
        .With("abundance.csv", "sub_area,year,estimate,sampling_cv\nNorth,2019,6100,0.25\nNorth,2021,5300,0.2\n")
        .With("catches.csv",
            "year,sex,North\n2018,F,310\n2018,M,290\n2019,F,335\n2019,M,320\n2020,F,280\n2020,M,300\n2021,F,0\n2021,M,0\n");

    private static readonly Study Study = Files.Read();

    [Theory]
    [InlineData("near", "V0")]
    [InlineData("near", "V1")]
    [InlineData("faster", "V1")]
    public async Task A_tiny_trend_moves_no_statistic_far(string trial, string variant)
    {
        var level = await Study.Named("one").Under(variant).SummaryAsync();
        var changing = await Study.Named(trial).Under(variant).SummaryAsync();

        Assert.InRange(level.Of(FinalDepletion, "1").Mean, 0.5, 0.9);
        Assert.All(level.Statistics,
            each => Assert.Equal(each.Mean, changing.Of(each.Name, each.Scope).Mean, 1e-4 * Math.Max(1, each.Mean)));
    }

    [Fact]
    public async Task Each_denominator_has_a_name_of_its_own()
    {
        var (unhunted, hunted) = (await Study.Named("half").SimulateAsync("V0"), await Study.Named("half").SimulateAsync("V1"));
        var pristine = hunted[InitialSize, "1"] / hunted[InitialDepletion, "1"];
        var ofCapacity = hunted.Series("mature females", "1").Select((size, t) => size / (pristine * (1 - (0.5 * t / 30)))).ToList();

        Assert.Equal(hunted[FinalSize, "1"] / pristine, hunted[FinalDepletion, "1"], 1e-12);
        Assert.Equal(hunted[FinalSize, "1"] / unhunted[FinalSize, "1"], hunted[ScaledFinalDepletion, "1"], 1e-12);
        Assert.Equal(ofCapacity[^1], hunted[FinalDepletionOfCapacity, "1"], 1e-12);
        Assert.Equal(ofCapacity.Min(), hunted[LowestDepletionOfCapacity, "1"], 1e-12);
    }

    [Theory]
    [InlineData("one", FinalDepletion)]
    [InlineData("half", ScaledFinalDepletion)]
    public async Task A_verdict_names_the_depletion_that_it_tests(string trial, string statistic)
    {
        var run = Study.Named(trial).Under("V1");
        var test = (await new Recomputation().ComputeAsync(run.Verdict!, Bundled.Stop)).Tests[0];

        Assert.Equal((statistic, (await run.SummaryAsync()).Of(statistic, "1").P05.Value), (test.Statistic, test.Value));
    }

    [Fact]
    public async Task One_year_has_no_variation() => Assert.Equal(double.NaN,
        (await Files.Edit("projected: 30", "projected: 1").Read().Named("one").SimulateAsync("V1"))[CatchVariation, "total"]);

    [Fact]
    public async Task An_empty_place_has_no_share_and_no_decline()
    {
        const string Past = "{s: {kind: share, sub_areas: 2}, d: {kind: decline, sub_areas: 2, from: 2000, to: 2002}}";
        var study = SmallStudy.Clean.WithTrials($"  T: {{statistics: {{past: {Past}}}}}")
            .Replace("mixing.csv", "0.25", "0").Replace("abundance.csv", "2001,2,4200,0.45\n", "");
        var run = await study.T().SimulateAsync("V0");

        Assert.Equal((double.NaN, double.NaN), (run[PastShare, "s"], run[PastDecline, "d"]));
    }

    [Fact]
    public void The_further_statistics_are_labelled() =>
        Assert.Equal("share of that year's capacity", Files.Edit("final: 1}", "final: 2}").Read().Quantities
            .Single(each => each.Name == FinalDepletionOfCapacity).Unit);
}
