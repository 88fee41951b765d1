using System.Collections.Concurrent;
using IstPlatform.Models.Whales.Biology;

namespace IstPlatform.Models.Whales.Dynamics;

/// <param name="Stocks">The stocks to which an animal can ever belong.</param>
/// <param name="Pairs">The indexes of the pairs of them that exchange animals.</param>
/// <param name="StocksIn">By sub-area: those of them that are ever there.</param>
internal sealed record Reach(int[] Stocks, int[] Pairs, int[][] StocksIn);

/// <summary>The catches of one past year.</summary>
/// <param name="Places">By hunt: the index of its pair of catches in the list, or -1 if it took none.</param>
internal sealed record PastYear(CatchList List, int[] Places);

/// <summary>What all replicates of a population share, worked out once. Numbers lie in cells, by stock, then sex, then age.</summary>
/// <remarks>
/// Ages that nothing tells apart behave as one, so the plus group is brought down to the first of them. That changes no sum,
/// and makes a stock with knife-edged schedules several times cheaper.
/// </remarks>
internal sealed class Layout
{
    public const int Female = 0;
    public const int Male = 1;
    public const int Sexes = 2;

    private readonly ConcurrentDictionary<(double[], Selectivity, int[]?), Exposure> exposures = new();
    private readonly double[][] only;
    private readonly int[][] months;

    /// <param name="otherSelectivities">Every one that will be used, beside the population's own.</param>
    /// <param name="everyAge">Whether data tell all ages apart, so that none may be pooled.</param>
    public Layout(Population population, IEnumerable<Selectivity> otherSelectivities, bool everyAge = false)
    {
        var life = population.Life;
        (Population, Mixing) = (population, new MixingLayout(population.Mixing, life.PlusGroup));
        OnePlusAnimals = Selectivity.Of(life.Membership(Component.OnePlus));
        var selectivities = new List<Selectivity>();
        foreach (var each in population.Hunts.Select(hunt => hunt.Selectivity).Concat(otherSelectivities).Prepend(OnePlusAnimals))
        {
            selectivities.AddRange(selectivities.Exists(each.IsSameAs) ? [] : [each]);
        }

        var (recruitment, curves) = (life.Membership(Component.Recruited), selectivities.SelectMany(each => each.Curves).ToList());
        double[][] schedules = [life.Survival, life.Maturity, recruitment, .. curves.Select(curve => curve.ByAge)];
        Ages = 1 + (everyAge || curves.Exists(curve => curve.Shape is not null)
            ? life.PlusGroup
            : Math.Max(Mixing.LevelFrom, schedules.Max(Ogive.LevelFrom)));
        Profiles = [.. selectivities.Select(each => each.IsMaturity is true
            ? SelectivityProfile.Of(Selectivity.Of(life.Maturity), Mixing, Ages) with { Selectivity = each }
            : SelectivityProfile.Of(each, Mixing, Ages))];
        only = [.. population.SubAreas.Select(name => population.SubAreas.Select(other => other == name ? 1.0 : 0.0).ToArray())];
        months = [.. Enumerable.Range(0, Mixing.Months).Select(month => new[] { month })];
        Hunts = Array.ConvertAll(population.Hunts, hunt => Exposure(Only(hunt.SubArea), hunt.Selectivity, During(hunt.Month)));
        Past = [.. Enumerable.Range(0, population.PastYears).Select(CatchesOf)];
        HuntsIn = [.. only.Select((_, k) => Enumerable.Range(0, Hunts.Length).Where(i => population.Hunts[i].SubArea == k).ToArray())];
        Visitors = Array.ConvertAll(only, place => Exposure(place, OnePlusAnimals, null).Stocks);
        Reached = [.. Visitors.Select(population.ReachedFrom).Select(stocks => new Reach(stocks,
            [.. population.Dispersal.Index().Where(pair => stocks.Contains(pair.Item.First)).Select(pair => pair.Index)],
            [.. Visitors.Select(there => there.Intersect(stocks).ToArray())]))];

        RecruitingChance = life.Recruitment is null ? null : RecruitmentToFishery.Chances(recruitment);
        var perBirth = StableAgeStructure.PerBirth(life, 0);
        var counted = population.SizeCounts == StockSize.OnePlus
            ? Sexes * perBirth.Skip(1).Sum()
            : perBirth.Zip(life.Maturity, (number, share) => number * share).Sum();
        PristineShare = [.. Pooled(perBirth).Select(number => number / counted)];
        Productivity = Productivity.Solve(life, life.Msyr) ?? throw new ArgumentException("No A and z give this MSYR and MSYL.");
        StartingShare = population.StartingDepletion is { } depletion
            ? [.. Pooled(new SteadyHarvest(life).HeldAt(depletion, Productivity)!).Zip(Pooled(perBirth), (held, whole) => held / whole)]
            : null;

        IEnumerable<double> Pooled(double[] byAge) => byAge.Take(Ages - 1).Append(byAge.Skip(Ages - 1).Sum());
    }

