using CsCheck;
using IstPlatform.Modelling.Computations;
using IstPlatform.Models.Msyr;
using MathNet.Numerics.Statistics;

namespace IstPlatform.Models.Tests.Msyr;

public sealed class BulkStockTests
{
    private static readonly BulkConditioning Variable = new(
        1, new BulkStock(0.1, 2.39, 0.1), new Variability(1, 0.9, NoiseForm.Autoregressive), 30, 0.2, new(DiscardRule.AtEnd, 1000));

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.4)]
    [InlineData(0.9)]
    public void TrueMsyrFollowsHabitatQuality(double quality)
    {
        double Rate(double size) => 0.1 * (1 - Math.Pow(1 - quality + (quality * size), 2.39));
        var best = Enumerable.Range(0, 100_000).Select(i => i / 100_000.0).MaxBy(size => size * Rate(size));

        Assert.Equal(Rate(best), new BulkStock(0.1, 2.39, quality).MaximumSustainableYield().Msyr, 0.000002);
    }

    [Fact]
    public void APerfectHabitatGivesThePellaTomlinsonValues()
    {
        var (msyl, msyr) = new BulkStock(0.1, 2.39, 1).MaximumSustainableYield();

        Assert.Equal(Math.Pow(3.39, -1 / 2.39), msyl, 1e-12);
        Assert.Equal(0.1 * 2.39 / 3.39, msyr, 1e-12);
    }

    [Fact]
    public void NoSizeYieldsMoreThanMsyl()
    {
        var cases = Gen.Select(Gen.Double[0.001, 1], Gen.Double[0.1, 10]);
        foreach (var (quality, z) in Seeded.Draw(cases, 200))
        {
            var best = Enumerable.Range(0, 2001).Select(i => i / 2000.0).MaxBy(x => x * (1 - Math.Pow(1 - quality + (quality * x), z)));
            Assert.Equal(best, new BulkStock(0.1, z, quality).MaximumSustainableYield().Msyl, 0.0005);
        }
    }

    [Theory]
    [InlineData(NoiseForm.Autoregressive, 0.9, 0.9, 0.81)]
    [InlineData(NoiseForm.Autoregressive, 0, 0, 0)]
    [InlineData(NoiseForm.MovingAverage, 0.9, 0.3923, 0)]
    public void TheEnvironmentHasTheStatedMoments(NoiseForm form, double rho, double afterOneYear, double afterTwo)
    {
        var stresses = new Variability(0.5, rho, form).Stresses(1, 1, 0, 200_000);
        var eta = Array.ConvertAll(stresses, stress => (-Math.Log(stress) - 0.125) / 0.5);

        Assert.Equal(1, stresses.Mean(), 0.02);
        Assert.Equal(1, eta.Variance(), 0.04);
        Assert.Equal(afterOneYear, Correlation.Pearson(eta[1..], eta[..^1]), 0.01);
        Assert.Equal(afterTwo, Correlation.Pearson(eta[2..], eta[..^2]), 0.01);
    }

    [Theory]
    [InlineData(DiscardRule.AtEnd)]
    [InlineData(DiscardRule.AnyYear)]
    public void MethodTwoKeepsTheFirstRunThatCanBeFishedToItsTarget(DiscardRule rule)
    {
        var conditioning = Variable with { Exploitation = new(rule, 1000) };
        var allDiscarded = 0;
        for (var replicate = 1; replicate <= 200; replicate++)
        {
            var fit = conditioning.Condition(replicate, new OutputSet());
            var (mortality, discarded) = (fit.Parameters.Single().Value, (int)fit.Derived.Single().Value);
            var unfished = Enumerable.Range(0, 100).Select(attempt => PlainSizes(replicate, attempt, 0, 1, 0)[..31]);
            var sizes = PlainSizes(replicate, discarded, 0, 1, mortality);
            var history = conditioning.History(replicate, fit, 30);

            Assert.Equal(unfished.TakeWhile(run => (rule == DiscardRule.AtEnd ? run[30] : run.Min()) < 0.2).Count(), discarded);
            Assert.Equal(0.2, sizes[30], 1e-10);
            AssertClose(sizes[..30].Select(size => size * (1 - Math.Exp(-mortality))), history.Catches);
            AssertClose(sizes[31..].Select(size => Math.Log(size)), history.MonitoredLogSizes);
            allDiscarded += discarded;
        }

        Assert.True(allDiscarded > 10, "The case is meant to discard runs.");
    }

    [Fact]
    public void MethodOneStartsDepletedAndTakesNoCatch()
    {
        var conditioning = Variable with { Exploitation = null };
        var history = conditioning.History(3, conditioning.Condition(3, new OutputSet()), 30);

        Assert.Empty(history.Catches);
        AssertClose(PlainSizes(3, 0, 30, 0.2, 0)[31..].Select(size => Math.Log(size)), history.MonitoredLogSizes);
    }

    [Fact]
    public void AStockWithNoCatchStaysAtCapacity()
    {
        var conditioning = Variable with { Variability = null, Depletion = 1 };
        var history = conditioning.History(1, conditioning.Condition(1, new OutputSet()), 30);

        Assert.Equal(new double[60], history.Catches.Concat(history.MonitoredLogSizes).Select(Math.Abs));
    }

    [Fact]
    public void TheMortalityThatSettlesAtMsylIsMsyr()
    {
        var stock = new BulkStock(0.1, 2.39, 0.9);
        var (msyl, msyr) = stock.MaximumSustainableYield();
        var conditioning = Variable with { Stock = stock, Variability = null, ProtectionYear = 500, Depletion = msyl };

        Assert.Equal(msyr, conditioning.Condition(1, new OutputSet()).Parameters.Single().Value, 1e-10);
    }

    [Fact]
    public void ATargetThatTooManyRunsMissIsAFailureThatNamesIt()
    {
        var conditioning = Variable with { Depletion = 1, Exploitation = new(DiscardRule.AnyYear, 1) };
        var failures = Enumerable.Range(1, 20).Select(replicate => conditioning.Condition(replicate, new OutputSet()).Failure);

        Assert.Contains("in each of 2 runs the stock fell below depletion.level = 1 with no catch", failures);
    }

    private static void AssertClose(IEnumerable<double> expected, double[] actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-10);

    /// <summary>The operating model as it is printed, to year 60.</summary>
    private static double[] PlainSizes(int replicate, int attempt, int firstYear, double firstSize, double mortality)
    {
        var stresses = Variable.Variability!.Stresses(1, replicate, attempt, 60);
        var x = new double[61];
        x[firstYear] = firstSize;
        for (var t = firstYear; t < 60; t++)
        {
            x[t + 1] = x[t] * Math.Exp((0.1 * (1 - (stresses[t] * Math.Pow(0.9 + (0.1 * x[t]), 2.39)))) - (t < 30 ? mortality : 0));
        }

        return x;
    }
}
