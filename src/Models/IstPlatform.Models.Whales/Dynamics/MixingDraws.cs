using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Numerics;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>
/// One replicate's mixing, year by year. Conditioning and projection draw the same. A stock with the matrices V[m] is spread as
/// <code>  V = Σ w[m] V[m]        w = (1 - p) w + p w', for each change in turn that has gone the share p of its way to w'</code>
/// </summary>
/// <remarks>
/// The blend is that of section E of the Bryde's trials' specification, and the choice that of section D of the North Pacific minke one.
/// The changes are those of the G and F trials for North Atlantic fin whales.
/// </remarks>
/// <param name="Weights">By stock, year from the first and matrix. Years that have the same matrix share one array.</param>
/// <param name="Powers">By year from the first, then sub-area; null for a year with no variation.</param>
internal sealed record MixingDraws(double[][][] Weights, double[]?[] Powers)
{
    /// <param name="replicate">Null for no luck at all: the mean weights in every year for which no matrix is known.</param>
    public static MixingDraws Of(Population population, long seed, int? replicate, int years)
    {
        var powers = new double[]?[years];
        if (population.Mixing.Variability is { } chi && replicate is { } number)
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
            Array.ConvertAll(population.Mixing.Stocks, stock => WeightsOf(stock, seed, replicate, population.FirstYear, years)), powers);
    }

    /// <summary>The weights of a stock's matrices in the mean year, before any change.</summary>
    public static double[] MeanWeights(StockMixing stock) => Padded(stock, stock.Draw?.Chances ?? [1]);

    /// <summary>Weights for all of a stock's matrices, from those of the first few.</summary>
    public static double[] Padded(StockMixing stock, double[] own) => [.. own, .. new double[stock.Matrices.Length - own.Length]];

    private static double[][] WeightsOf(StockMixing stock, long seed, int? replicate, int firstYear, int years)
    {
        var weights = new double[years][];
        double[][] only = [.. stock.Matrices.Select((_, m) => Padded(stock, [.. new double[m], 1]))];
        Array.Fill(weights, MeanWeights(stock));
        if (stock.Draw is { } draw && replicate is { } number)
        {
            var stream = new RandomStream(seed, draw.Name is null ? "mixing" : "mixing matrix", number, draw.Name ?? "");
            for (var t = 0; t < years; t++)
            {
                var u = stream.Uniform(firstYear + t);
                weights[t] = draw.Kind == MixingDraw.Blend
                    ? Padded(stock, [u, 1 - u])
                    : only[Pick(draw.Chances, draw.Name is null ? 1 - u : u)];
            }
        }

        foreach (var (year, matrix) in stock.Draw?.Known.Where(known => known.Year >= firstYear && known.Year < firstYear + years) ?? [])
        {
            weights[year - firstYear] = only[matrix];
        }

        for (var t = 0; t < years && stock.Changes.Length > 0; t++)
        {
            var own = weights[t];
            foreach (var change in stock.Changes)
            {
                var (p, goal) = (change.Progress(firstYear + t), change.Matrix is { } m ? only[m] : own);
                weights[t] = p == 0 ? weights[t] : p == 1 ? goal : [.. weights[t].Zip(goal, (from, to) => ((1 - p) * from) + (p * to))];
            }
        }

        return weights;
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
