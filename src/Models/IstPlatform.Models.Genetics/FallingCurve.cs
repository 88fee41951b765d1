using IstPlatform.Numerics;

namespace IstPlatform.Models.Genetics;

/// <summary>A quantile of Fst that was simulated at rising dispersal rates. It would fall throughout but for Monte Carlo error.</summary>
public static class FallingCurve
{
    /// <summary>The rate at which the smoothed curve falls to a level: 0 if it starts no higher, and infinity if it stays above.</summary>
    public static double RateAt(IReadOnlyList<double> rates, IEnumerable<double> values, double level)
    {
        var smooth = Smooth(values);
        var after = Array.FindIndex(smooth, value => value <= level);
        if (after <= 0)
        {
            return after == 0 ? 0 : double.PositiveInfinity;
        }

        // Fst is nearly a power of the rate, so the line between two rates is drawn in logarithms wherever they exist.
        var (above, below) = (smooth[after - 1], smooth[after]);
        var share = below > 0 ? PortableMath.Log(above / level) / PortableMath.Log(above / below) : (above - level) / (above - below);
        return rates[after - 1] * PortableMath.Pow(rates[after] / rates[after - 1], share);
    }

    /// <summary>Isotonic regression, the nearest curve that never rises: neighbours that are out of order share their mean.</summary>
    public static double[] Smooth(IEnumerable<double> values)
    {
        var pools = new Stack<(double Mean, int Count)>();
        foreach (var value in values)
        {
            var (mean, count) = (value, 1);
            while (pools.TryPeek(out var last) && last.Mean < mean)
            {
                (mean, count) = (((last.Mean * last.Count) + (mean * count)) / (last.Count + count), last.Count + count);
                pools.Pop();
            }

            pools.Push((mean, count));
        }

        return [.. pools.Reverse().SelectMany(pool => Enumerable.Repeat(pool.Mean, pool.Count))];
    }
}
