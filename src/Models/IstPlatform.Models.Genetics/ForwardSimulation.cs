using System.Runtime.CompilerServices;
using IstPlatform.Numerics;

namespace IstPlatform.Models.Genetics;

/// <summary>Follows every female from the founding on. Its samples come from one history, so neighbours in time are alike.</summary>
public sealed class ForwardSimulation(GeneticModel model, IReadOnlyList<double> rates)
{
    private readonly double[,] dispersal = model.Dispersal(rates);

    /// <summary>The Fst of each pair in each sample of the schedule.</summary>
    public double[][] Run(RandomStream stream)
    {
        var founder = Draws.Founder(model.BasePairs);
        var stocks = Array.ConvertAll(model.Stocks, stock => Enumerable.Repeat(founder, stock.Females).ToList());
        var samples = new List<double[]>();
        for (var year = 1; samples.Count < model.Sampling.Samples; year++)
        {
            var draws = new Draws(stream, year);
            Array.ForEach(stocks, females => GiveBirth(females, draws));
            Disperse(stocks, draws);
            foreach (var (females, stock) in stocks.Zip(model.Stocks))
            {
                Thin(females, stock.Females, draws);
            }

            if (year == model.Sampling.YearOf(samples.Count))
            {
                var sampled = stocks.Zip(model.Stocks, (females, stock) => Thin([.. females], stock.Sample, draws));
                samples.Add(model.Differentiation([.. sampled]));
            }
        }

        return [.. samples];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<string> Thin(List<string> females, int size, Draws draws)
    {
        while (females.Count > size)
        {
            draws.Take(females);
        }

        return females;
    }

    /// <summary>The places, from the last down, of the females to whom a chance falls. The gaps between them are geometric.</summary>
    private static IEnumerable<int> Chosen(int females, double chance, Draws draws)
    {
        var hazard = -PortableMath.Log1P(-chance);
        for (double place = females; chance > 0 && (place -= 1 + Math.Floor(draws.Wait() / hazard)) >= 0;)
        {
            yield return (int)place;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GiveBirth(List<string> females, Draws draws)
    {
        foreach (var mother in Chosen(females.Count, model.BirthRate, draws))
        {
            females.Add(draws.Uniform() < model.MutationsPerBirth ? draws.Mutate(females[mother]) : females[mother]);
        }
    }

    /// <summary>All leave before any arrives, so that none moves twice in a year.</summary>
    private void Disperse(List<string>[] stocks, Draws draws)
    {
        var moves = new List<(int To, string Haplotype)>();
        for (var from = 0; from < stocks.Length; from++)
        {
            var stayedSoFar = 1.0;
            for (var to = 0; to < stocks.Length; to++)
            {
                foreach (var place in Chosen(stocks[from].Count, dispersal[from, to] / stayedSoFar, draws))
                {
                    moves.Add((to, Draws.TakeAt(stocks[from], place)));
                }

                stayedSoFar -= dispersal[from, to];
            }
        }

        moves.ForEach(move => stocks[move.To].Add(move.Haplotype));
    }
}
