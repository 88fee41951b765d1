using IstPlatform.Modelling.Computations;
using IstPlatform.Numerics;

namespace IstPlatform.Models.Genetics;

/// <summary>Follows every female from the founding on. Its samples come from one history, so neighbours in time are alike.</summary>
public sealed class ForwardSimulation(GeneticModel model, IReadOnlyList<double> rates)
{
    /// <summary>Each is kept in memory, which a server shares among all its users.</summary>
    private const int MostFemales = 20_000_000;

    private readonly double[,] dispersal = model.Dispersal(rates);

    /// <summary>Why those stocks cannot be simulated; null if they can.</summary>
    internal static string? Refusal(GeneticModel model) => model.Stocks.Sum(stock => (long)stock.Females) is > MostFemales and var females
        ? FormattableString.Invariant($"forward can follow at most {MostFemales:N0} females, and a trial's stocks have {females:N0}")
            + " in all; use coalescent, or smaller stocks"
        : null;

    /// <summary>The Fst of each pair in each sample of the schedule.</summary>
    public double[][] Run(RandomStream stream)
    {
        var founder = Mutation.Founder(model.BasePairs);
        var stocks = Array.ConvertAll(model.Stocks, stock =>
        {
            Checkpoints.Reach();
            return Enumerable.Repeat(founder, stock.Females).ToList();
        });
        var samples = new List<double[]>();
        for (var year = 1; samples.Count < model.Sampling.Samples; year++)
        {
            var draws = new Draws(stream, year);
            Array.ForEach(stocks, females => BirthsAndDeaths.GiveBirth(females, model, draws));
            SteppingStoneDispersal.Disperse(stocks, dispersal, draws);
            foreach (var (females, stock) in stocks.Zip(model.Stocks))
            {
                BirthsAndDeaths.Thin(females, stock.Females, draws);
            }

            if (year == model.Sampling.YearOf(samples.Count))
            {
                var sampled = stocks.Zip(model.Stocks, (females, stock) => BirthsAndDeaths.Thin([.. females], stock.Sample, draws));
                samples.Add(model.Differentiation([.. sampled]));
            }
        }

        return [.. samples];
    }
}
