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
internal sealed class Distribution<T>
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
    private T[]? countsByStock;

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
        var (length, kinds) = (selected.Length * stockCount * Layout.Sexes * stages, stocks.Unrecruited is null ? 1 : 2);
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

    /// <summary>Σ V S N over the ages of one stock and sex, for the recruited animals or for the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Count(Exposure where, int stock, int sex, bool recruited)
    {
        var rows = shares.Open();
        var numbers = Sums(where.Profile, where.StockBits, recruited);
        T sum = default;
        foreach (ref readonly var meeting in where.Meetings(selected[where.Profile].Period, sex, stock))
        {
            sum += rows.Of(meeting) * numbers[meeting.Sum];
        }

        return sum;
    }

    /// <summary>The same for both sexes, recruited or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Present(Exposure where, int stock)
    {
        var rows = shares.Open();
        var (period, hasOthers) = (selected[where.Profile].Period, stocks.Unrecruited is not null);
        var recruited = Sums(where.Profile, where.StockBits, recruited: true);
        var others = hasOthers ? Sums(where.Profile, where.StockBits, recruited: false) : recruited;
        T females = default, males = default, otherFemales = default, otherMales = default;
        foreach (ref readonly var meeting in where.Meetings(period, Layout.Female, stock))
        {
            var share = rows.Of(meeting);
            (females, otherFemales) = (females + (share * recruited[meeting.Sum]), otherFemales + (share * others[meeting.Sum]));
        }

        foreach (ref readonly var meeting in where.Meetings(period, Layout.Male, stock))
        {
            var share = rows.Of(meeting);
            (males, otherMales) = (males + (share * recruited[meeting.Sum]), otherMales + (share * others[meeting.Sum]));
        }

        return hasOthers ? females + males + otherFemales + otherMales : females + males;
    }

    /// <summary>Σ V S N over all stocks, for the recruited animals of one sex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Count(Exposure where, int sex)
    {
        T sum = default;
        foreach (var stock in where.Stocks)
        {
            sum += Count(where, stock, sex, recruited: true);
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

    /// <summary>
    /// Shares each catch among stocks and ages, by adding F V S to the year's harvest (<see cref="CatchEquation"/>).
    /// Nothing is removed before <see cref="Stocks{T}.Advance"/>, so all catches of a year see the same numbers.
    /// </summary>
    /// <param name="scale">By sex: multiplies each catch's number. It has no derivatives.</param>
    /// <param name="rates">Is given each catch's F.</param>
    /// <returns>
    /// The part of each catch that is not taken, or nothing if all are whole. Where a stage's harvest passes 1, that includes the animals
    /// that would be taken twice.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<T> Take(CatchList list, ReadOnlySpan<T> scale, double easeFrom, Span<T> rates)
    {
        SumFor(list);
        var (catches, rows, isWhole) = (list.Catches, list.Blended is null ? shares : Blend(list.Blended), true);
        var needsCap = CatchEquation.PlainRates(list, scale, rows, sums.All, rates, easeFrom);
        for (var k = 0; needsCap && k < catches.Length; k++)
        {
            if (rates[k].AnyAbove(easeFrom))
            {
                rates[k] = CatchEquation.CappedRate(catches[k].Number * scale[k % Layout.Sexes],
                    CatchEquation.Available<T>(list.Meetings, catches[k], rows.Open(), sums.All), easeFrom,
                    out ShortfallOf(k, catches.Length, ref isWhole));
            }
        }

        for (var k = -1; (k = CatchEquation.AddHarvest<T>(list, k + 1, rows, rates, harvest.All)) >= 0;)
        {
            CapHarvest(list.Meetings.AsSpan(catches[k].From..catches[k].To), ref ShortfallOf(k, catches.Length, ref isWhole));
        }

        return isWhole ? default : shortfalls.AsSpan(0, catches.Length);
    }

    /// <summary>Adds a catch to its stocks in proportion to their selected animals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ShareOut(Exposure where, int sex, T taken, Span<T> byStock)
    {
        var rows = shares.Open();
        var numbers = Sums(where.Profile, where.StockBits, recruited: true);
        var meetings = where.Meetings(selected[where.Profile].Period, sex);
        var (counts, all) = (countsByStock ??= new T[stockCount], default(T));
        foreach (ref readonly var meeting in meetings.AsSpan())
        {
            counts[meeting.Stock] += rows.Of(meeting) * numbers[meeting.Sum];
        }

        foreach (var count in counts)
        {
            all += count;
        }

        foreach (var stock in where.Stocks)
        {
            byStock[stock] += all.IfAbove(0, taken * counts[stock] / all, default);
            counts[stock] = default;
        }
    }

    /// <summary>Gives h, the share of each age of one stock and sex that the year's catches take, and forgets those catches.</summary>
    /// <returns>The youngest age that they reach, or one past the oldest. Nothing is written below it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Harvest(int stock, int sex, Span<T> byAge)
    {
        // The ages that have been written. Each is first set, and only then added to, so that most need no clearing.
        var (from, to) = (byAge.Length, byAge.Length);
        for (var profile = 0; profile < harvested.Length; profile++)
        {
            if (((harvested[profile] >> stock) & 1) == 0)
            {
                continue;
            }

            var ages = selected[profile];
            var amounts = harvest.AsSpan(((((profile * stockCount) + stock) * Layout.Sexes) + sex) * stages, stages);
            foreach (ref readonly var stage in ages.Stages.AsSpan())
            {
                (from, to) = from == to ? (stage.From, stage.From) : (from, to);
                for (; from > stage.From; from--)
                {
                    byAge[from - 1] = default;
                }

                for (; to < stage.From; to++)
                {
                    byAge[to] = default;
                }

                ages.Spread(stage, sex, amounts[stage.Stage], byAge[stage.From..], to - stage.From);
                amounts[stage.Stage] = default;
                to = Math.Max(to, stage.From + stage.Females.Length);
            }
        }

        for (; to < byAge.Length; to++)
        {
            byAge[to] = default;
        }

        return from;
    }

    /// <summary>Forgets the sums, as the numbers have changed. Every <see cref="Harvest"/> must have been taken.</summary>
    public void EndYear()
    {
        harvested.AsSpan().Clear();
        summed.AsSpan().Clear();
    }

    /// <summary>One row, with the V of each meeting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Shares<T> Blend(Meeting[] meetings)
    {
        blended = blended?.Places >= meetings.Length ? blended : new Shares<T>(new(2 * meetings.Length), [0], 2 * meetings.Length);
        var rows = shares.Open();
        var row = blended.Row(0);
        for (var i = 0; i < meetings.Length; i++)
        {
            row[i] = rows.Of(meetings[i]);
        }

        return blended;
    }

    /// <summary>The place of one catch's shortfall. The first that a list needs clears the others.</summary>
    private ref T ShortfallOf(int index, int count, ref bool isWhole)
    {
        if (isWhole)
        {
            shortfalls = shortfalls?.Length >= count ? shortfalls : new T[count];
            Array.Clear(shortfalls);
            isWhole = false;
        }

        return ref shortfalls![index];
    }

    private void CapHarvest(ReadOnlySpan<ListedMeeting> meetings, ref T shortfall)
    {
        foreach (ref readonly var meeting in meetings)
        {
            if (harvest[meeting.Sum] is var share && share.AnyAbove(1))
            {
                var twice = share.IfAbove(1, (share - 1) * sums[meeting.Sum], default);
                (shortfall, TakenTwice) = (shortfall + twice, TakenTwice + twice);
                harvest[meeting.Sum] = share.IfAbove(1, 1, share);
            }
        }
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SumUp(int index, int stock, SelectedAges<T> ages, Cells<T> cells) => ages.Sum(
        cells.AsSpan(layout.Start(stock, Layout.Female), Layout.Sexes * layout.Ages),
        sums.AsSpan(((index * stockCount) + stock) * Layout.Sexes * stages, Layout.Sexes * stages));

    /// <summary>
    /// Works out every E that some catches need. It takes one stock at a time, and the last first, as that is still in the nearest cache.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumFor(CatchList list)
    {
        var (needed, lacking) = (list.StockBits, 0UL);
        for (var profile = 0; profile < needed.Length; profile++)
        {
            lacking |= needed[profile] & ~summed[profile];
            harvested[profile] |= needed[profile];
        }

        for (var stock = stockCount - 1; stock >= 0 && lacking != 0; stock--)
        {
            for (var profile = 0; profile < needed.Length; profile++)
            {
                if ((((needed[profile] & ~summed[profile]) >> stock) & 1) != 0)
                {
                    SumUp(profile, stock, selected[profile], stocks.Recruited);
                }
            }
        }

        for (var profile = 0; profile < needed.Length; profile++)
        {
            summed[profile] |= needed[profile];
        }
    }

    /// <summary>The animals of one sex aged 1 and over in the attractive sub-area.</summary>
    private T There(int sex)
    {
        T sum = default;
        foreach (var stock in attractive!.Stocks)
        {
            sum += Count(attractive, stock, sex, recruited: true);
            sum += stocks.Unrecruited is null ? default : Count(attractive, stock, sex, recruited: false);
        }

        return sum.AtLeast(1e-30);
    }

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
