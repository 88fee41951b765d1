using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Computations;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>The stocks on their way from pristine, through the past catches, to the start of management.</summary>
internal sealed class History<T>
    where T : struct, IReal<T>
{
    /// <summary>
    /// A plain cap on the exploitation rate would put a corner in the objective, on which fits come to rest and cannot converge.
    /// </summary>
    private const double EaseFrom = 0.9;

    private readonly Cells<T> rates;
    private readonly (int? Year, Cells<T>? Cells)[] catchRates;

    /// <summary>Where each hunt's latest <see cref="rates"/> are.</summary>
    private int[]? places;

    /// <param name="workspace">That of an earlier history, which is then over.</param>
    public History(Layout layout, Func<string, T> parameter, MixingDraws draws, Workspace? workspace = null)
        : this(layout, parameter, [draws], workspace)
    {
    }

    /// <param name="draws">By lane.</param>
    public History(Layout layout, Func<string, T> parameter, MixingDraws[] draws, Workspace? workspace = null)
    {
        (Layout, Parameter, Year, Workspace) = (layout, parameter, layout.Population.FirstYear, workspace?.Reset() ?? new Workspace());
        Matrices = new MixingMatrices<T>(layout, parameter, draws, Workspace);
        Stocks = new Stocks<T>(layout, parameter, Matrices, Workspace);
        rates = Workspace.Cells<T>(layout.Hunts.Length * Layout.Sexes);
        catchRates = new (int?, Cells<T>?)[layout.HuntsIn.Length];
    }

    public Layout Layout { get; }

    public Func<string, T> Parameter { get; }

    public Workspace Workspace { get; }

    public MixingMatrices<T> Matrices { get; }

    public Stocks<T> Stocks { get; }

    public int Year { get; private set; }

    /// <summary>The number of past catches, so far, that were not there to take.</summary>
    public T Shortfall { get; private set; }

    /// <summary>F, this year's exploitation rate of the animals that a hunt selects.</summary>
    public T Rate(int hunt, int sex) => places?[hunt] is int place and >= 0 ? rates[(place * Layout.Sexes) + sex] : default;

    /// <summary>
    /// Σ F V S over the hunts of one sub-area: the share of each cell's recruited animals that is caught there this year.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cells<T> CatchRates(int subArea)
    {
        var (year, cells) = catchRates[subArea];
        if (year == Year)
        {
            return cells!;
        }

        catchRates[subArea] = (Year, cells ??= Workspace.Cells<T>(Layout.Cells));
        foreach (var stock in Layout.Visitors[subArea])
        {
            cells.AsSpan(Layout.Start(stock, Layout.Female), Layout.Sexes * Layout.Ages).Clear();
        }

        foreach (var hunt in Layout.HuntsIn[subArea])
        {
            for (var sex = 0; sex < Layout.Sexes; sex++)
            {
                if (Rate(hunt, sex).Value > 0)
                {
                    Stocks.Spread.AddByAge(Layout.Hunts[hunt], sex, Rate(hunt, sex), cells);
                }
            }
        }

        return cells;
    }

    /// <summary>Adds this year's catch of one sex in a sub-area to each age.</summary>
    public void AddCatchAtAge(int subArea, int sex, Span<T> byAge)
    {
        var caught = CatchRates(subArea);
        foreach (var stock in Layout.Visitors[subArea])
        {
            for (int age = 0, cell = Layout.Start(stock, sex); age < Layout.Ages; age++, cell++)
            {
                byAge[age] += caught[cell] * Stocks.Recruited[cell];
            }
        }
    }

    /// <param name="observe">
    /// Called in each past year, when its catches are shared out but its numbers are still those of its start.
    /// </param>
    /// <param name="until">It stops at the start of this year, if that comes before management.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Action? observe = null, int until = int.MaxValue)
    {
        var (population, spread) = (Layout.Population, Stocks.Spread);
        if (Layout.StartingShare is { } share)
        {
            Stocks.Deplete(share);
        }

        for (var t = 0; t < population.PastYears && Year < until; t++, Year++)
        {
            // Every evaluation of an objective comes here. A year can be so short that a checkpoint in each would show.
            if (t % 32 == 0)
            {
                Checkpoints.Reach();
            }

            spread.BeginYear(t);
            TakeCatches(Layout.Past[t]);
            observe?.Invoke();
            Stocks.Advance(Layout.Productivity);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeCatches(PastYear year)
    {
        places = year.Places;
        var missed = Stocks.Spread.Take(year.List, [1, 1], EaseFrom, rates.All);
        for (var i = 0; i < missed.Length; i += Layout.Sexes)
        {
            Shortfall += missed[i + Layout.Female] + missed[i + Layout.Male];
        }
    }
}
