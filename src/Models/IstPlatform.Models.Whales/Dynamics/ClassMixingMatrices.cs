using System.Runtime.CompilerServices;
using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>The matrices of a <see cref="ClassMixing"/> at some parameter values, year by year, before any effect of density.</summary>
internal sealed class ClassMixingMatrices<T>
    where T : struct, IReal<T>
{
    private readonly ClassLayout layout;
    private readonly MixingDraws draws;
    private readonly T[][] rows;
    private readonly int[] chosen;
    private YearlyMixingVariation<T>?[]? varied;
    private T[][]? raised;
    private int year = -1;

    public ClassMixingMatrices(Layout whole, Func<string, T> parameter, MixingDraws draws)
    {
        (layout, this.draws) = (whole.Classes!, draws);
        var places = whole.Population.SubAreas.Length;
        var entries = Array.ConvertAll(layout.Entries, entry => entry.Evaluate(parameter).AtLeast(0));
        rows = Array.ConvertAll(layout.Rows, row => Scaled(row, entries, places));
        Mean = new T[whole.Stocks * layout.SlotsPerStock][];
        for (var slot = 0; slot < Mean.Length; slot++)
        {
            Mean[slot] = MeanRow(slot / layout.SlotsPerStock, slot % layout.SlotsPerStock);
        }

        Varied = Drawn = [.. Mean];
        chosen = [.. Enumerable.Repeat(MixingDraws.Mean, whole.Stocks)];
        LogAttraction = layout.Mixing.Attraction is null ? []
            : [parameter(Attraction.FemaleParameter).Log(), parameter(Attraction.MaleParameter).Log()];
    }

    /// <summary>By slot, then sub-area: the mean of each stock's matrices.</summary>
    public T[][] Mean { get; }

    /// <summary>ln Q̃ by sex.</summary>
    public T[] LogAttraction { get; }

    /// <summary>By slot, then sub-area: the matrices drawn for the current year.</summary>
    public T[][] Drawn { get; }

    /// <summary>The same with the year's variation.</summary>
    public T[][] Varied { get; private set; }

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
        for (var stock = 0; stock < chosen.Length; stock++)
        {
            var matrix = draws.Matrices[stock][t];
            if (matrix == chosen[stock] && powers is null)
            {
                continue;
            }

            chosen[stock] = matrix;
            for (int own = 0, slot = stock * layout.SlotsPerStock; own < layout.SlotsPerStock; own++, slot++)
            {
                Drawn[slot] = matrix == MixingDraws.Mean ? Mean[slot] : rows[layout.RowOf[stock][matrix][own]];
                Varied[slot] = powers is null ? Drawn[slot] : Vary(layout.RowOf[stock][matrix][own]).To(powers);
            }
        }
    }

    private YearlyMixingVariation<T> Vary(int row) =>
        (varied ??= new YearlyMixingVariation<T>?[rows.Length])[row] ??= new YearlyMixingVariation<T>(layout.Rows[row], rows[row]);

    private static T[] Scaled((int SubArea, int Entry)[] row, T[] entries, int places)
    {
        T sum = default;
        foreach (var (_, entry) in row)
        {
            sum += entries[entry];
        }

        var shares = new T[places];
        foreach (var (k, entry) in sum.Value > 0 ? row : [])
        {
            shares[k] = entries[entry] / sum;
        }

        return shares;
    }

    private T[] MeanRow(int stock, int slot)
    {
        var matrices = layout.RowOf[stock];
        var first = matrices[0][slot];
        if (Array.TrueForAll(matrices, matrix => matrix[slot] == first))
        {
            return rows[first];
        }

        var mean = new T[rows[first].Length];
        for (var m = 0; m < matrices.Length; m++)
        {
            foreach (var (k, _) in layout.Rows[matrices[m][slot]])
            {
                mean[k] += layout.Mixing.Stocks[stock].Draw!.Chances[m] * rows[matrices[m][slot]][k];
            }
        }

        return mean;
    }
}
