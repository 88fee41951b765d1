using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace IstPlatform.Numerics.Tests;

public class RandomStreamTests
{
    private const int Count = 40_000;
    private static readonly RandomStream Stream = new(1, "survey", 0, "1W");

    // The known-answer vectors that Philox's authors give with Random123.
    [Fact]
    public void Philox_gives_the_published_answers()
    {
        const uint ones = uint.MaxValue;
        Assert.Equal((0x6627E8D5_E169C58DUL, 0xBC57AC4C_9B00DBD8UL), Philox.Block(0, 0, 0, 0, 0));
        Assert.Equal((0x408F276D_41C83B0EUL, 0xA20BC7C6_6D5451FDUL), Philox.Block(ulong.MaxValue, ones, ones, ones, ones));
    }

    [Fact]
    public void Uniform_and_normal_numbers_follow_their_distributions()
    {
        AssertUniform(year => Stream.Uniform(year));
        AssertUniform(year => Normal.CDF(0, 1, Stream.Normal(year)));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(2)]
    [InlineData(19)]
    [InlineData(1000.5)]
    public void Chi_square_numbers_follow_their_distribution(double degrees) =>
        AssertUniform(year => ChiSquared.CDF(degrees, Stream.ChiSquare(degrees, year)));

    [Fact]
    public void Every_part_of_a_name_gives_independent_numbers()
    {
        Func<int, double>[] others =
        [
            year => new RandomStream(2, "survey", 0, "1W").Uniform(year),
            year => new RandomStream(1, "surveY", 0, "1W").Uniform(year),
            year => new RandomStream(1, "survey", 1, "1W").Uniform(year),
            year => new RandomStream(1, "survey", 0, "1E").Uniform(year),
            year => new RandomStream(1, "survey1", 0, "W").Uniform(year),
            year => Stream.Uniform(year + 1),
            year => Stream.Uniform(year, 1),
            year => Stream.Normal(year),
            year => Stream.Poisson(30, year),
            year => Stream.ChiSquare(19, year),
        ];
        var first = Draw(year => Stream.Uniform(year));
        Assert.All(others, other => Assert.InRange(Math.Abs(Correlation.Pearson(first, Draw(other))), 0, 4 / Math.Sqrt(Count)));
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(2.5)]
    [InlineData(15.9)]
    [InlineData(16)]
    [InlineData(41.3)]
    [InlineData(900)]
    [InlineData(1e6)]
    public void Poisson_quantiles_invert_the_distribution_function(double mean)
    {
        for (var w = -6.0; w < 6; w += mean > 1000 ? 0.1 : 0.0013)
        {
            var p = Normal.CDF(0, 1, w);
            var count = PoissonDistribution.Quantile(mean, p);
            var below = count == 0 ? 0 : SpecialFunctions.GammaUpperRegularized(count, mean);
            Assert.InRange(p, below, SpecialFunctions.GammaUpperRegularized(count + 1, mean));
        }
    }

    [Fact]
    public void A_larger_Poisson_mean_never_gives_a_smaller_count()
    {
        foreach (var p in Enumerable.Range(0, 50).Select(year => Stream.Uniform(year)).Append(1.2e-16).Append(1 - 1.2e-16))
        {
            var previous = PoissonDistribution.Quantile(0, p);
            Assert.Equal(0, previous);
            for (var mean = 1e-12; mean < 1e18; mean *= 1.02)
            {
                var count = PoissonDistribution.Quantile(mean, p);
                Assert.InRange(count, previous, mean + (9 * Math.Sqrt(mean)) + 20);
                previous = count;
            }
        }
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Impossible_parameters_are_refused(double value)
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Stream.Poisson(value, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => Stream.ChiSquare(value, 0));
    }

    [Fact]
    public void The_bits_are_pinned()
    {
        var values = Enumerable.Range(-500, 1000).SelectMany(year => new[]
        {
            Stream.Uniform(year), Stream.Normal(year, 1), Stream.ChiSquare(19, year), Stream.Poisson(Math.Abs(year) / 7.0, year),
        });
        Assert.Equal("b22d7d4d09d8b68e", Bits.Digest(values));
    }

    private static double[] Draw(Func<int, double> number) => [.. Enumerable.Range(-Count / 2, Count).Select(number)];

    /// <summary>The Kolmogorov-Smirnov test at the 0.1% level.</summary>
    private static void AssertUniform(Func<int, double> number)
    {
        var distance = Draw(number).Order().Select((value, rank) => Math.Abs(value - ((rank + 0.5) / Count))).Max();
        Assert.InRange(distance, 0, 1.95 / Math.Sqrt(Count));
    }
}
