namespace IstPlatform.Models.Genetics;

/// <param name="Females">N, its mature females.</param>
/// <param name="Sample">How many of them are sampled.</param>
public sealed record GeneticStock(string Name, int Females, int Sample);

/// <summary>Two stocks between which females disperse, at the same yearly rate for each female of either.</summary>
/// <param name="First">The place of one stock in <see cref="GeneticModel.Stocks"/>.</param>
public sealed record StockPair(string Name, int First, int Second, double ObservedFst);

/// <summary>A simulation is sampled <paramref name="Samples"/> times, <paramref name="Interval"/> years apart, after a burn-in.</summary>
public sealed record SamplingSchedule(int BurnInYears, int Interval, int Samples)
{
    /// <summary>The years from the founding to a sample, of which the first is number 0.</summary>
    public int YearOf(int sample) => BurnInYears + (Interval * (sample + 1));
}

/// <summary>
/// A stepping-stone model of mitochondrial haplotypes with overlapping generations. All founders share one haplotype. Each year
/// females give birth, then disperse, and then random deaths bring each stock back to its size.
/// </summary>
/// <param name="Stocks">In ordinal order of their names, as are the pairs.</param>
/// <param name="GenerationTime">T, the mean age of mothers in years.</param>
/// <param name="MutationRate">For each base pair and birth.</param>
public sealed record GeneticModel(
    GeneticStock[] Stocks, StockPair[] Pairs, double GenerationTime, int BasePairs, double MutationRate, FstEstimator Estimator,
    SamplingSchedule Sampling)
{
    /// <summary>b = 1 / (T - 1) daughters a year for each female, so that 1 / T of a stock is newborn.</summary>
    public double BirthRate => 1 / (GenerationTime - 1);

    /// <summary>The chance that a daughter differs from her mother, which she does at one base pair.</summary>
    public double MutationsPerBirth => BasePairs * MutationRate;

    /// <summary>The chance that a female of the first stock moves to the second in a year, from the rate of each pair.</summary>
    public double[,] Dispersal(IReadOnlyList<double> rates)
    {
        var chances = new double[Stocks.Length, Stocks.Length];
        foreach (var (i, pair) in Pairs.Index())
        {
            chances[pair.First, pair.Second] = chances[pair.Second, pair.First] = rates[i];
        }

        return chances;
    }

    /// <summary>The Fst of each pair, from the haplotypes sampled in each stock.</summary>
    internal double[] Differentiation(IReadOnlyList<string>[] samples) =>
        Array.ConvertAll(Pairs, pair => Fst.Between(samples[pair.First], samples[pair.Second], Estimator));
}
