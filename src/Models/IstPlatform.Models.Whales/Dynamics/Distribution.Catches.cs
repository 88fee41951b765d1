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

    /// <summary>Gives h, the share of each sex and age of one stock that the year's catches take, and forgets those catches.</summary>
    /// <returns>The youngest age that they reach, or one past the oldest. Nothing is written below it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Harvest(int stock, Span<T> cells)
    {
        // The ages that have been written. Each is first set, and only then added to, so that most need no clearing.
        Span<T> females = cells[..layout.Ages], males = cells[layout.Ages..];
        var (from, to) = (females.Length, females.Length);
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
                amounts[stage.Stage] = amounts[stages + stage.Stage] = default;
                to = Math.Max(to, stage.From + stage.Females.Length);
            }
        }

        for (; to < females.Length; to++)
        {
            females[to] = males[to] = default;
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
