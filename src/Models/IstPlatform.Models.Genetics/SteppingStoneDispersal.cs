using IstPlatform.Numerics;

namespace IstPlatform.Models.Genetics;

/// <summary>Stepping-stone dispersal: each year a female of stock i moves to a neighbouring stock j with the chance d[i,j].</summary>
/// <remarks>"Methods" in Taylor and Martien's Adjunct 3 to the North Pacific minke trials' specification.</remarks>
internal static class SteppingStoneDispersal
{
    /// <summary>All leave before any arrives, so that none moves twice in a year.</summary>
    public static void Disperse(List<string>[] stocks, double[,] dispersal, Draws draws)
    {
        var moves = new List<(int To, string Haplotype)>();
        for (var from = 0; from < stocks.Length; from++)
        {
            var stayedSoFar = 1.0;
            for (var to = 0; to < stocks.Length; to++)
            {
                foreach (var place in draws.Chosen(stocks[from].Count, dispersal[from, to] / stayedSoFar))
                {
                    moves.Add((to, Draws.TakeAt(stocks[from], place)));
                }

                stayedSoFar -= dispersal[from, to];
            }
        }

        moves.ForEach(move => stocks[move.To].Add(move.Haplotype));
    }

    /// <summary>
    /// The same seen backwards in time. The share of stock i that has just arrived is
    /// m = Σ d[j,i] N[j] / (N[i] (1 - Σ d[i,j]) + Σ d[j,i] N[j]).
    /// </summary>
    /// <returns>-ln(1 - m), and each neighbour with its share of the arrivals.</returns>
    public static (double Hazard, (int Stock, double Share)[] Origins) Arrivals(GeneticStock[] stocks, double[,] dispersal, int stock)
    {
        double ArrivedFrom(int other) => dispersal[other, stock] * stocks[other].Females;
        var neighbours = Enumerable.Range(0, stocks.Length).Where(other => dispersal[other, stock] > 0).ToList();
        var stayed = stocks[stock].Females * (1 - neighbours.Sum(other => dispersal[stock, other]));
        var arrived = neighbours.Sum(ArrivedFrom);
        return (PortableMath.Log1P(arrived / stayed), [.. neighbours.Select(other => (other, ArrivedFrom(other) / arrived))]);
    }
}
