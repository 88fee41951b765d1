using System.Runtime.CompilerServices;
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
    private readonly ClassDistribution<T> distribution;
    private readonly Stocks<T> stocks;
    private readonly Footprint? attractive;
    private readonly T[] pristineThere;

    // Each is by profile, then stock, and the first two are then by class. Recruited animals' sums come before the others'.
    private readonly T[] sums;
    private readonly T[] harvest;
    private readonly bool[] isSummed;
    private readonly bool[] isHarvested;
    private T[][] shares;
    private T[][]? attracted;

    /// <param name="original">The numbers that <paramref name="stocks"/> are a copy of; null where they are pristine.</param>
    public ClassNumbers(Layout layout, ClassDistribution<T> distribution, Stocks<T> stocks, ClassNumbers<T>? original = null)
    {
        (this.layout, classes, this.distribution, this.stocks, shares) = (layout, layout.Classes!, distribution, stocks, distribution.Mean);
        var groups = classes.Profiles.Length * layout.Stocks;
        (sums, isSummed) = (new T[2 * groups * ClassLayout.Classes], new bool[2 * groups]);
        (harvest, isHarvested) = (new T[groups * ClassLayout.Classes], new bool[groups]);
        attractive = classes.Mixing.Attraction is { } attraction
            ? classes.Footprint(layout.Only(attraction.SubArea), layout.OnePlus, null)
            : null;
        pristineThere = original?.pristineThere ?? (attractive is null ? [] : [There(Layout.Female), There(Layout.Male)]);
    }

    public ClassNumbers<T> CopyFor(Stocks<T> copy) => new(layout, distribution, copy, this);

    /// <summary>Spreads the animals as in one year. Until then they are spread as in the mean year.</summary>
    public void BeginYear(int t)
    {
        distribution.MoveTo(t);
        shares = attractive is null ? distribution.Varied : distribution.Drawn;
        if (attractive is not null)
        {
            Attract(attractive.Cells[0].SubArea);
        }
    }

    /// <summary>Σ V S N over the ages of one stock and sex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Count(Footprint where, int stock, int sex, bool recruited)
    {
        var group = (where.Profile.Index * layout.Stocks) + stock + (recruited ? 0 : isHarvested.Length);
        if (!isSummed[group])
        {
            Sum(group, where.Profile, stock, recruited ? stocks.Recruited : stocks.Unrecruited!);
        }

        var juveniles = ClassLayout.Class(sex, ClassLayout.Juvenile);
        var at = (group * ClassLayout.Classes) + juveniles;
        return (Within(where, stock, juveniles) * sums[at]) + (Within(where, stock, juveniles + 1) * sums[at + 1]);
    }

    /// <summary>Adds F V to each class's harvest. Returns the animals that this would take a second time, where it passes 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Harvest(Footprint where, int sex, in T rate)
    {
        T excess = default;
        foreach (var stock in where.Stocks)
        {
            var group = (where.Profile.Index * layout.Stocks) + stock;
            isHarvested[group] = true;
            for (var kind = ClassLayout.Class(sex, ClassLayout.Juvenile); kind <= ClassLayout.Class(sex, ClassLayout.Adult); kind++)
            {
                ref var share = ref harvest[(group * ClassLayout.Classes) + kind];
                share += rate * Within(where, stock, kind);
                if (share.Value > 1)
                {
                    excess += (share - 1) * sums[(group * ClassLayout.Classes) + kind];
                    share = 1;
                }
            }
        }

        return excess;
    }

    /// <summary>Spreads the year's harvest over the ages, and forgets the sums, as the numbers are about to change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndYear()
    {
        var (firstAdult, adultFrom) = (classes.Mixing.JuvenileUpTo + 1, classes.Mixing.AdultFrom);
        for (var group = 0; group < isHarvested.Length; group++)
        {
            var (profile, stock) = (classes.Profiles[group / layout.Stocks], group % layout.Stocks);
            for (var sex = 0; sex < Layout.Sexes && isHarvested[group]; sex++)
            {
                var byAge = stocks.Harvest(stock, sex, from: 0);
                var at = (group * ClassLayout.Classes) + ClassLayout.Class(sex, ClassLayout.Juvenile);
                Add(byAge[..adultFrom], profile.Juvenile, harvest[at]);
                Add(byAge[firstAdult..], profile.Adult.AsSpan(firstAdult), harvest[at + 1]);
                harvest[at] = harvest[at + 1] = default;
            }
        }

        Array.Clear(isHarvested);
        Array.Clear(isSummed);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Within(Footprint where, int stock, int kind)
    {
        var first = classes.Slot(stock, kind, 0);
        T sum = default;
        foreach (var (month, subArea, weight) in where.Cells)
        {
            sum += weight * shares[first + month][subArea];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(int group, Profile profile, int stock, T[] cells)
    {
        var (firstAdult, adultFrom) = (classes.Mixing.JuvenileUpTo + 1, classes.Mixing.AdultFrom);
        isSummed[group] = true;
        for (var sex = 0; sex < Layout.Sexes; sex++)
        {
            var numbers = cells.AsSpan(layout.Start(stock, sex), layout.Ages);
            var at = (group * ClassLayout.Classes) + ClassLayout.Class(sex, ClassLayout.Juvenile);
            sums[at] = Dot(numbers[..adultFrom], profile.Juvenile);
            sums[at + 1] = Dot(numbers[firstAdult..], profile.Adult.AsSpan(firstAdult));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Dot(ReadOnlySpan<T> numbers, ReadOnlySpan<double> weights)
    {
        T sum = default;
        for (var i = 0; i < numbers.Length; i++)
        {
            sum += weights[i] * numbers[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Span<T> to, ReadOnlySpan<double> weights, T amount)
    {
        for (var i = 0; i < to.Length; i++)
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

    /// <summary>V'[k] = V[k] Q[k] / Σ V Q, where Q = Q̃^(1 - N / pristine N) in one sub-area and 1 in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Attract(int subArea)
    {
        T Pull(int sex) => ((1 - (There(sex) / pristineThere[sex])) * distribution.LogAttraction[sex]).Exp();
        var (females, males, plain) = (Pull(Layout.Female), Pull(Layout.Male), distribution.Varied);
        shares = attracted ??= Array.ConvertAll(plain, row => new T[row.Length]);
        for (var slot = 0; slot < plain.Length; slot++)
        {
            var (stock, own) = Math.DivRem(slot, classes.SlotsPerStock);
            var pull = 2 * own < classes.SlotsPerStock ? females : males;
            var scale = 1 / (1 + ((pull - 1) * plain[slot][subArea]));
            foreach (var k in classes.Range[stock])
            {
                shares[slot][k] = scale * plain[slot][k];
            }

            shares[slot][subArea] *= pull;
        }
    }
}
