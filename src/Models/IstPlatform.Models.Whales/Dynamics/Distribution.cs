using System.Runtime.CompilerServices;
using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>
/// Some <see cref="Stocks{T}"/> as they are spread over the sub-areas in one year. Every count and every catch goes through it.
/// </summary>
/// <remarks>
/// V is the same at all ages of a stage, so Σ V S N = Σ over stages of V · E, where E = Σ over ages of (the stage's part of S) · N.
/// Each E is summed once a year, and each stage's harvest is spread over the ages once a year, so that a catch in one month and
/// sub-area costs a few products, whatever the number of ages.
/// </remarks>
internal sealed partial class Distribution<T>
    where T : struct, IReal<T>
{
    private readonly Layout layout;
    private readonly MixingMatrices<T> matrices;
    private readonly SelectedAges<T>[] selected;
    private readonly Stocks<T> stocks;
    private readonly Exposure? attractive;
    private readonly T[] pristineThere;
    private readonly int stockCount;
    private readonly int stages;


    // By profile, stock, sex and stage. The recruited animals' sums come before the others'.
    private readonly Cells<T> sums;
    private readonly Cells<T> harvest;

    // By profile, in the same order: the bits of the stocks that have been summed, or harvested, this year.
    private readonly ulong[] summed;
    private readonly ulong[] harvested;
    private Shares<T> shares;
    private Shares<T>? attracted;
    private Shares<T>? blended;
    private T[]? shortfalls;

    /// <summary>Pristine stocks in the mean year.</summary>
    public Distribution(Layout layout, MixingMatrices<T> matrices, SelectedAges<T>[] selected, Stocks<T> stocks, Workspace workspace)
        : this(layout, matrices, selected, stocks, workspace, null)
    {
    }

    private Distribution(
        Layout layout, MixingMatrices<T> matrices, SelectedAges<T>[] selected, Stocks<T> stocks, Workspace workspace, T[]? pristineThere)
    {
        (this.layout, this.matrices, this.selected, this.stocks, shares) = (layout, matrices, selected, stocks, matrices.Drawn);
        (stockCount, stages) = (layout.Stocks, layout.Mixing.Stages.Length);
        var (length, kinds) = (selected.Length * layout.Classes, stocks.Unrecruited is null ? 1 : 2);
        (sums, summed) = (workspace.Cells<T>(kinds * length), new ulong[kinds * selected.Length]);
        (harvest, harvested) = (workspace.Cells<T>(length), new ulong[selected.Length]);
        attractive = layout.Mixing.Scheme.Attraction is { } attraction
            ? layout.Exposure(layout.Only(attraction.SubArea), layout.OnePlusAnimals, null)
            : null;
        this.pristineThere = pristineThere ?? (attractive is null ? [] : [There(Layout.Female), There(Layout.Male)]);
    }

    /// <summary>The part of all shortfalls so far that came from a stage's harvest passing 1.</summary>
    public T TakenTwice { get; private set; }

    public Distribution<T> CopyFor(Stocks<T> copy) => new(layout, matrices, selected, copy, new Workspace(), pristineThere);

    public SelectedAges<T> Selected(Exposure where) => selected[where.Profile];

    /// <summary>Spreads the animals as in one year from the first. Until then they are spread as in the mean year.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BeginYear(int t)
    {
        matrices.MoveTo(t);
        foreach (var each in selected)
        {
            each.MoveTo(layout.Population.FirstYear + t);
        }

        summed.AsSpan().Clear();
        shares = attractive is null ? matrices.Varied : matrices.Drawn;
        if (attractive is not null)
        {
            Attract(layout.Mixing.Scheme.Attraction!.SubArea);
        }
    }

    /// <summary>Σ V S N over the ages of some stocks, for one sex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Count(Exposure where, ReadOnlySpan<int> among, int sex, bool recruitedOnly)
    {
        var (period, hasOthers) = (selected[where.Profile].Period, !recruitedOnly && stocks.Unrecruited is not null);
        var recruited = Sums(where.Profile, where.StockBits, recruited: true);
        var others = hasOthers ? Sums(where.Profile, where.StockBits, recruited: false) : default;
        var rows = shares.Open();
        T sum = default;
        foreach (var stock in among)
        {
            sum += Met(where.Meetings(period, sex, stock), rows, recruited);
            if (hasOthers)
            {
                sum += Met(where.Meetings(period, sex, stock), rows, others);
            }
        }

        return sum;
    }

    /// <summary>The same over all stocks, for the recruited animals.</summary>
    public T Count(Exposure where, int sex) => Count(where, where.Stocks, sex, recruitedOnly: true);

    /// <summary>The same for both sexes, recruited or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Present(Exposure where, ReadOnlySpan<int> among)
    {
        var (period, hasOthers) = (selected[where.Profile].Period, stocks.Unrecruited is not null);
        var recruited = Sums(where.Profile, where.StockBits, recruited: true);
        var others = hasOthers ? Sums(where.Profile, where.StockBits, recruited: false) : default;
        var rows = shares.Open();
        T sum = default;
        foreach (var stock in among)
        {
            var females = where.Meetings(period, Layout.Female, stock);
            var males = where.Meetings(period, Layout.Male, stock);
            sum += hasOthers ? Met(females, males, rows, recruited, others) : Met(females, rows, recruited) + Met(males, rows, recruited);
        }

        return sum;
    }

    /// <summary>Adds a factor times V S to each stock and age of one sex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddByAge(Exposure where, int sex, T factor, Cells<T> cells)
    {
        var rows = shares.Open();
        var ages = selected[where.Profile];
        foreach (ref readonly var meeting in where.Meetings(ages.Period, sex).AsSpan())
        {
            ref readonly var stage = ref ages.Stages[meeting.Stage];
            ages.Spread(stage, sex, factor * rows.Of(meeting), cells.All[(layout.Start(meeting.Stock, sex) + stage.From)..],
                int.MaxValue);
        }
    }

    /// <summary>Forgets the sums, as the numbers have changed. Every <see cref="Harvest"/> must have been taken.</summary>
    public void EndYear()
    {
        harvested.AsSpan().Clear();
        summed.AsSpan().Clear();
    }

    /// <summary>Σ V E.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Met(ReadOnlySpan<Meeting> meetings, Shares<T>.Reader rows, ReadOnlySpan<T> numbers)
    {
        T sum = default;
        foreach (ref readonly var meeting in meetings)
        {
            sum += rows.Of(meeting) * numbers[meeting.Sum];
        }

        return sum;
    }

    /// <summary>The same for both sexes and both kinds of animal, with each V worked out once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Met(
        ReadOnlySpan<Meeting> she, ReadOnlySpan<Meeting> he, Shares<T>.Reader rows, ReadOnlySpan<T> recruited, ReadOnlySpan<T> others)
    {
        T females = default, males = default, otherFemales = default, otherMales = default;
        foreach (ref readonly var meeting in she)
        {
            var share = rows.Of(meeting);
            females += share * recruited[meeting.Sum];
            otherFemales += share * others[meeting.Sum];
        }

        foreach (ref readonly var meeting in he)
        {
            var share = rows.Of(meeting);
            males += share * recruited[meeting.Sum];
            otherMales += share * others[meeting.Sum];
        }

        return females + males + otherFemales + otherMales;
    }

    /// <summary>Every E of the recruited animals, or of the others. Those of some stocks are worked out on first use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<T> Sums(int profile, ulong stockBits, bool recruited)
    {
        var index = profile + (recruited ? 0 : selected.Length);
        if ((stockBits & ~summed[index]) is not 0 and var missing)
        {
            SumUp(index, missing, selected[profile], recruited ? stocks.Recruited : stocks.Unrecruited!);
        }

        return recruited ? sums.All : sums.All[harvest.Length..];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumUp(int index, ulong stockBits, SelectedAges<T> ages, Cells<T> cells)
    {
        summed[index] |= stockBits;
        for (var stock = 0; stock < stockCount; stock++)
        {
            if (((stockBits >> stock) & 1) != 0)
            {
                SumUp(index, stock, ages, cells);
            }
        }
    }

    /// <summary>The animals of one sex aged 1 and over in the attractive sub-area.</summary>
    private T There(int sex) => Count(attractive!, attractive!.Stocks, sex, recruitedOnly: false).AtLeast(1e-30);

    /// <summary>Applies <see cref="DensityDependentMixing"/> to the year's rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Attract(int subArea)
    {
        T Pull(int sex) => DensityDependentMixing.Attractiveness(There(sex) / pristineThere[sex], matrices.LogAttraction[sex]);
        var (females, males, plain, mixing) = (Pull(Layout.Female), Pull(Layout.Male), matrices.Varied, layout.Mixing);
        var (slots, places) = (plain.Starts.Length, plain.Places);
        shares = attracted ??= new Shares<T>(new(slots * places), [.. Enumerable.Range(0, slots).Select(slot => slot * places)], places);
        for (var slot = 0; slot < slots; slot++)
        {
            var (stock, own) = Math.DivRem(slot, mixing.SlotsPerStock);
            var pull = 2 * own < mixing.SlotsPerStock ? females : males;
            DensityDependentMixing.Redistribute<T>(plain.Row(slot), mixing.Range[stock], subArea, pull, shares.Row(slot));
        }
    }
}
