using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Studies.Tests;

public sealed class DispersalStudyTests
{
    private const string Rates = "[0.00001, 0.00002, 0.00005, 0.0001, 0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.03]";

    private static readonly SmallStudy Bundled = SmallStudy.Bundled("dispersal");
    private static readonly SmallStudy Once = Bundled.Edit("replicates: 5", "replicates: 1");

    private static readonly SmallStudy Quick = Once.Edit(Rates, "[0.0005, 0.001, 0.002]")
        .Edit("burn_in: 30000, every: 100, samples: 200", "burn_in: 500, every: 10, samples: 20");

    [Fact]
    public async Task BaselineAIsWithinAFactorOfTwoOfThePublishedRates() =>
        AssertNearBaselineA(await Once.SummariseAsync("A", "coalescent"));

    [Fact(Explicit = true)]
    public async Task SoIsItsForwardSimulation() => AssertNearBaselineA(await Once.SummariseAsync("A", "forward"));

    [Fact]
    public async Task BaselineCGivesThePublishedRatesAndNoHighEstimate()
    {
        var study = Once.Edit(Rates, "[0.0005, 0.001, 0.002, 0.005, 0.01]");
        var summary = await study.SummariseAsync("C", "coalescent");
        var joint = study.Read().Trials[1].Replicates.Conditioning.Condition(1, new OutputSet()).Parameters;

        Assert.InRange(summary.Of("dispersal_best", "OW-OE").Mean / 0.0045, 0.5, 2);
        Assert.InRange(summary.Of("dispersal_low", "OW-OE").Mean / 0.001, 0.5, 2);
        Assert.InRange(summary.Of("dispersal_best", "OE-W").Mean / 0.0011, 0.5, 2);
        Assert.All(joint, rate =>
            Assert.InRange(rate.Value / summary.Of("dispersal_best", rate.Name["dispersal_".Length..]).Mean, 0.7, 1.4));
        Assert.Contains(summary.Notices, notice =>
            notice is { Scope: "OW-OE", What: "the high estimate lies above the highest rate tried, and is shown as 0.01" });
    }

    [Theory]
    [InlineData("0.0179", false)]
    [InlineData("-0.5", true)]
    public void AnFstThatNoRateGivesEndsOnTheDefaultBound(string fst, bool isOnBound)
    {
        var trial = Once.Edit($"  rates: {Rates}", "  joint_steps: 20").Edit("fst: 0.0179", $"fst: {fst}").Read().Trials[0];

        Assert.Equal(isOnBound ? ["dispersal_O-W"] : [], trial.Replicates.Conditioning.Condition(1, new OutputSet()).OnBound);
        Assert.Equal(("dispersal_O-W", 0.03), (trial.DefaultBounds[0].Parameter, trial.DefaultBounds[0].Max));
    }

    [Fact]
    public async Task AnAddedRateMovesNoOtherRatesSamples()
    {
        var before = await Quick.SummariseAsync("C", "coalescent");
        var after = await Quick.Edit("[0.0005, 0.001,", "[0.0005, 0.0007, 0.001,").SummariseAsync("C", "coalescent");

        Assert.Equal(6, before.Statistics.Where(each => each.Name == "share_above").Intersect(after.Statistics).Count());
    }

    [Fact]
    public async Task AStockThatEmptiesInAForwardSimulationIsAFailure()
    {
        var tiny = Quick.Edit("8807, sample: 361", "10, sample: 5").Edit("2309, sample: 100", "10, sample: 5")
            .Edit("description: Baseline A", "generation_time: 200\n    rates: [0.3, 0.5]\n    sampling: {samples: 5000}");

        Assert.Contains("fewer than two females", Assert.Single((await tiny.SummariseAsync("A", "forward")).Failed).Cause,
            StringComparison.Ordinal);
    }

    [Fact]
    public void TheOrderOfStocksAndRatesIsInNoKey()
    {
        const string O = "      O: {females: 8807, sample: 361}\n", W = "      W: {females: 2309, sample: 100}\n";

        Assert.Equal(Bundled.Keys(), Bundled.Edit(O + W, W + O).Edit("[O, W]", "[W, O]").Edit("0.02, 0.03]", "0.03, 0.02]").Keys());
    }

    [Theory]
    [InlineData("[O, W]", "[O, X]", "stock 'X'")]
    [InlineData("[O, W]", "[O, O]", "it must name two different stocks")]
    [InlineData("[O, W]", "[O]", "it must name two different stocks")]
    [InlineData("[OE, W], fst: 0.0061", "[OE, OW], fst: 0.0061", "the pair OE-W joins the same stocks")]
    [InlineData("females: 2309", "females: 99", "100 is more than the stock's 99 females")]
    [InlineData("females: 2309", "females: many", "stocks.W.females must be a whole number")]
    [InlineData("      OE-W: {stocks: [OE, W], fst: 0.0061}\n", "", "stocks.W: the stock is in no pair")]
    [InlineData("fst: 0.0179", "fst: 1.79", "pairs.O-W.fst must be a number from -1 to 1")]
    [InlineData("mutation_rate: 0.00004", "mutation_rate: 0.04", "it must be at most 1")]
    [InlineData(Rates, "[0.001]", "at least two different rates")]
    [InlineData("0.02, 0.03]", "0.053]", "at 0.053 stock W would lose more females than it can replace; keep the rates below 0.0528")]
    public void ABadSettingIsOneFault(string good, string bad, string cause) =>
        Assert.Contains(cause, Assert.Single(Bundled.Edit(good, bad).Faults()), StringComparison.Ordinal);

    [Fact]
    public async Task AForwardSimulationHasAtMostTwentyMillionFemales()
    {
        var most = Bundled.Edit("females: 8807", "females: 10000000").Edit("females: 2309", "females: 10000000");
        var more = most.Edit("females: 3400", "females: 10000000").Edit("females: 1600", "females: 10000000")
            .Edit("females: 5165", "females: 10000000");

        const string Cause = "at most 20,000,000 females, and a trial's stocks have 30,000,000";
        var forward = more.Read().Trials.Single(trial => trial.Name == "C").Runs.Single(run => run.Variant == "forward").Summary.Run;

        Assert.Empty(most.Read().Warnings);
        Assert.Contains(Cause, Assert.Single(more.Read().Warnings).Cause, StringComparison.Ordinal);
        Assert.Contains(Cause, (await forward.ProjectAsync(1, new OutputSet())).Failure, StringComparison.Ordinal);
    }

    /// <summary>If one of these moves, raise the version of the computation that moved it.</summary>
    [Theory]
    [InlineData("coalescent", "c04e3f78c12b28d9")]
    [InlineData("forward", "d9158c4402a57a8e")]
    public async Task TheNumbersArePinned(string variant, string digest) =>
        Assert.Equal(digest, (await Quick.SummariseAsync("C", variant)).Numbers.ToString()[..16]);

    private static void AssertNearBaselineA(RunSummary summary)
    {
        Assert.InRange(summary.Of("dispersal_low", "O-W").Mean / 0.00008, 0.5, 2);
        Assert.InRange(summary.Of("dispersal_best", "O-W").Mean / 0.00018, 0.5, 2);
        Assert.InRange(summary.Of("dispersal_high", "O-W").Mean / 0.0005, 0.5, 2);
        Assert.Empty(summary.Notices);
    }
}
