using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Numerics;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>One replicate's luck under a <see cref="ClassMixing"/>. Conditioning and projection draw the same.</summary>
/// <param name="Matrices">By stock, then year from the first: the matrix drawn, or <see cref="Mean"/>.</param>
/// <param name="Powers">By year from the first, then sub-area; null for a year with no variation.</param>
internal sealed record MixingDraws(int[][] Matrices, double[]?[] Powers)
{
    /// <summary>Stands for the mean of a stock's matrices, weighted by their chances.</summary>
    public const int Mean = -1;

    /// <summary>Null without a <see cref="ClassMixing"/>.</summary>
    /// <param name="replicate">Null for no luck at all: the mean matrix in every year for which none is known.</param>
    public static MixingDraws? Of(Population population, long seed, int? replicate, int years)
    {
        if (population.Mixing.ByClass is not { } mixing)
        {
            return null;
        }

        var powers = new double[]?[years];
        if (mixing.Variability is { } chi && replicate is { } number)
        {
            RandomStream[] streams = [.. population.SubAreas.Select(name => new RandomStream(seed, "mixing power", number, name))];
            for (var t = population.PastYears; t < years; t++)
            {
                var ofYear = powers[t] = new double[chi.Length];
                for (var k = 0; k < chi.Length; k++)
                {
                    var least = Math.Max(0, 1 - chi[k]);
                    ofYear[k] = least + ((1 + chi[k] - least) * streams[k].Uniform(population.FirstYear + t));
                }
            }
        }

        return new MixingDraws(
            [.. mixing.Stocks.Select(stock => Choose(stock.Draw, seed, replicate, population.FirstYear, years))], powers);
    }

    private static int[] Choose(MatrixDraw? draw, long seed, int? replicate, int firstYear, int years)
    {
        var chosen = new int[years];
        if (draw is null)
        {
            return chosen;
        }

        var stream = new RandomStream(seed, "mixing matrix", replicate ?? 0, draw.Name);
        for (var t = 0; t < years; t++)
        {
            chosen[t] = replicate is null ? Mean : Pick(draw.Chances, stream.Uniform(firstYear + t));
        }

        foreach (var (year, matrix) in draw.Known.Where(known => known.Year >= firstYear && known.Year < firstYear + years))
        {
            chosen[year - firstYear] = matrix;
        }

        return chosen;
    }

    /// <summary>The first matrix takes the top of the unit interval, so that of two even ones it is drawn where u > 0.5.</summary>
    private static int Pick(double[] chances, double u)
    {
        var matrix = 0;
        for (var floor = 1 - chances[0]; u <= floor && matrix < chances.Length - 1; floor -= chances[matrix])
        {
            matrix++;
        }

        return matrix;
    }
}
