using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Linear;

namespace IstPlatform.Numerics.Sampling;

/// <summary>The diagnostics of Vehtari and others (2021) for one quantity, from the ranks of its draws in chains split in half.</summary>
/// <param name="RHat">The larger of those for location and for spread. It is near 1 where the chains agree.</param>
/// <param name="EffectiveDraws">The number of independent draws that would give the centre as well (bulk effective sample size).</param>
public readonly record struct Convergence(double RHat, double EffectiveDraws)
{
    /// <summary>Chains that never moved have an infinite R-hat and no effective draws.</summary>
    /// <param name="chains">Of equal length, at least 4.</param>
    public static Convergence Of(IReadOnlyList<double[]> chains)
    {
        var length = chains[0].Length / 2;
        double[] draws = [.. chains.SelectMany(chain => chain[..length].Concat(chain[^length..]))];
        var median = draws.Order().ElementAt(draws.Length / 2);
        var bulk = new SplitChains(NormalScores(draws), length);
        var spread = new SplitChains(NormalScores(Array.ConvertAll(draws, draw => Math.Abs(draw - median))), length);
        return bulk.Within > 1e-20 && spread.Within > 1e-20
            ? new Convergence(Math.Max(bulk.RHat, spread.RHat), draws.Length / bulk.AutocorrelationTime())
            : new Convergence(double.PositiveInfinity, 0);
    }

    /// <summary>Φ⁻¹((rank - 3/8)/(n + 1/4)). Equal draws share their mean rank.</summary>
    private static double[] NormalScores(double[] draws)
    {
        double[] sorted = [.. draws];
        int[] order = [.. Enumerable.Range(0, draws.Length)];
        Array.Sort(sorted, order);
        var scores = new double[draws.Length];
        for (int first = 0, last; first < sorted.Length; first = last + 1)
        {
            last = first;
            while (last + 1 < sorted.Length && sorted[last + 1] == sorted[first])
            {
                last++;
            }

            var score = PortableMath.NormalQuantile((((first + last) / 2.0) + 0.625) / (sorted.Length + 0.25));
            for (var i = first; i <= last; i++)
            {
                scores[order[i]] = score;
            }
        }

        return scores;
    }

    private sealed class SplitChains
    {
        private readonly double[][] centred;
        private readonly int length;
        private readonly double variance;

        public SplitChains(double[] scores, int length)
        {
            double[][] halves = [.. scores.Chunk(length)];
            var means = Array.ConvertAll(halves, half => half.Sum() / length);
            var mean = means.Sum() / means.Length;
            (centred, this.length) = ([.. halves.Select((half, i) => Array.ConvertAll(half, score => score - means[i]))], length);
            Within = Autocovariance(0) * length / (length - 1);
            variance = Autocovariance(0) + (means.Sum(each => (each - mean) * (each - mean)) / (means.Length - 1));
        }

        public double Within { get; }

        public double RHat => Math.Sqrt(variance / Within);

        /// <summary>-1 + 2 Σ ρ_t, summed in pairs while they stay positive and made to fall (Geyer's initial monotone sequence).</summary>
        public double AutocorrelationTime()
        {
            double Correlation(int lag) => lag == 0 ? 1 : 1 - ((Within - Autocovariance(lag)) / variance);
            var (time, pair) = (-1.0, double.PositiveInfinity);
            for (var lag = 0; lag + 1 < length && (pair = Math.Min(pair, Correlation(lag) + Correlation(lag + 1))) > 0; lag += 2)
            {
                time += 2 * pair;
            }

            return Math.Max(time, PortableMath.Log(10) / PortableMath.Log(centred.Length * length));
        }

        [MethodImpl(Lanes.Hot)]
        private double Autocovariance(int lag)
        {
            var sum = 0.0;
            foreach (var half in centred)
            {
                for (var i = lag; i < half.Length; i++)
                {
                    sum += half[i] * half[i - lag];
                }
            }

            return sum / (centred.Length * length);
        }
    }
}
