using System.Runtime.CompilerServices;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>The numbers of every stock by sex and age at the start of a year, and the step to the next.</summary>
internal sealed class Stocks<T>
    where T : struct, IReal<T>
{
    private readonly Layout layout;
    private readonly Cells<T>? unrecruited;
    private readonly T[] pristineMature;
    private readonly T[] pristineDensity;
    private readonly Size[] sizes;

    /// <summary>The year's h by cell, for those stocks that tagged animals have needed it for.</summary>
    private readonly Cells<T> harvest;

    /// <summary>For each of those: the youngest age that the catches reach, or one past the oldest. It is -1 for the others.</summary>
    private readonly int[] harvestedFrom;

    /// <summary>Null while natural mortality is that of the life history.</summary>
    private ChangingMortality<T>? mortality;

    /// <summary>Pristine stocks.</summary>
    public Stocks(Layout layout, Func<string, T> parameter, MixingMatrices<T> matrices, Workspace workspace)
    {
        this.layout = layout;
        var capacities = Array.ConvertAll(layout.Population.Stocks, stock => parameter(Population.SizeParameter(stock)));
        var recruitment = layout.Population.Life.Recruitment;
        (Recruited, harvest) = (workspace.Cells<T>(layout.Cells), workspace.Cells<T>(layout.Cells));
        Array.Fill(harvestedFrom = new int[layout.Stocks], -1);
        unrecruited = recruitment is null ? null : workspace.Cells<T>(layout.Cells);
        for (int group = 0, cell = 0; group < layout.Stocks * Layout.Sexes; group++)
        {
            for (var age = 0; age < layout.Ages; age++, cell++)
            {
                var number = layout.PristineShare[age] * capacities[group / Layout.Sexes];
                Recruited[cell] = (recruitment?[age] ?? 1) * number;
                unrecruited?[cell] = (1 - recruitment![age]) * number;
            }
        }

        (sizes, pristineMature, pristineDensity) = (new Size[layout.Stocks], new T[layout.Stocks], new T[layout.Stocks]);
        for (var stock = 0; stock < layout.Stocks; stock++)
        {
            Measure(stock);
            (pristineMature[stock], pristineDensity[stock]) = (sizes[stock].MatureFemales, sizes[stock].DensityDependent);
        }

        mortality = layout.Population.Life.DensityActsOnMortality is true ? new ChangingMortality<T>(layout) : null;
        Dispersal = new StockDispersal<T>(layout.Population.Dispersal, capacities, parameter, layout.Ages, workspace);
        var selected = Array.ConvertAll(layout.Profiles, profile => new SelectedAges<T>(profile, layout.Ages, parameter, workspace));
        Spread = new Distribution<T>(layout, matrices, selected, this, workspace);
    }

    public Stocks(Stocks<T> original)
    {
        (layout, pristineMature, pristineDensity) = (original.layout, original.pristineMature, original.pristineDensity);
        (Recruited, sizes) = (original.Recruited.Copy(), [.. original.sizes]);
        (harvest, harvestedFrom) = (new Cells<T>(layout.Cells), [.. original.harvestedFrom]);
        unrecruited = original.unrecruited?.Copy();
        mortality = original.mortality is null ? null : new ChangingMortality<T>(original.mortality);
        (Dispersal, Spread) = (original.Dispersal, original.Spread.CopyFor(this));
    }

    /// <summary>The animals that can be caught, by cell. With no recruitment ogive that is all of them.</summary>
    public Cells<T> Recruited { get; }

    /// <summary>The others; null with no recruitment ogive.</summary>
    public Cells<T>? Unrecruited => unrecruited;

    public Distribution<T> Spread { get; }

    public StockDispersal<T> Dispersal { get; }

    /// <summary>Takes some of the animals of one stock through this year's catches and a year of survival.</summary>
    /// <param name="from">There are none below this age.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Survive(Cells<T> cells, int stock, double[] survival, int from)
    {
        var (start, length) = (layout.Start(stock, Layout.Female), Layout.Sexes * layout.Ages);
        var shares = harvest.AsSpan(start, length);
        ref var youngest = ref harvestedFrom[stock];
        youngest = youngest < 0 ? Spread.Harvest(stock, shares) : youngest;
        mortality?.Apply(stock, cells.AsSpan(start, length));
        AnnualSurvival.Survive<T>(cells.AsSpan(start, length), shares, survival, from, youngest);
    }

    public T MatureFemales(int stock) => sizes[stock].MatureFemales;

    public T PristineMatureFemales(int stock) => pristineMature[stock];

    public T Depletion(int stock) => MatureFemales(stock) / pristineMature[stock];

    /// <summary>The animals of a stock aged 1 and over.</summary>
    public T OnePlus(int stock) => sizes[stock].OnePlus;

    /// <summary>The animals that a survey meets: all stocks and both sexes, recruited or not.</summary>
    public T Present(Exposure exposure) => Spread.Present(exposure, exposure.Stocks);

    /// <summary>Leaves a share of each age of every pristine stock.</summary>
    public void Deplete(double[] share)
    {
        Spread.EndYear();
        for (var stock = 0; stock < layout.Stocks; stock++)
        {
            Thin(stock, age => share[age]);
            mortality?.Crowd(stock, layout.Productivity, Density(stock, 1));
        }
    }

    /// <summary>Removes the year's catches, ages the survivors, lets them disperse and adds the next year's calves.</summary>
    /// <param name="capacity">Carrying capacity, over its pristine value.</param>
    /// <param name="luck">By stock; null in an ordinary year.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Productivity productivity, double capacity = 1, Luck[]? luck = null)
    {
        var disperses = Dispersal.Pairs.Length > 0;
        for (var stock = 0; stock < layout.Stocks; stock++)
        {
            if (luck?[stock] is { } year and not { Mortality: 1, Reduction: 0 })
            {
                (mortality ??= new ChangingMortality<T>(layout)).Vary(stock, year.Reduction, year.Mortality);
            }

            Age(stock);
            if (!disperses)
            {
                // Its numbers are still in the nearest cache.
                Measure(stock);
            }
        }

        Spread.EndYear();
        if (disperses)
        {
            Disperse();
        }

        for (var stock = 0; stock < layout.Stocks; stock++)
        {
            var calves = PellaTomlinson.Calves(productivity, MatureFemales(stock), Density(stock, capacity));
            var born = unrecruited ?? Recruited;
            born[layout.Start(stock, Layout.Female)] = born[layout.Start(stock, Layout.Male)] =
                luck is null ? calves : luck[stock].Births * calves;
            if (luck?[stock].Spared < 1)
            {
                Thin(stock, luck[stock].Spared);
            }

            mortality?.Crowd(stock, productivity, Density(stock, capacity));
        }
    }

    /// <summary>Takes one stock through the year's catches, survival and recruitment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Age(int stock)
    {
        var (start, ages, survival) = (layout.Start(stock, Layout.Female), layout.Ages, layout.Population.Life.Survival);
        ref var youngest = ref harvestedFrom[stock];

        // An h that nobody else has needed goes to the first stock's place, which is free by then, and so stays in the nearest cache.
        var shares = harvest.AsSpan(youngest < 0 ? 0 : start, Layout.Sexes * ages);
        var recruited = Recruited.AsSpan(start, shares.Length);
        mortality?.Apply(stock, recruited);
        AnnualSurvival.Survive<T>(recruited, shares, survival, from: 0, youngest < 0 ? Spread.Harvest(stock, shares) : youngest);
        youngest = -1;
        if (unrecruited is not null)
        {
            var others = unrecruited.AsSpan(start, shares.Length);
            mortality?.Apply(stock, others);
            RecruitmentToFishery.Recruit(recruited[..ages], others[..ages], survival, layout.RecruitingChance!);
            RecruitmentToFishery.Recruit(recruited[ages..], others[ages..], survival, layout.RecruitingChance!);
        }
    }

    private void Disperse()
    {
        Dispersal.Move(Recruited, from: 1);
        if (unrecruited is not null)
        {
            Dispersal.Move(unrecruited, from: 1);
        }

        for (var stock = 0; stock < layout.Stocks; stock++)
        {
            Measure(stock);
        }
    }

    private void Thin(int stock, double share) => Thin(stock, _ => share);

    private void Thin(int stock, Func<int, double> shareAtAge)
    {
        for (int i = 0, cell = layout.Start(stock, Layout.Female); i < Layout.Sexes * layout.Ages; i++, cell++)
        {
            var share = shareAtAge(i % layout.Ages);
            Recruited[cell] = share * Recruited[cell];
            unrecruited?[cell] = share * unrecruited[cell];
        }

        Measure(stock);
    }

    /// <summary>X, the density-dependent component over the carrying capacity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Density(int stock, double capacity) => sizes[stock].DensityDependent / (capacity * pristineDensity[stock]);

    /// <summary>Brings a stock's <see cref="Size"/> up to date. Calves are no part of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(int stock)
    {
        Sum(Recruited, stock, out var mature, out var females, out var males);
        var recruited = females + males;
        if (unrecruited is not null)
        {
            Sum(unrecruited, stock, out var otherMature, out var otherFemales, out var otherMales);
            (mature, females, males) = (mature + otherMature, females + otherFemales, males + otherMales);
        }

        ref var size = ref sizes[stock];
        (size.MatureFemales, size.OnePlus) = (mature, females + males);
        size.DensityDependent = layout.Population.Life.DensityComponent switch
        {
            Component.Mature => size.MatureFemales,
            Component.OnePlus => size.OnePlus,
            _ => recruited,
        };
    }

    /// <summary>The three sums share a loop, so that none waits for its own last addition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Sum(Cells<T> cells, int stock, out T mature, out T females, out T males)
    {
        var she = cells.AsSpan(layout.Start(stock, Layout.Female), layout.Ages);
        var he = cells.AsSpan(layout.Start(stock, Layout.Male), she.Length);
        var maturity = layout.Population.Life.Maturity.AsSpan(0, she.Length);
        mature = females = males = default;
        for (var age = 1; age < she.Length; age++)
        {
            mature += maturity[age] * she[age];
            females += she[age];
            males += he[age];
        }
    }

    private struct Size
    {
        public T MatureFemales;
        public T OnePlus;
        public T DensityDependent;
    }
}
