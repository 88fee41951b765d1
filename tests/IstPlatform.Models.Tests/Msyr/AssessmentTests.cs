using CsCheck;
using IstPlatform.Modelling.Computations;
using IstPlatform.Models.Msyr;
using IstPlatform.Models.Msyr.Assessing;

namespace IstPlatform.Models.Tests.Msyr;

public sealed class AssessmentTests
{
    private static readonly Assessment Free = new(2.39, new(0, 0.3, 12), new(0.01, 1000, 8), new(0.01, 2, 12));

    [Theory]
    [InlineData(2, 0.1, 1.0, 0.2)]
    [InlineData(2, 0.1, 0.5, 0.5)]
    [InlineData(2, 0.4, 1.0, 0.0)]
    [InlineData(2, 0.9, 0.5, 0.2)]
    [InlineData(1, 0.1, 0.5, 0.2)]
    [InlineData(1, 0.9, 1.0, 0.5)]
    public void ItFitsAsWellAsAPlainNestedSearch(int method, double quality, double sigma, double cv)
    {
        var data = Simulate(method, quality, sigma, cv, replicate: 1);
        var plain = new PlainAssessment(data);
        var (best, fromCapacity) = Free.Fit(data);
        var (r0, k, x0) = (best.GrowthRate, best.Capacity, best.Capacity * best.InitialShare);

        Assert.Equal(plain.SumOfSquares(r0, k, x0), best.SumOfSquares, 1e-9);
        Assert.Equal(plain.LogSizes(r0, k, x0), Free.FittedLogSizes(data, best), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.InRange(plain.Lowest() / best.SumOfSquares, 1 - 1e-7, 1.001);
        Assert.InRange(plain.LowestAt(1) / fromCapacity!.SumOfSquares, 1 - 1e-7, 1.001);
    }

    [Fact]
    public void ExactDataGiveBackTheParametersThatMadeThem()
    {
        var cases = Gen.Select(Gen.Double[0.04, 0.2], Gen.Double[0.5, 20], Gen.Double[0.7, 1.1]);
        foreach (var (r0, k, share) in Seeded.Draw(cases, 50))
        {
            double[] catches = [.. Enumerable.Repeat(k * (0.035 + (0.3 * r0)), 10)];
            var exact = new PlainAssessment(new(catches, new double[30])).LogSizes(r0, k, share * k);
            var best = Free.Fit(new(catches, exact)).Best;

            Assert.Equal(r0, best.GrowthRate, 1e-6);
            Assert.Equal(1, best.Capacity / k, 1e-5);
            Assert.Equal(share, best.InitialShare, 1e-4);
            Assert.Equal(Bounded.None, best.OnBound);
        }
    }

    [Fact]
    public void TheFitFromCapacityIsTheSameAloneAndNeverTheBetter()
    {
        foreach (var data in Enumerable.Range(1, 30).Select(replicate => Simulate(2, 0.4, 1, 0.5, replicate)))
        {
            var (best, fromCapacity) = Free.Fit(data);
            var alone = (Free with { InitialShare = null }).Fit(data).Best;

            Assert.Equal((alone.GrowthRate, alone.Capacity, alone.SumOfSquares),
                (fromCapacity!.GrowthRate, fromCapacity.Capacity, fromCapacity.SumOfSquares));
            Assert.True(best.SumOfSquares <= alone.SumOfSquares * (1 + 1e-7));
        }
    }

    [Fact]
    public void ACatchAboveHalfTheStockIsCapped()
    {
        // With r0 near 0 and K = 1, two catches far above the stock leave a quarter of it.
        var data = new AssessmentData([50, 50], [.. Enumerable.Repeat(Math.Log(0.25), 5)]);
        var best = new Assessment(2.39, new(0, 1e-9, 4), new(0.1, 10, 8), null).Fit(data).Best;

        Assert.Equal(1, best.Capacity, 1e-6);
    }

    [Fact]
    public void AFallingStockEndsOnTheBoundOfGrowthAndLeavesCapacityUnknown()
    {
        var falling = new AssessmentData([], [-1, -1.1, -1.2, -1.3, -1.4]);
        var best = (Free with { InitialShare = new(0.01, 0.9, 12) }).Fit(falling).Best;

        Assert.Equal((0, Bounded.GrowthRate, false), (best.GrowthRate, best.OnBound, best.DeterminesCapacity));
        Assert.Equal(Math.Exp(-1.2), best.Capacity * best.InitialShare, 1e-9);
        Assert.Equal(0.1, best.SumOfSquares, 1e-12);
    }

    [Fact]
    public void ItSaysWhenThereAreSeveralMinima()
    {
        // A stock that has barely grown is also fitted, less well, by a small one that is already back at K.
        var (slow, clear) = (Simulate(2, 0.1, 0, 0.2, 1), Simulate(2, 0.9, 0, 0.2, 1));
        var fromCapacity = Free with { InitialShare = null };
        var fastOnly = fromCapacity with { GrowthRate = new(0.2, 0.3, 12) };
        var between = fromCapacity with { GrowthRate = new(0.08, 0.0801, 4) };

        Assert.True(fastOnly.Fit(slow).Best.SumOfSquares < between.Fit(slow).Best.SumOfSquares);
        Assert.True(fromCapacity.Fit(slow).Best is { SeveralMinima: true, GrowthRate: < 0.05 });
        Assert.False(fromCapacity.Fit(clear).Best.SeveralMinima);
    }

    /// <summary>The grid study's 63 cells at 20 replicates. docs/msyr-model.md quotes the counts that it prints.</summary>
    [Theory(Explicit = true)]
    [InlineData(1)]
    [InlineData(2)]
    public void AFarFinerGridSeldomFindsABetterFit(int method)
    {
        var fine = new Assessment(2.39, new(0, 0.3, 40), new(0.01, 1000, 16), new(0.01, 2, 40));
        var excesses = (
            from quality in new[] { 0.1, 0.4, 0.9 }
            from noise in new[] { (0.0, 0.0), (0.5, 0), (0.5, 0.5), (0.5, 0.9), (1, 0), (1, 0.5), (1, 0.9) }
            from cv in new[] { 0, 0.2, 0.5 }
            from replicate in Enumerable.Range(1, 20)
            let data = Simulate(method, quality, noise.Item1, cv, replicate, noise.Item2)
            select (Free.Fit(data).Best.SumOfSquares + 1e-9) / (fine.Fit(data).Best.SumOfSquares + 1e-9) - 1).ToList();
        var worse = excesses.Count(excess => excess > 1e-6);

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"Method {method}: {worse} of {excesses.Count} worse, by {excesses.Max():P2} at most");
        Assert.InRange(worse, 0, excesses.Count / 200);
    }

    private static AssessmentData Simulate(int method, double quality, double sigma, double cv, int replicate, double rho = 0.9)
    {
        var conditioning = new BulkConditioning(
            1, new(0.1, 2.39, quality), new(sigma, rho, NoiseForm.Autoregressive), 30, 0.2,
            method == 2 ? new(DiscardRule.AtEnd, 100) : null);
        var truth = conditioning.History(replicate, conditioning.Condition(replicate, new OutputSet()), 30);
        return new MsyrEstimation(conditioning, 30, cv, Free, []).Observe(replicate, truth);
    }
}
