using System.Runtime.CompilerServices;
using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>V, the share of each class of animal in each sub-area, at some parameter values and before any effect of density.</summary>
internal sealed class MixingMatrices<T>
    where T : struct, IReal<T>
{
    /// <summary>Stands for an infinite entry. Every share is then finite, so a matrix with no weight adds exactly nothing.</summary>
    private const double Infinite = 1e300;

    private readonly MixingLayout layout;
    private readonly MixingDraws[] draws;
    private readonly int places;

    /// <summary>
    /// Rows of shares: those of the layout, and then the means of several, by slot. If any year may vary, both follow again as varied.
    /// </summary>
    private readonly Cells<T> entries;

    private readonly int variedFrom;

    /// <summary>By stock and lane: the weights that <see cref="Drawn"/> has now.</summary>
    private readonly double[][][] weighted;

    private YearlyMixingVariation<T>?[]? variations;
    private Shares<T>? raised;
    private T[]? powers;
    private T[]? laneWeights;
    private int year = -1;

    /// <summary>How many times powers have been taken. A year may come again with other powers.</summary>
    private int raisings;

    /// <summary>The matrices of the mean year.</summary>
    /// <param name="draws">By lane.</param>
    public MixingMatrices(Layout whole, Func<string, T> parameter, MixingDraws[] draws, Workspace workspace)
    {
        (layout, this.draws, places) = (whole.Mixing, draws, whole.Population.SubAreas.Length);
        var (slots, blends) = (whole.Stocks * layout.SlotsPerStock, Array.Exists(layout.RowOf, matrices => matrices.Length > 1));
        variedFrom = (layout.Rows.Length + (blends ? slots : 0)) * places;
        entries = workspace.Cells<T>(draws[0].Powers.Length > whole.Population.PastYears ? 2 * variedFrom : variedFrom);
        var age = 0;
        Func<string, T> valueOf = name => name == Expression.Age ? age : parameter(name);
        var values = workspace.Cells<T>(layout.Formulas.Length).All;
        for (var i = 0; i < values.Length; i++)
        {
            (var entry, age) = layout.Formulas[i];
            var value = entry.Evaluate(valueOf).AtLeast(0);
            values[i] = value.IfAbove(Infinite, Infinite, value);
        }

        for (var i = 0; i < layout.Rows.Length; i++)
        {
            Scale(layout.Rows[i], values, entries.AsSpan(i * places, places));
        }

        weighted = Array.ConvertAll(layout.RowOf, _ => new double[draws.Length][]);
        Varied = Drawn = new Shares<T>(entries, new int[slots], places);
        Weigh(MixingDraws.MeanWeights);
        LogAttraction = layout.Scheme.Attraction is null ? []
            : [parameter(Attraction.FemaleParameter).Log(), parameter(Attraction.MaleParameter).Log()];
    }

    /// <summary>ln Q̃ by sex.</summary>
    public T[] LogAttraction { get; }

    /// <summary>The current year's mean of each stock's matrices.</summary>
    public Shares<T> Drawn { get; }

    /// <summary>The same with the year's variation, which each matrix has before the mean is taken.</summary>
    public Shares<T> Varied { get; private set; }

    /// <summary>Gives each stock's matrices other weights, until the next year begins.</summary>
    public void Weigh(Func<StockMixing, double[]> weights)
    {
        for (var stock = 0; stock < weighted.Length; stock++)
        {
            Array.Fill(weighted[stock], weights(layout.Scheme.Stocks[stock]));
            Weigh(stock, isVaried: false);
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

        (year, Varied) = (t, draws[0].Powers[t] is null ? Drawn : Raise(t));
        for (var stock = 0; stock < weighted.Length; stock++)
        {
            if (layout.RowOf[stock].Length > 1 && TakeWeights(stock))
            {
                Weigh(stock, isVaried: false);
            }

            if (draws[0].Powers[t] is not null)
            {
                Weigh(stock, isVaried: true);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scale(MixingRow row, ReadOnlySpan<T> values, Span<T> shares)
    {
        T sum = default;
        foreach (var (k, formula) in row.Entries)
        {
            sum += shares[k] = values[formula];
        }

        foreach (var (k, _) in row.Entries)
        {
            shares[k] = sum.IfAbove(0, shares[k] / sum, shares[k]);
        }
    }

    /// <summary>Takes a year's powers.</summary>
    private Shares<T> Raise(int t)
    {
        raisings++;
        powers ??= new T[places];
        Span<double> byLane = stackalloc double[draws.Length];
        for (var k = 0; k < places; k++)
        {
            for (var lane = 0; lane < byLane.Length; lane++)
            {
                byLane[lane] = draws[lane].Powers[t]![k];
            }

            powers[k] = LaneWise.Of<T>(byLane);
        }

        return raised ??= new Shares<T>(entries, new int[Drawn.Starts.Length], places);
    }

    /// <returns>Whether this year's weights differ from those that the stock had.</returns>
    private bool TakeWeights(int stock)
    {
        var (byLane, differ) = (weighted[stock], false);
        for (var lane = 0; lane < byLane.Length; lane++)
        {
            var weights = draws[lane].Weights[stock][year];
            (differ, byLane[lane]) = (differ || weights != byLane[lane], weights);
        }

        return differ;
    }

    /// <summary>
    /// V = Σ w[m] V[m] in each of a stock's slots. A matrix that has all the weight in every lane is used as it is, which gives the
    /// same bits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(int stock, bool isVaried)
    {
        var (matrices, range, starts) = (layout.RowOf[stock], layout.Range[stock], (isVaried ? Varied : Drawn).Starts);
        var only = OnlyMatrix(weighted[stock]);
        var weights = only < 0 ? InLanes(weighted[stock]) : [];
        for (int own = 0, slot = stock * layout.SlotsPerStock; own < layout.SlotsPerStock; own++, slot++)
        {
            if (only >= 0)
            {
                starts[slot] = StartOf(matrices[only][own], isVaried);
                continue;
            }

            starts[slot] = (isVaried ? variedFrom : 0) + ((layout.Rows.Length + slot) * places);
            var mean = entries.AsSpan(starts[slot], places);
            for (var m = 0; m < matrices.Length; m++)
            {
                var row = entries.AsSpan(StartOf(matrices[m][own], isVaried), places);
                var weight = weights[m];
                foreach (var k in range)
                {
                    mean[k] = m == 0 ? row[k].TimesPlain(weight) : mean[k] + row[k].TimesPlain(weight);
                }
            }
        }
    }

    /// <summary>The matrix that has all the weight in every lane, or -1.</summary>
    private static int OnlyMatrix(double[][] byLane)
    {
        var only = Array.IndexOf(byLane[0], 1.0);
        for (var lane = 1; lane < byLane.Length && only >= 0; lane++)
        {
            only = byLane[lane][only] == 1 ? only : -1;
        }

        return only;
    }

    /// <summary>By matrix.</summary>
    private T[] InLanes(double[][] weights)
    {
        laneWeights = laneWeights?.Length >= weights[0].Length ? laneWeights : new T[weights[0].Length];
        Span<double> byLane = stackalloc double[weights.Length];
        for (var m = 0; m < weights[0].Length; m++)
        {
            for (var lane = 0; lane < byLane.Length; lane++)
            {
                byLane[lane] = weights[lane][m];
            }

            laneWeights[m] = LaneWise.Of<T>(byLane);
        }

        return laneWeights;
    }

    /// <summary>Where one of the layout's rows is among the entries. It is varied on its first use in a year.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StartOf(int row, bool isVaried)
    {
        if (!isVaried)
        {
            return row * places;
        }

        variations ??= new YearlyMixingVariation<T>?[layout.Rows.Length];
        var variation = variations[row] ??= new YearlyMixingVariation<T>(entries.AsSpan(row * places, places));
        if (variation.Written != raisings)
        {
            variation.Written = raisings;
            variation.Write(powers, entries.AsSpan(variedFrom + (row * places), places));
        }

        return variedFrom + (row * places);
    }
}
