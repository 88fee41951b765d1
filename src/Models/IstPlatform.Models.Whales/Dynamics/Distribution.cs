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
    private readonly int months;

    /// <summary>During one catch: V of each visiting stock's selected stages.</summary>
    private readonly T[] met;

    // Each is by profile, then stock, and the first two are then by sex and stage. Recruited animals' sums come before the others'.
    private readonly T[] sums;
    private readonly T[] harvest;
    private readonly bool[] isSummed;
    private readonly bool[] isHarvested;
    private T[][] shares;
    private T[][]? attracted;

    /// <summary>Pristine stocks in the mean year.</summary>
    public Distribution(Layout layout, MixingMatrices<T> matrices, SelectedAges<T>[] selected, Stocks<T> stocks, Workspace workspace)
        : this(layout, matrices, selected, stocks, workspace, null)
    {
    }

    private Distribution(
        Layout layout, MixingMatrices<T> matrices, SelectedAges<T>[] selected, Stocks<T> stocks, Workspace workspace, T[]? pristineThere)
    {
        (this.layout, this.matrices, this.selected, this.stocks, shares) = (layout, matrices, selected, stocks, matrices.Drawn);
        (stockCount, stages, months) = (layout.Stocks, layout.Mixing.Stages.Length, layout.Mixing.Months);
        var (groups, kinds) = (selected.Length * stockCount, stocks.Unrecruited is null ? 1 : 2);
        (sums, isSummed) = (workspace.Zeros<T>(kinds * groups * Layout.Sexes * stages), new bool[kinds * groups]);
        (harvest, isHarvested) = (workspace.Zeros<T>(groups * Layout.Sexes * stages), new bool[groups]);
        met = workspace.Zeros<T>(stockCount * stages);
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

        Array.Clear(isSummed);
        shares = attractive is null ? matrices.Varied : matrices.Drawn;
        if (attractive is not null)
        {
            Attract(attractive.Cells[0].SubArea);
        }
    }

    /// <summary>Σ V S N over the ages of one stock and sex, for the recruited animals or for the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Count(Exposure where, int stock, int sex, bool recruited)
    {
        var at = Summed(where.Profile, stock, recruited) + (sex * stages);
        T sum = default;
        foreach (ref readonly var stage in selected[where.Profile].Stages.AsSpan())
        {
            sum += Within(where, stock, sex, stage.Stage) * sums[at + stage.Stage];
        }

        return sum;
    }

    /// <summary>The same over all stocks, for the recruited animals.</summary>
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

    /// <summary>Adds a factor times V S to each age of one stock and sex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddByAge(Exposure where, int stock, int sex, T factor, T[] cells)
    {
        var ages = selected[where.Profile];
        foreach (ref readonly var stage in ages.Stages.AsSpan())
        {
            ages.Spread(stage, sex, factor * Within(where, stock, sex, stage.Stage), cells.AsSpan(layout.Start(stock, sex) + stage.From));
        }
    }

    /// <summary>
    /// Shares a catch of one sex among stocks and ages: adds F V S to the year's harvest, and returns F (<see cref="CatchEquation"/>).
    /// Nothing is removed before <see cref="Stocks{T}.Advance"/>, so all catches of a year see the same numbers.
    /// </summary>
    /// <param name="shortfall">
    /// The part of the catch that is not taken. Where a stage's harvest passes 1, it includes the animals that would be taken twice.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Take(Exposure where, int sex, double wanted, double easeFrom, out T shortfall)
    {
        shortfall = default;
        if (!(wanted > 0))
        {
            return default;
        }

        var (chosen, present, next) = (selected[where.Profile].Stages, met, 0);
        T available = default;
        foreach (var stock in where.Stocks)
        {
            var at = Summed(where.Profile, stock, recruited: true) + (sex * stages);
            foreach (ref readonly var stage in chosen.AsSpan())
            {
                available += (present[next++] = Within(where, stock, sex, stage.Stage)) * sums[at + stage.Stage];
            }
        }

        var rate = CatchEquation.ExploitationRate(wanted, available, easeFrom, out shortfall);
        next = 0;
        foreach (var stock in where.Stocks)
        {
            var group = (where.Profile * stockCount) + stock;
            isHarvested[group] = true;
            foreach (ref readonly var stage in chosen.AsSpan())
            {
                var at = (((group * Layout.Sexes) + sex) * stages) + stage.Stage;
                if ((harvest[at] += rate * present[next++]).Value > 1)
                {
                    var twice = (harvest[at] - 1) * sums[at];
                    (shortfall, TakenTwice) = (shortfall + twice, TakenTwice + twice);
                    harvest[at] = 1;
                }
            }
        }

        return rate;
    }

    /// <summary>Spreads the harvest of the catches so far over the ages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndCatches()
    {
        for (var group = 0; group < isHarvested.Length; group++)
        {
            if (!isHarvested[group])
            {
                continue;
            }

            isHarvested[group] = false;
            var (profile, stock) = Math.DivRem(group, stockCount);
            var ages = selected[profile];
            for (var sex = 0; sex < Layout.Sexes; sex++)
            {
                foreach (ref readonly var stage in ages.Stages.AsSpan())
                {
                    ref var amount = ref harvest[(((group * Layout.Sexes) + sex) * stages) + stage.Stage];
                    ages.Spread(stage, sex, amount, stocks.Harvest(stock, sex, stage.From));
                    amount = default;
                }
            }
        }
    }

    /// <summary>Forgets the sums, as the numbers are about to change.</summary>
    public void EndYear()
    {
        EndCatches();
        Array.Clear(isSummed);
    }

    /// <summary>V of one stock, sex and stage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Within(Exposure where, int stock, int sex, int stage)
    {
        var first = ((((stock * Layout.Sexes) + sex) * stages) + stage) * months;
        T sum = default;
        foreach (ref readonly var cell in where.Cells.AsSpan())
        {
            sum += cell.Weight * shares[first + cell.Month][cell.SubArea];
        }

        return sum;
    }

    /// <summary>Where a stock's E begin in <see cref="sums"/>. They are worked out on the year's first use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Summed(int profile, int stock, bool recruited)
    {
        var group = (profile * stockCount) + stock + (recruited ? 0 : isHarvested.Length);
        var at = group * Layout.Sexes * stages;
        if (!isSummed[group])
        {
            isSummed[group] = true;
            var cells = recruited ? stocks.Recruited : stocks.Unrecruited!;
            selected[profile].Sum(
                cells.AsSpan(layout.Start(stock, Layout.Female), Layout.Sexes * layout.Ages), sums.AsSpan(at, Layout.Sexes * stages));
        }

        return at;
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
        shares = attracted ??= Array.ConvertAll(plain, row => new T[row.Length]);
        for (var slot = 0; slot < plain.Length; slot++)
        {
            var (stock, own) = Math.DivRem(slot, mixing.SlotsPerStock);
            var pull = 2 * own < mixing.SlotsPerStock ? females : males;
            DensityDependentMixing.Redistribute(plain[slot], mixing.Range[stock], subArea, pull, shares[slot]);
        }
    }
}
