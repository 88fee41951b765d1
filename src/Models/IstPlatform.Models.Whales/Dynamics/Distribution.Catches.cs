using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <remarks>This part takes the catches of a year.</remarks>
internal sealed partial class Distribution<T>
{
    /// <summary>
    /// Shares each catch among stocks and ages, by adding F V S to the year's harvest (<see cref="CatchEquation"/>).
    /// Nothing is removed before <see cref="Stocks{T}.Advance"/>, so all catches of a year see the same numbers.
    /// </summary>
    /// <param name="scale">By sex: multiplies each catch's number. It has no derivatives.</param>
    /// <param name="rates">Is given each catch's F.</param>
    /// <param name="byStock">Unless it is empty, the animals taken from each stock are added to it.</param>
    /// <returns>
    /// The part of each catch that is not taken, or nothing if all are whole. Where a stage's harvest passes 1, that includes the animals
    /// that would be taken twice.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<T> Take(CatchList list, ReadOnlySpan<T> scale, double easeFrom, Span<T> rates, Span<T> byStock = default)
    {
        SumFor(list);
        var (numbers, rows, isWhole) = (list.Numbers, list.Blended is null ? shares : Blend(list.Blended), true);
        CatchEquation.FindAvailable(list, rows, sums.All, rates);
        for (var k = 0; k < numbers.Length; k++)
        {
            ref var place = ref rates[k];
            var rate = CatchEquation.PlainRate(numbers[k] * scale[k & 1], place);
            place = rate.AnyAbove(easeFrom)
                ? CatchEquation.CappedRate(numbers[k] * scale[k & 1], place, easeFrom, out ShortfallOf(k, numbers.Length, ref isWhole))
                : rate;
        }

        AddHarvest(list, rows, rates, byStock, ref isWhole);
        return isWhole ? default : shortfalls.AsSpan(0, numbers.Length);
    }

    /// <summary>Gives h, the share of each sex and age of one stock that the year's catches take, and forgets those catches.</summary>
    /// <remarks>Hunts with different selectivities may together want more than all of an age. Its h is then 1.</remarks>
    /// <returns>The youngest age that they reach, or one past the oldest. Nothing is written below it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Harvest(int stock, Span<T> cells)
    {
        // The ages that have been written. Each is first set, and only then added to, so that most need no clearing.
        Span<T> females = cells[..layout.Ages], males = cells[layout.Ages..];
        var (from, to) = (females.Length, females.Length);

        // A selectivity is at most 1, so h can pass 1 only where the harvest of some stage is large.
        var (large, isLarge) = (0.5 / harvested.Length, false);
        for (var profile = 0; profile < harvested.Length; profile++)
        {
            if (((harvested[profile] >> stock) & 1) == 0)
            {
                continue;
            }

            var ages = selected[profile];
            var amounts = harvest.AsSpan(((profile * stockCount) + stock) * Layout.Sexes * stages, Layout.Sexes * stages);
            foreach (ref readonly var stage in ages.Stages.AsSpan())
            {
                (from, to) = from == to ? (stage.From, stage.From) : (from, to);
                for (; from > stage.From; from--)
                {
                    females[from - 1] = males[from - 1] = default;
                }

                for (; to < stage.From; to++)
                {
                    females[to] = males[to] = default;
                }

                ages.Spread(stage, Layout.Female, amounts[stage.Stage], females[stage.From..], to - stage.From);
                ages.Spread(stage, Layout.Male, amounts[stages + stage.Stage], males[stage.From..], to - stage.From);
                isLarge |= amounts[stage.Stage].AnyAbove(large) || amounts[stages + stage.Stage].AnyAbove(large);
                amounts[stage.Stage] = amounts[stages + stage.Stage] = default;
                to = Math.Max(to, stage.From + stage.Females.Length);
            }
        }

        for (; to < females.Length; to++)
        {
            females[to] = males[to] = default;
        }

        for (var age = from; isLarge && age < females.Length; age++)
        {
            (females[age], males[age]) = (females[age].IfAbove(1, 1, females[age]), males[age].IfAbove(1, 1, males[age]));
        }

        return from;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddHarvest(CatchList list, Shares<T> rows, ReadOnlySpan<T> rates, Span<T> byStock, ref bool isWhole)
    {
        foreach (ref readonly var animals in list.Classes.AsSpan())
        {
            ref var share = ref harvest[animals.Sum];
            var raised = CatchEquation.Harvest(share, list.MeetingsOf(animals), rows.Open(), rates);
            raised = raised.AnyAbove(1) ? CappedHarvest(list, animals, rows, rates, ref isWhole) : raised;
            if (!byStock.IsEmpty)
            {
                byStock[animals.Stock] += (raised - share) * sums[animals.Sum];
            }

            share = raised;
        }
    }

    /// <summary>The harvest of one class, catch by catch. Whatever a catch would take beyond 1 is its shortfall.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private T CappedHarvest(CatchList list, in ListedClass animals, Shares<T> rows, ReadOnlySpan<T> rates, ref bool isWhole)
    {
        var share = harvest[animals.Sum];
        foreach (ref readonly var meeting in list.MeetingsOf(animals))
        {
            share += rates[meeting.Catch] * rows.Open().Of(meeting);
            var twice = share.IfAbove(1, (share - 1) * sums[animals.Sum], default);
            ShortfallOf(meeting.Catch, list.Numbers.Length, ref isWhole) += twice;
            (TakenTwice, share) = (TakenTwice + twice, share.IfAbove(1, 1, share));
        }

        return share;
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
}
