using System.Runtime.CompilerServices;
using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>Counts and catches the animals of some <see cref="Stocks{T}"/> that mix by class.</summary>
/// <remarks>
/// V is a blend of a juvenile and an adult share, so Σ V S N = Σ over the two stages of V · E, where E = Σ over ages of (the stage's
/// part of S) · N. Each E is summed once a year, and each stage's harvest is spread over the ages once a year, so that a catch in
/// one month and sub-area costs a few products, whatever the number of ages.
/// </remarks>
internal sealed class ClassNumbers<T>
    where T : struct, IReal<T>
{
    private readonly Layout layout;
    private readonly ClassLayout classes;
    private readonly ClassMixingMatrices<T> matrices;
    private readonly Stocks<T> stocks;
    private readonly Coverage? attractive;
    private readonly T[] pristineThere;
    private readonly int stockCount;
    private readonly int months;

    /// <summary>During one catch: V of each visiting stock's juveniles and adults.</summary>
    private readonly T[] met;

    // Each is by profile, then stock, and the first two are then by class. Recruited animals' sums come before the others'.
    private readonly T[] sums;
    private readonly T[] harvest;
    private readonly bool[] isSummed;
    private readonly bool[] isHarvested;
    private T[][] shares;
    private T[][]? attracted;

    /// <param name="original">The numbers that <paramref name="stocks"/> are a copy of; null where they are pristine.</param>
    public ClassNumbers(Layout layout, ClassMixingMatrices<T> matrices, Stocks<T> stocks, ClassNumbers<T>? original = null)
    {
        (this.layout, classes, this.matrices, this.stocks, shares) = (layout, layout.Classes!, matrices, stocks, matrices.Mean);
        (stockCount, months, met) = (layout.Stocks, classes.Mixing.Months, new T[2 * layout.Stocks]);
        var groups = classes.Profiles.Length * layout.Stocks;
        (sums, isSummed) = (new T[2 * groups * ClassLayout.Classes], new bool[2 * groups]);
        (harvest, isHarvested) = (new T[groups * ClassLayout.Classes], new bool[groups]);
        attractive = classes.Mixing.Attraction is { } attraction
            ? classes.Coverage(layout.Only(attraction.SubArea), layout.OnePlus, null)
            : null;
        pristineThere = original?.pristineThere ?? (attractive is null ? [] : [There(Layout.Female), There(Layout.Male)]);
    }

    public ClassNumbers<T> CopyFor(Stocks<T> copy) => new(layout, matrices, copy, this);

    /// <summary>Spreads the animals as in one year. Until then they are spread as in the mean year.</summary>
    public void BeginYear(int t)
    {
        matrices.MoveTo(t);
        shares = attractive is null ? matrices.Varied : matrices.Drawn;
        if (attractive is not null)
        {
            Attract(attractive.Cells[0].SubArea);
        }
    }

    /// <summary>Σ V S N over the ages of one stock and sex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Count(Coverage where, int stock, int sex, bool recruited)
    {
        var kind = ClassLayout.Class(sex, ClassLayout.Juvenile);
        var at = Summed(where.Profile, stock, recruited) + kind;
        Within(where, stock, kind, out var juveniles, out var adults);
        return (juveniles * sums[at]) + (adults * sums[at + 1]);
    }

    /// <summary>
    /// As <see cref="Exposure{T}.Take"/>. Where a class's harvest passes 1, the animals that would be taken a second time fall short.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Take(Coverage where, int sex, double wanted, double easeFrom, out T shortfall)
    {
        var (kind, visitors, present) = (ClassLayout.Class(sex, ClassLayout.Juvenile), where.Stocks, met);
        T available = default;
        for (var i = 0; i < visitors.Length; i++)
        {
            var at = Summed(where.Profile, visitors[i], recruited: true) + kind;
            Within(where, visitors[i], kind, out var juveniles, out var adults);
            available += (juveniles * sums[at]) + (adults * sums[at + 1]);
            present[2 * i] = juveniles;
            present[(2 * i) + 1] = adults;
        }

        var rate = CatchEquation.ExploitationRate(wanted, available, easeFrom, out shortfall);
        var isOver = false;
        for (var i = 0; i < visitors.Length; i++)
        {
            var group = (where.Profile.Index * stockCount) + visitors[i];
            var pair = harvest.AsSpan((group * ClassLayout.Classes) + kind, 2);
            isHarvested[group] = true;
            pair[0] += rate * present[2 * i];
            pair[1] += rate * present[(2 * i) + 1];
            isOver |= pair[0].Value > 1 || pair[1].Value > 1;
        }

        if (isOver)
        {
            shortfall += Excess(where, kind);
        }

        return rate;
    }

    /// <summary>Spreads the year's harvest over the ages, and forgets the sums, as the numbers are about to change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndYear()
    {
        foreach (var profile in classes.Profiles)
        {
            for (int stock = 0, group = profile.Index * stockCount; stock < stockCount; stock++, group++)
            {
                for (var sex = 0; sex < Layout.Sexes && isHarvested[group]; sex++)
                {
                    var pair = harvest.AsSpan((group * ClassLayout.Classes) + ClassLayout.Class(sex, ClassLayout.Juvenile), 2);
                    Spread(stock, sex, profile.Juvenile, pair[0]);
                    Spread(stock, sex, profile.Adult, pair[1]);
                    pair[0] = pair[1] = default;
                }
            }
        }

        Array.Clear(isHarvested);
        Array.Clear(isSummed);
    }

    /// <summary>Brings each harvest that has passed 1 back to it, and counts the animals beyond.</summary>
    private T Excess(Coverage where, int juveniles)
    {
        T excess = default;
        foreach (var stock in where.Stocks)
        {
            var first = (((where.Profile.Index * stockCount) + stock) * ClassLayout.Classes) + juveniles;
            for (var at = first; at <= first + 1; at++)
            {
                if (harvest[at].Value > 1)
                {
                    excess += (harvest[at] - 1) * sums[at];
                    harvest[at] = 1;
                }
            }
        }

        return excess;
    }

    /// <summary>V of both stages of one stock and sex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Within(Coverage where, int stock, int kind, out T juveniles, out T adults)
    {
        var first = ((stock * ClassLayout.Classes) + kind) * months;
        juveniles = adults = default;
        foreach (ref readonly var cell in where.Cells.AsSpan())
        {
            juveniles += cell.Weight * shares[first + cell.Month][cell.SubArea];
            adults += cell.Weight * shares[first + months + cell.Month][cell.SubArea];
        }
    }

    /// <summary>Where a stock's E begin in <see cref="sums"/>. They are worked out on the year's first use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Summed(StageSelectivity profile, int stock, bool recruited)
    {
        var group = (profile.Index * stockCount) + stock + (recruited ? 0 : isHarvested.Length);
        if (!isSummed[group])
        {
            Sum(group, profile, stock, recruited ? stocks.Recruited : stocks.Unrecruited!);
        }

        return group * ClassLayout.Classes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(int group, StageSelectivity profile, int stock, T[] cells)
    {
        var bothSexes = cells.AsSpan(layout.Start(stock, Layout.Female), Layout.Sexes * layout.Ages);
        var ofGroup = sums.AsSpan(group * ClassLayout.Classes, ClassLayout.Classes);
        isSummed[group] = true;
        Sum(bothSexes, profile.Juvenile, ofGroup, ClassLayout.Juvenile);
        Sum(bothSexes, profile.Adult, ofGroup, ClassLayout.Adult);
    }

    /// <summary>Both sexes at once, so that neither sum waits for its own last addition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Sum(ReadOnlySpan<T> bothSexes, AgeWeights ages, Span<T> byClass, int stage)
    {
        var weights = ages.Weights;
        var females = bothSexes.Slice(ages.From, weights.Length);
        var males = bothSexes.Slice((bothSexes.Length / Layout.Sexes) + ages.From, weights.Length);
        T ofFemales = default, ofMales = default;
        for (var i = 0; i < weights.Length; i++)
        {
            ofFemales += weights[i] * females[i];
            ofMales += weights[i] * males[i];
        }

        byClass[ClassLayout.Class(Layout.Female, stage)] = ofFemales;
        byClass[ClassLayout.Class(Layout.Male, stage)] = ofMales;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Spread(int stock, int sex, AgeWeights ages, T amount)
    {
        var weights = ages.Weights;
        var to = stocks.Harvest(stock, sex, ages.From)[..weights.Length];
        for (var i = 0; i < weights.Length; i++)
        {
            to[i] += weights[i] * amount;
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
        var (females, males, plain) = (Pull(Layout.Female), Pull(Layout.Male), matrices.Varied);
        shares = attracted ??= Array.ConvertAll(plain, row => new T[row.Length]);
        for (var slot = 0; slot < plain.Length; slot++)
        {
            var (stock, own) = Math.DivRem(slot, classes.SlotsPerStock);
            var pull = 2 * own < classes.SlotsPerStock ? females : males;
            DensityDependentMixing.Redistribute(plain[slot], classes.Range[stock], subArea, pull, shares[slot]);
        }
    }
}
