using System.Runtime.CompilerServices;

namespace IstPlatform.Numerics;

/// <summary>The inverse of the Poisson distribution function, at a cost that does not grow with the mean.</summary>
internal static class PoissonDistribution
{
    /// <summary>The least k with Pr(X ≤ k) ≥ p, for p in (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Quantile(double mean, double p)
    {
        if (mean < 16)
        {
            // Very near 1, the rounding error of a running sum would decide.
            return p < 1 - 1e-9 ? CountUp(mean, p) : Search(mean, p, 0);
        }

        // With w the normal quantile, the answer is the whole part of
        //   m + w √m + (1/3 + w²/6) - (w/36 + w³/72)/√m + O(1/m).
        // It is settled unless the remainder, which the margin bounds while w² < m, could carry the sum past an integer.
        var w = PortableMath.NormalQuantile(p);
        var w2 = w * w;
        var root = Math.Sqrt(mean);
        var estimate = mean + ((w * root) + ((2 + w2) * ((1.0 / 6) - (w / (72 * root)))));
        var margin = (4 + (w2 * (2 + w2))) / (160 * mean);
        var count = Math.Floor(estimate + margin);
        return w2 < mean && count <= estimate - margin ? count : Search(mean, p, Math.Max(0, count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double CountUp(double mean, double p)
    {
        var count = 0.0;
        var mass = PortableMath.Exp(-mean);
        for (var sum = mass; sum < p; sum += mass)
        {
            count++;
            mass *= mean / count;
        }

        return count;
    }

    private static double Search(double mean, double p, double count)
    {
        while (count > 0 && Reaches(mean, p, count - 1))
        {
            count--;
        }

        while (!Reaches(mean, p, count))
        {
            count++;
        }

        return count;
    }

    /// <summary>Whether Pr(X ≤ count) ≥ p, by summing the smaller tail outward from the count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Reaches(double mean, double p, double count)
    {
        var lower = count < mean - 1;
        var k = lower ? count : count + 1;
        var mass = PortableMath.Exp((k * PortableMath.Log(mean)) - mean - PortableMath.LogGamma(k + 1));
        var tail = 0.0;
        while (mass > tail * 1e-17)
        {
            tail += mass;
            mass *= lower ? k-- / mean : mean / ++k;
        }

        return lower ? tail >= p : tail <= 1 - p;
    }
}
