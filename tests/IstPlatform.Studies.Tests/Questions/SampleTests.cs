using CsCheck;
using IstPlatform.Engine;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Studies.Tests.Questions;

public sealed class SampleTests
{
    [Fact]
    public void Equal_weights_give_the_IWCs_order_statistics_and_their_intervals() =>
        Gen.Select(Gen.Double[-5, 5].Array[1, 300], Gen.Double[1e-3, 1e3], Gen.Int[0, 49]).Sample((values, weight, percent) =>
        {
            var (x, n, sample) = (values.Order().ToArray(), values.Length, new WeightedSample(values.Select(value => (value, weight))));
            var k = Math.Max(1, n * percent / 100);
            Assert.Equal((x[k - 1], x[n - k]), (sample.At(percent, n).Value, sample.At(100 - percent, n).Value));
            Assert.Equal(Percentiles.WithInterval(x, 0.05, Percentiles.P05(x)), sample.At(5, n));
            Assert.Equal(Percentiles.WithInterval(x, 0.5, Percentiles.Median(x)), sample.At(50, n));
            Assert.Equal(Percentiles.WithInterval(x, 0.95, Percentiles.P95(x)), sample.At(95, n));
        }, seed: "0000000000001", iter: 300);

    /// <summary>The values 1 to 4 hold 10%, 20%, 30% and 40% of the weight, so 10%, 30%, 60% and 100% lie at or below them.</summary>
    [Theory]
    [InlineData(5, 1)]
    [InlineData(29, 1)]
    [InlineData(30, 2)]
    [InlineData(50, 3)]
    [InlineData(60, 4)]
    public void Unequal_weights_count_by_their_share(double percent, double expected) =>
        Assert.Equal(expected, new WeightedSample([(4, 4), (1, 1), (3, 3), (2, 2)]).At(percent, 4).Value);

    /// <summary>The catch is c (1 - c), which peaks at 0.5, and the objectives allow the controls between two ends.</summary>
    [Theory]
    [InlineData(0, 0.3141, 0.3141)]
    [InlineData(0.8, 1, 0.8)]
    [InlineData(0, 0.9, 0.5)]
    [InlineData(0.33, 0.36, 0.36)]
    public void The_search_finds_the_most_that_the_objectives_allow(double least, double most, double expected)
    {
        var tuned = MaximumSearch.Run(0.02, 0.96, 1e-3, c => Step(c, Math.Min(c - least, most - c)))!;

        Assert.Null(tuned.Failure);
        Assert.InRange(tuned.Control, least, most);
        Assert.Equal(expected, tuned.Control, 1e-3);
        Assert.InRange(tuned.Steps.Length, 10, 21);
    }

    [Fact]
    public void Objectives_that_nothing_meets_are_a_failure_at_the_nearest_value()
    {
        var tuned = MaximumSearch.Run(0, 1, 1e-2, c => Step(c, -0.1 - Math.Abs(c - 0.7)))!;

        Assert.Equal("no value that was tried meets every objective; the nearest misses safe", tuned.Failure);
        Assert.Equal(0.7, tuned.Control, 1e-2);
    }

    private static TuningStep Step(double c, double margin) =>
        new(c, c * (1 - c), default) { Margin = margin, Unmet = margin < 0 ? "safe" : null };
}
