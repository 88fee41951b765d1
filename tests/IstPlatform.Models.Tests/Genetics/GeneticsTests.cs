using CsCheck;
using IstPlatform.Models.Genetics;
using IstPlatform.Numerics;
using MathNet.Numerics.Statistics;

namespace IstPlatform.Models.Tests.Genetics;

public sealed class GeneticsTests
{
    private static readonly RandomStream Stream = new(1, "test", 1, "");

    [Fact]
    public void FstMatchesAHandCalculation()
    {
        // Frequencies (3/4, 1/4, 0) of 4 and (1/6, 1/2, 1/3) of 6. Sums of squares: total 3.2, within 0.75 + 11/6.
        // MSP = 37/60, MSG = 31/96 and n_c = 4.8. H_S = 71/144 and H_T = 179/288.
        var (first, second) = (Haplotypes("aaab"), Haplotypes("abbbcc"));
        var (msp, msg) = (37.0 / 60, 31.0 / 96);

        Assert.Equal((msp - msg) / (msp + (3.8 * msg)), Fst.Between(first, second, FstEstimator.WeirCockerham), 1e-14);
        Assert.Equal(37.0 / 179, Fst.Between(first, second, FstEstimator.Nei), 1e-14);
    }

    [Theory]
    [InlineData("aaa", "bbbbb", 1)]
    [InlineData("aaa", "aaaaa", 0)]
    public void FixedSamplesDifferWhollyOrNotAtAll(string first, string second, double fst) => Assert.All(
        Enum.GetValues<FstEstimator>(), estimator => Assert.Equal(fst, Fst.Between(Haplotypes(first), Haplotypes(second), estimator)));

    [Fact]
    public void FstIsSymmetricAndBounded()
    {
        var cases = Gen.Select(Gen.String[Gen.Char['a', 'e'], 2, 30], Gen.String[Gen.Char['a', 'g'], 2, 30], Gen.Enum<FstEstimator>());
        foreach (var (first, second, estimator) in Seeded.Draw(cases, 1000))
        {
            var fst = Fst.Between(Haplotypes(first), Haplotypes(second), estimator);
            Assert.InRange(fst, estimator == FstEstimator.Nei ? -1e-12 : -1 - 1e-12, 1 + 1e-12);
            Assert.Equal(fst, Fst.Between(Haplotypes(second), Haplotypes(first), estimator), 1e-12);
        }
    }

    [Fact]
    public void TheCoalescentMeetsTheEquilibriumOfTwoEqualStocks()
    {
        // With yearly rates c of merging, m of moving and u of mutating, two lines are identical with the chances
        // F_between = F_within m / (m + u) and F_within = (c + 2 m F_between) / (c + 2 m + 2 u). Fst = (F_w - F_b) / (1 - F_b).
        var (c, m, u) = (2 * 0.1 * 0.9 / 2000, 0.001, 1000 * 0.00002 / 10);
        var within = c / (c + (2 * m) + (2 * u) - (2 * m * m / (m + u)));
        var between = within * m / (m + u);
        var model = new GeneticModel(
            [new("A", 2000, 40), new("B", 2000, 40)], [new("A-B", 0, 1, 0)],
            10, 1000, 0.00002, FstEstimator.WeirCockerham, new(4000, 1, 1500));

        var simulated = new Coalescent(model, [m]).Run(Stream).Select(sample => sample[0]).ToArray();

        Assert.Equal((within - between) / (1 - between), simulated.Mean(), 4 * StandardError(simulated));
        Assert.True(StandardError(simulated) < 0.02 * simulated.Mean());
    }

    /// <summary>Samples of the forward history are far enough apart to be nearly independent.</summary>
    [Theory]
    [InlineData(0.002, 0.02)]
    [InlineData(0.05, 0.05)]
    public void AForwardSimulationConfirmsTheCoalescent(double firstRate, double secondRate)
    {
        var model = new GeneticModel(
            [new("A", 150, 120), new("B", 60, 50), new("C", 100, 80)], [new("A-B", 0, 1, 0), new("B-C", 1, 2, 0)],
            5, 40, 0.0005, FstEstimator.WeirCockerham, new(3000, 200, 800));

        var forward = new ForwardSimulation(model, [firstRate, secondRate]).Run(Stream);
        var backward = new Coalescent(model with { Sampling = new(10_000, 1, 1500) }, [firstRate, secondRate]).Run(Stream);

        foreach (var pair in new[] { 0, 1 })
        {
            var (ahead, behind) = (Array.ConvertAll(forward, sample => sample[pair]), Array.ConvertAll(backward, sample => sample[pair]));
            TestContext.Current.TestOutputHelper!.WriteLine(
                $"Mean Fst: forward {ahead.Mean():F4} ± {StandardError(ahead):F4}, coalescent {behind.Mean():F4}");
            Assert.Equal(ahead.Mean(), behind.Mean(), 3 * double.Hypot(StandardError(ahead), StandardError(behind)));
            Assert.All([0.05, 0.5, 0.95], p => Assert.Equal(
                p, ahead.Count(fst => fst <= behind.Quantile(p)) / (double)ahead.Length, 5 * Math.Sqrt(p * (1 - p) / ahead.Length)));
        }
    }

    [Fact]
    public void NoStocksDifferBeforeAnyMutation()
    {
        var model = new GeneticModel(
            [new("A", 50, 20), new("B", 50, 20)], [new("A-B", 0, 1, 0)], 5, 40, 1e-12, FstEstimator.Nei, new(0, 10, 20));

        Assert.All(new Coalescent(model, [1e-9]).Run(Stream), sample => Assert.Equal(0, sample[0]));
        Assert.All(new ForwardSimulation(model, [1e-9]).Run(Stream), sample => Assert.Equal(0, sample[0]));
    }

    [Theory]
    [InlineData(0.05, 0.002)]
    [InlineData(0.001, 0.1)]
    [InlineData(0.2, 0)]
    [InlineData(0.0009, double.PositiveInfinity)]
    public void ARateIsReadFromAPowerCurve(double level, double rate) =>
        Assert.Equal(rate, FallingCurve.RateAt([0.001, 0.01, 0.1], [0.1, 0.01, 0.001], level), 1e-12);

    [Fact]
    public void ACurveThatFallsBelowZeroIsReadAlongAStraightLine() =>
        Assert.Equal(0.01, FallingCurve.RateAt([0.001, 0.1], [0.03, -0.01], 0.01), 1e-12);

    [Fact]
    public void SmoothingPoolsWhatIsOutOfOrder() => Assert.Equal([9, 4, 4, 4, 1], FallingCurve.Smooth([9, 3, 2, 7, 1]));

    private static string[] Haplotypes(string letters) => [.. letters.Select(letter => letter.ToString())];

    private static double StandardError(double[] values) => values.StandardDeviation() / Math.Sqrt(values.Length);
}
