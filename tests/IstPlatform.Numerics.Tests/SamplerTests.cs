using System.Text.Json;
using IstPlatform.Numerics.Optimisation;
using IstPlatform.Numerics.Reverse;
using IstPlatform.Numerics.Sampling;

namespace IstPlatform.Numerics.Tests;

public sealed class SamplerTests(ITestOutputHelper output)
{
    private static readonly ChainSettings Settings = new(300, 0.8, 10);

    /// <summary>Means 1 and -2, standard deviations 1 and 10, correlation 0.9.</summary>
    private static Formula CorrelatedNormal() => new(2, x =>
    {
        var (a, b) = (x[0] - 1, 0.1 * (x[1] + 2));
        return 0.5 / (1 - 0.81) * ((a * a) - (1.8 * a * b) + (b * b));
    });

    [Fact]
    public void It_reproduces_a_correlated_normal()
    {
        var chains = Sample(CorrelatedNormal(), 2500);
        Expect("first mean", chains, x => x[0], 1, 1);
        Expect("second mean", chains, x => x[1], -2, 10);
        Expect("first variance", chains, x => (x[0] - 1) * (x[0] - 1), 1, Math.Sqrt(2));
        Expect("second variance", chains, x => (x[1] + 2) * (x[1] + 2), 100, 100 * Math.Sqrt(2));
        Expect("correlation", chains, x => (x[0] - 1) * (x[1] + 2) / 10, 0.9, Math.Sqrt(1.81));
        Assert.Equal(0, Divergences(chains));
    }

    // Neal's funnel: v ~ N(0, 3²), and nine x ~ N(0, e^v). Without centring, the variables are v and x e^(-v/2).
    [Fact]
    public void It_reproduces_a_funnel_that_is_not_centred()
    {
        var chains = Sample(new Formula(10, x => (1.0 / 18 * x[0] * x[0]) + (0.5 * Nine(x).SumOfSquares())), 2500);
        Expect("mean of v", chains, x => x[0], 0, 3);
        Expect("variance of v", chains, x => x[0] * x[0], 9, 9 * Math.Sqrt(2));
        Expect("share in the neck, v < -6", chains, x => x[0] < -6 ? 1 : 0, 0.02275, 0.149);

        // E ln |x| = -(γ + ln 2)/2, and its variance is 9/4 + π²/8.
        Expect("mean of ln |x|", chains, x => Math.Log(Math.Abs(x[1])) + (x[0] / 2), -0.63518, 1.8665);
        Assert.Equal(0, Divergences(chains));
    }

    [Fact]
    public void It_flags_divergences_on_a_centred_funnel()
    {
        var funnel = new Formula(10, x => (1.0 / 18 * x[0] * x[0]) + (4.5 * x[0]) + (0.5 * Nine(x).SumOfSquares() / x[0].Exp()));
        Assert.True(Divergences(Sample(funnel, 2500)) > 0);
    }

    [Fact]
    public void Logistic_coordinates_keep_a_flat_density_flat()
    {
        var coordinates = new LogisticCoordinates(new Formula(1, x => 0 * x), [new(0, 2, 5)], [3]);
        var chains = Sample(coordinates, 1500);
        Expect("share under 2.3", chains, u => coordinates.Arguments(u)[0] < 2.3 ? 1 : 0, 0.1, 0.3);
    }

    [Fact]
    public void A_chain_that_is_stored_after_every_iteration_gives_the_same_bits()
    {
        var (random, state) = (new RandomStream(1, "test", 1, ""), ChainState.At([0, 0]));
        var whole = new Chain(CorrelatedNormal(), Settings with { WarmUp = 60 }, random, state);
        for (var i = 0; i < 80; i++)
        {
            var resumed = new Chain(CorrelatedNormal(), Settings with { WarmUp = 60 }, random, state);
            Assert.Equal(whole.Advance().Position, resumed.Advance().Position);
            state = JsonSerializer.Deserialize<ChainState>(JsonSerializer.Serialize(resumed.State))!;
        }

        Assert.Equal("94aaca85f7089a47", Bits.Digest(state.Position));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.8)]
    public void Effective_draws_are_those_of_an_autoregression(double correlation)
    {
        var found = Convergence.Of(Autoregressions(correlation));
        Assert.InRange(found.EffectiveDraws / (20_000 * (1 - correlation) / (1 + correlation)), 0.85, 1.15);
        Assert.InRange(found.RHat, 0.999, 1.01);
    }

    [Fact]
    public void R_hat_shows_a_chain_that_is_shifted_or_wider_or_stuck()
    {
        var chains = Autoregressions(0);
        Assert.True(Convergence.Of([.. chains[1..], [.. chains[0].Select(x => x + 1)]]).RHat > 1.05);
        Assert.True(Convergence.Of([.. chains[1..], [.. chains[0].Select(x => x * 3)]]).RHat > 1.05);
        Assert.Equal(new Convergence(double.PositiveInfinity, 0), Convergence.Of([new double[10], new double[10]]));
    }

    private static Variable Nine(Variable x) => x.Pick(Enumerable.Range(1, 9));

    private static double[][] Autoregressions(double correlation) => [.. Enumerable.Range(1, 4).Select(chain =>
    {
        var (random, x) = (new RandomStream(1, "autoregression", chain, ""), 0.0);
        return Enumerable.Range(0, 5000).Select(i => x = (correlation * x) + random.Normal(i)).ToArray();
    })];

    private static SamplerMove[][] Sample(SmoothFunction potential, int draws) => [.. Enumerable.Range(1, 4).Select(number =>
    {
        var start = ChainState.At([.. Enumerable.Repeat(number - 2.5, potential.Size)]);
        var chain = new Chain(potential, Settings, new RandomStream(1, "test", number, ""), start);
        return Enumerable.Range(0, Settings.WarmUp + draws).Select(_ => chain.Advance()).ToArray()[Settings.WarmUp..];
    })];

    private int Divergences(SamplerMove[][] chains)
    {
        var count = chains.Sum(chain => chain.Count(move => move.Diverged));
        output.WriteLine($"divergences: {count}");
        return count;
    }

    /// <summary>The mean of a quantity must lie within four Monte Carlo standard errors of its true value.</summary>
    private void Expect(string name, SamplerMove[][] chains, Func<double[], double> quantity, double mean, double sd)
    {
        double[][] draws = [.. chains.Select(chain => chain.Select(move => quantity(move.Position)).ToArray())];
        var (found, convergence) = (draws.Average(chain => chain.Average()), Convergence.Of(draws));
        output.WriteLine($"{name}: {found:F4}, truly {mean}; {convergence}");
        Assert.True(convergence is { RHat: < 1.01, EffectiveDraws: > 1000 }, $"{name}: {convergence}");
        Assert.Equal(mean, found, 4 * sd / Math.Sqrt(convergence.EffectiveDraws));
    }
}
