using System.Runtime.InteropServices;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Models.Genetics;

public enum FstEstimator
{
    /// <summary>Weir-Cockerham θ, from an analysis of variance of haplotype frequencies. It is near 0 where stocks agree.</summary>
    WeirCockerham,

    /// <summary>Nei's G_ST of the samples, with no correction for their size.</summary>
    Nei,
}

/// <summary>The differentiation of two samples, from the frequencies of their haplotypes.</summary>
public static class Fst
{
    /// <summary>It is 0 where both samples hold one and the same haplotype, and NaN where one has under two members.</summary>
    public static double Between(IReadOnlyList<string> first, IReadOnlyList<string> second, FstEstimator estimator)
    {
        if (first.Count < 2 || second.Count < 2)
        {
            return double.NaN;
        }

        var counts = new Dictionary<string, (long First, long Second)>(StringComparer.Ordinal);
        for (var i = 0; i < first.Count; i++)
        {
            CountOf(first, i).First++;
        }

        for (var i = 0; i < second.Count; i++)
        {
            CountOf(second, i).Second++;
        }

        if (counts.Count == 1)
        {
            return 0;
        }

        // With frequencies p1 and p2: H = 1 - Σ p² in each sample, and Σ (p1 - p2)². The sums are whole, so their order is no matter.
        var (n1, n2) = ((double)first.Count, (double)second.Count);
        var same1 = counts.Values.Sum(count => count.First * count.First) / (n1 * n1);
        var same2 = counts.Values.Sum(count => count.Second * count.Second) / (n2 * n2);
        var distance = same1 + same2 - (2 * counts.Values.Sum(count => count.First * count.Second) / (n1 * n2));
        var (h1, h2) = (1 - same1, 1 - same2);
        if (estimator == FstEstimator.Nei)
        {
            // G_ST = (H_T - H_S) / H_T, where H_S = (H1 + H2) / 2 and H_T - H_S = Σ (p1 - p2)² / 4.
            return distance / (distance + (2 * (h1 + h2)));
        }

        // θ = (MSP - MSG) / (MSP + (n_c - 1) MSG), from the mean squares between and within the samples.
        var effectiveSize = 2 * n1 * n2 / (n1 + n2);
        var between = effectiveSize / 2 * distance;
        var within = ((n1 * h1) + (n2 * h2)) / (n1 + n2 - 2);
        return (between - within) / (between + ((effectiveSize - 1) * within));

        ref (long First, long Second) CountOf(IReadOnlyList<string> sample, int i)
        {
            if (i % 1024 == 0)
            {
                Checkpoints.Reach();
            }

            return ref CollectionsMarshal.GetValueRefOrAddDefault(counts, sample[i], out _);
        }
    }
}
