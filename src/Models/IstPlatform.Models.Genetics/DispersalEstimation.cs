using System.Globalization;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Numerics;
using static IstPlatform.Models.Genetics.DispersalQuantities;

namespace IstPlatform.Models.Genetics;

public enum Simulator
{
    Coalescent,
    Forward,
}

/// <summary>
/// Simulates each pair at a series of dispersal rates, and finds those at which 95%, 50% and 5% of its simulated Fst exceed the
/// observed. A replicate is the whole analysis, so replicates differ by Monte Carlo error alone.
/// </summary>
/// <param name="Rates">In rising order.</param>
[ComputationKind("dispersal.estimation", 1)]
public sealed record DispersalEstimation(JointDispersal Conditioning, double[] Rates, Simulator Simulator) : Projection
{
    private static readonly (string Statistic, string Word, Func<double[], double> Quantile)[] Estimates =
    [
        (LowRate, "low", sorted => Percentiles.P05(sorted)),
        (BestRate, "best", sorted => Percentiles.Median(sorted)),
        (HighRate, "high", sorted => Percentiles.P95(sorted)),
    ];

    /// <summary>The scope of <see cref="ShareAbove"/> for a pair at one rate.</summary>
    public static string ScopeOf(string pair, double rate) => $"{pair} at {Spell(rate)}";

    public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) => [new Dependency(Conditioning, replicates)];

    public override ValueTask<Projected> ProjectAsync(int replicate, IOutputs upstream, ICollection<Detail>? detail = null)
    {
        if (Simulator == Simulator.Forward && ForwardSimulation.Refusal(Conditioning.Model) is { } refusal)
        {
            return new(new Projected { Failure = refusal });
        }

        double[] held = [.. upstream.Get(Conditioning, replicate).Parameters.Select(parameter => parameter.Value)];
        var (estimates, shares, curves, notices) = (new List<Measure>(), new List<Measure>(), new List<Trajectory>(), new List<Notice>());
        foreach (var (i, pair) in Conditioning.Model.Pairs.Index())
        {
            var sorted = Array.ConvertAll(Rates, rate => SortedFst(replicate, i, [.. held[..i], rate, .. held[(i + 1)..]]));
            if (sorted.Any(values => values.Any(double.IsNaN)))
            {
                return new(new Projected { Failure = $"dispersal left a stock of {pair.Name} with fewer than two females to sample" });
            }

            foreach (var (statistic, word, quantile) in Estimates)
            {
                var rate = FallingCurve.RateAt(Rates, sorted.Select(quantile), pair.ObservedFst);
                var shown = Math.Clamp(rate, Rates[0], Rates[^1]);
                estimates.Add(new Measure(statistic, pair.Name, shown));
                if (rate is 0 or double.PositiveInfinity)
                {
                    var side = rate == 0 ? "below the lowest" : "above the highest";
                    notices.Add(new Notice($"the {word} estimate lies {side} rate tried, and is shown as {Spell(shown)}", pair.Name, 0));
                }
            }

            var above = Array.ConvertAll(sorted, values => values.Count(value => value > pair.ObservedFst) / (double)values.Length);
            shares.AddRange(Rates.Zip(above, (rate, share) => new Measure(ShareAbove, ScopeOf(pair.Name, rate), share)));
            curves.Add(new Trajectory(ShareAboveByRate, pair.Name, 0, [.. above.Select(share => (float)share)]));
            curves.Add(new Trajectory(MedianFstByRate, pair.Name, 0, [.. sorted.Select(values => (float)Percentiles.Median(values))]));
        }

        return new(new Projected { Measures = [.. estimates, .. shares], Trajectories = [.. curves], Notices = [.. notices] });
    }

    private static string Spell(double rate) => rate.ToString("0.####################", CultureInfo.InvariantCulture);

    /// <summary>The stream is named by the pair and its rate, so a rate that is added to the series moves no other's samples.</summary>
    private double[] SortedFst(int replicate, int pair, double[] rates)
    {
        var model = Conditioning.Model;
        var isForward = Simulator == Simulator.Forward;
        var subject = ScopeOf(model.Pairs[pair].Name, rates[pair]);
        var stream = new RandomStream(Conditioning.Seed, isForward ? "forward genetics" : "coalescent", replicate, subject);
        var samples = isForward ? new ForwardSimulation(model, rates).Run(stream) : new Coalescent(model, rates).Run(stream);
        return [.. samples.Select(sample => sample[pair]).Order()];
    }
}