    public Population Population { get; }

    public MixingLayout Mixing { get; }

    public int Ages { get; }

    public int Stocks => Population.Stocks.Length;

    public int Cells => Stocks * Sexes * Ages;

    /// <summary>The number of classes of animal, each of which is one stock, sex and stage.</summary>
    public int Classes => Stocks * Sexes * Mixing.Stages.Length;

    /// <summary>Each selectivity that is in use, once.</summary>
    public SelectivityProfile[] Profiles { get; }

    /// <summary>What each of the population's hunts meets.</summary>
    public Exposure[] Hunts { get; }

    public PastYear[] Past { get; }

    /// <summary>By sub-area: the indexes of its hunts.</summary>
    public int[][] HuntsIn { get; }

    /// <summary>By sub-area: the stocks that are ever there.</summary>
    public int[][] Visitors { get; }

    /// <summary>By sub-area: where an animal that is there can go.</summary>
    public Reach[] Reached { get; }

    public Selectivity OnePlusAnimals { get; }

    public double[]? RecruitingChance { get; }

    /// <summary>The pristine number of one sex at each age, for each animal that a stock's size counts.</summary>
    public double[] PristineShare { get; }

    /// <summary>The number at each age in the first year, over the pristine one; null where the stocks start pristine.</summary>
    public double[]? StartingShare { get; }

    public Productivity Productivity { get; }

    public int Start(int stock, int sex) => ((stock * Sexes) + sex) * Ages;

    /// <summary>The shares that make a place of exactly one sub-area.</summary>
    public double[] Only(int subArea) => only[subArea];

    /// <summary>The list of just one month; null for the whole season.</summary>
    public int[]? During(int? month) => month is { } index && Mixing.Months > 1 ? months[index] : null;

    /// <summary>The animals aged 1 and over in an area, as a survey meets them.</summary>
    /// <param name="counted">Stands in place of those ages.</param>
    public Exposure Survey(Area area, Selectivity? counted = null) =>
        Exposure(area.Shares, counted ?? OnePlusAnimals, Population.Mixing.SurveyMonths);

    /// <summary>It is remembered by the identity of its arguments, which must therefore live as long as the layout.</summary>
    /// <param name="place">The share of each sub-area that counts.</param>
    /// <param name="during">The mean of these months is taken; null for the whole season.</param>
    public Exposure Exposure(double[] place, Selectivity selectivity, int[]? during) =>
        exposures.GetOrAdd((place, selectivity, during), static (key, self) => self.Describe(key.Item1, key.Item2, key.Item3), this);

    private PastYear CatchesOf(int t)
    {
        var (catches, places) = (new List<(Exposure, double, double)>(), new int[Hunts.Length]);
        foreach (var (k, hunt) in Population.Hunts.Index())
        {
            places[k] = hunt.Females[t] + hunt.Males[t] > 0 ? catches.Count : -1;
            if (places[k] >= 0)
            {
                catches.Add((Hunts[k], hunt.Females[t], hunt.Males[t]));
            }
        }

        return new PastYear(
            new CatchList(this, catches, where => Profiles[where.Profile].Selectivity.PeriodOf(Population.FirstYear + t)), places);
    }

    private Exposure Describe(double[] place, Selectivity selectivity, int[]? during)
    {
        int[] when = during is null || Mixing.Months == 1 ? [.. Enumerable.Range(0, Mixing.Months)] : during;
        var places = Enumerable.Range(0, place.Length).Where(k => place[k] > 0);
        return new Exposure(
            this, Profiles.Index().First(each => each.Item.Selectivity.IsSameAs(selectivity)).Index, Mixing.Visitors(place, when),
            [.. when.SelectMany(_ => places, (month, k) => (month, k, place[k] / when.Length))]);
    }
}
