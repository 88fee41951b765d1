using System.Runtime.CompilerServices;
using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>V, the share of each class of animal in each sub-area, at some parameter values and before any effect of density.</summary>
internal sealed class MixingMatrices<T>
    where T : struct, IReal<T>
{
    private readonly MixingLayout layout;
    private readonly MixingDraws draws;
    private readonly Workspace workspace;
    private readonly T[][] rows;
    private readonly double[]?[] weighted;

    // By slot: where the means of several rows are written.
    private readonly T[]?[] blends;
    private readonly T[]?[] variedBlends;
    private YearlyMixingVariation<T>?[]? varied;
    private T[][]? raised;
    private int year = -1;

    /// <summary>The matrices of the mean year.</summary>
    public MixingMatrices(Layout whole, Func<string, T> parameter, MixingDraws draws, Workspace workspace)
    {
        (layout, this.draws, this.workspace) = (whole.Mixing, draws, workspace);
        var age = 0;
        Func<string, T> valueOf = name => name == Expression.Age ? age : parameter(name);
        rows = new T[layout.Rows.Length][];
        for (var i = 0; i < rows.Length; i++)
        {
            age = layout.Rows[i].Age;
            rows[i] = Scaled(layout.Rows[i], valueOf, whole.Population.SubAreas.Length);
        }

        var slots = whole.Stocks * layout.SlotsPerStock;
        (weighted, blends, variedBlends) = (new double[]?[whole.Stocks], new T[]?[slots], new T[]?[slots]);
        Varied = Drawn = new T[slots][];
        Weigh(MixingDraws.MeanWeights);
        LogAttraction = layout.Scheme.Attraction is null ? []
            : [parameter(Attraction.FemaleParameter).Log(), parameter(Attraction.MaleParameter).Log()];
    }

    /// <summary>ln Q̃ by sex.</summary>
    public T[] LogAttraction { get; }

    /// <summary>By slot, then sub-area: the current year's mean of each stock's matrices.</summary>
    public T[][] Drawn { get; }

    /// <summary>The same with the year's variation, which each matrix has before the mean is taken.</summary>
    public T[][] Varied { get; private set; }

    /// <summary>Gives each stock's matrices other weights, until the next year begins.</summary>
    public void Weigh(Func<StockMixing, double[]> weights)
    {
        for (var stock = 0; stock < weighted.Length; stock++)
        {
            Weigh(stock, weighted[stock] = weights(layout.Scheme.Stocks[stock]), null, Drawn, blends);
        }
    }

    /// <param name="t">The year, from the first.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(int t)
    {
        if (t == year)
        {
            return;
        }

        year = t;
        var powers = draws.Powers[t];
        Varied = powers is null ? Drawn : raised ??= new T[Drawn.Length][];
        for (var stock = 0; stock < weighted.Length; stock++)
        {
            var weights = draws.Weights[stock][t];
            if (weights.Length > 1 && weights != weighted[stock])
            {
                Weigh(stock, weighted[stock] = weights, null, Drawn, blends);
            }

            if (powers is not null)
            {
                Weigh(stock, weights, powers, Varied, variedBlends);
            }
        }
    }

    /// <summary>V = Σ w[m] V[m] in each of a stock's slots. A matrix that has all the weight is used as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(int stock, double[] weights, double[]? powers, T[][] result, T[]?[] buffers)
    {
        var (matrices, range, only) = (layout.RowOf[stock], layout.Range[stock], Array.IndexOf(weights, 1.0));
        for (int own = 0, slot = stock * layout.SlotsPerStock; own < layout.SlotsPerStock; own++, slot++)
        {
            if (only >= 0)
            {
                result[slot] = Row(matrices[only][own], powers);
                continue;
            }

            var mean = result[slot] = buffers[slot] ??= workspace.Zeros<T>(rows[0].Length);
            for (var m = 0; m < matrices.Length; m++)
            {
                var row = Row(matrices[m][own], powers);
                foreach (var k in range)
                {
                    mean[k] = m == 0 ? weights[m] * row[k] : mean[k] + (weights[m] * row[k]);
                }
            }
        }
    }

    private T[] Row(int row, double[]? powers) => powers is null ? rows[row]
        : ((varied ??= new YearlyMixingVariation<T>?[rows.Length])[row] ??= new YearlyMixingVariation<T>(rows[row])).To(powers);

    private T[] Scaled(MixingRow row, Func<string, T> valueOf, int places)
    {
        var shares = workspace.Zeros<T>(places);
        T sum = default;
        foreach (var (k, entry) in row.Entries)
        {
            sum += shares[k] = entry.Evaluate(valueOf).AtLeast(0);
        }

        foreach (var (k, _) in sum.Value > 0 ? row.Entries : [])
        {
            shares[k] /= sum;
        }

        return shares;
    }
}
