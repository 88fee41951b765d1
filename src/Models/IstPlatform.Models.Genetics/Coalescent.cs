using System.Runtime.CompilerServices;
using IstPlatform.Numerics;

namespace IstPlatform.Models.Genetics;

/// <summary>
/// Follows only the sampled females' lines of mothers, back to the founding, and then lays mutations on that
/// genealogy. Each sample has a history of its own.
/// </summary>
public sealed class Coalescent
{
    private readonly GeneticModel model;
    private readonly LineRates[] lineRates;

    public Coalescent(GeneticModel model, IReadOnlyList<double> rates)
    {
        this.model = model;
        var dispersal = model.Dispersal(rates);
        lineRates = [.. Enumerable.Range(0, model.Stocks.Length).Select(stock => RatesIn(stock, dispersal))];
    }

    /// <summary>The Fst of each pair in each sample of the schedule.</summary>
    public double[][] Run(RandomStream stream) =>
        [.. Enumerable.Range(0, model.Sampling.Samples).Select(sample => Sample(stream, sample))];

    /// <summary>The Fst of each pair in one sample. Numbers past the end of the schedule go round it again.</summary>
    public double[] Sample(RandomStream stream, int sample)
    {
        var draws = new Draws(stream, sample);
        var years = model.Sampling.YearOf(sample % model.Sampling.Samples);
        var haplotypes = Inherit(Genealogy.Trace(model.Stocks, lineRates, years, draws), years, draws);
        var samples = new IReadOnlyList<string>[model.Stocks.Length];
        for (var (stock, first) = (0, 0); stock < samples.Length; first += model.Stocks[stock++].Sample)
        {
            samples[stock] = new ArraySegment<string>(haplotypes, first, model.Stocks[stock].Sample);
        }

        return model.Differentiation(samples);
    }

    /// <summary>Two of a stock's N females are a newborn and her mother with a chance of 2 β (1 - β) / N, where β = 1 / T.</summary>
    private LineRates RatesIn(int stock, double[,] dispersal)
    {
        var (hazard, origins) = SteppingStoneDispersal.Arrivals(model.Stocks, dispersal, stock);
        var newborn = 1 / model.GenerationTime;
        return new LineRates(hazard, origins, 2 * newborn * (1 - newborn) / model.Stocks[stock].Females);
    }

    /// <summary>Each member's haplotype. A line passes through a birth every T years, so it mutates at the rate L μ / T.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private string[] Inherit(List<Ancestor> tree, double years, Draws draws)
    {
        var (founder, yearlyRate) = (Mutation.Founder(model.BasePairs), model.MutationsPerBirth / model.GenerationTime);
        var haplotypes = new string[tree.Count];
        var wait = draws.Wait();
        for (var i = tree.Count - 1; i >= 0; i--)
        {
            // One Poisson process runs along all the branches, laid end to end.
            var (haplotype, from) = tree[i].Parent is { } parent ? (haplotypes[parent], tree[parent].YearsAgo) : (founder, years);
            for (wait -= yearlyRate * (from - tree[i].YearsAgo); wait < 0; wait += draws.Wait())
            {
                haplotype = Mutation.Mutate(haplotype, draws);
            }

            haplotypes[i] = haplotype;
        }

        return haplotypes;
    }
}
