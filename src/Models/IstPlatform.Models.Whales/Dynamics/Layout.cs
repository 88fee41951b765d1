using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Mixing;

namespace IstPlatform.Models.Whales.Dynamics;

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

    private readonly double[][] only;
    private readonly int[][] months;

    /// <summary>By stock: the sub-areas in which some matrix can put it.</summary>
    private readonly int[][] ranges;

    /// <param name="otherSchedules">Every schedule by age that will be used, beside the population's own.</param>
    public Layout(Population population, IEnumerable<double[]> otherSchedules)
    {
        var life = population.Life;
        Population = population;
        Entries = [.. population.Mixing.Matrices.Select(matrix => matrix.Select(row => row.Select(Expression.Parse).ToArray()).ToArray())];
        MixingVariesWithAge = Entries.Any(matrix => matrix.Any(row => row.Any(entry => entry.Names.Contains(Expression.Age))));
        ranges = [.. Enumerable.Range(0, Stocks).Select(j => Entries
            .SelectMany(matrix => matrix[j].Index().Where(each => !each.Item.IsZero), (_, each) => each.Index).Distinct().ToArray())];
        OnePlus = life.Membership(Component.OnePlus);
        var recruitment = life.Membership(Component.Recruited);
        double[][] schedules = [life.Survival, life.Maturity, recruitment, OnePlus, .. population.Hunts.Select(hunt => hunt.Selectivity)];
        schedules = [.. schedules, .. otherSchedules];
        var byClass = population.Mixing.ByClass;
        Ages = 1 + (MixingVariesWithAge ? life.PlusGroup : Math.Max(byClass?.AdultFrom ?? 0, schedules.Max(Ogive.LevelFrom)));
        Classes = byClass is null ? null : new ClassLayout(byClass, schedules.Skip(1), Ages);
        only = [.. population.SubAreas.Select(name => population.SubAreas.Select(other => other == name ? 1.0 : 0.0).ToArray())];
        months = [.. Enumerable.Range(0, byClass?.Months ?? 0).Select(month => new[] { month })];

        RecruitingChance = life.Recruitment is null ? null : RecruitmentToFishery.Chances(recruitment);
        var perBirth = StableAgeStructure.PerBirth(life, 0);
        var bothSexesOnePlus = Sexes * perBirth.Skip(1).Sum();
        PristineShare = [.. perBirth.Take(Ages - 1).Append(perBirth.Skip(Ages - 1).Sum()).Select(number => number / bothSexesOnePlus)];
        Productivity = Productivity.Solve(life, life.Msyr) ?? throw new ArgumentException("No A and z give this MSYR and MSYL.");
    }

    public Population Population { get; }

    public int Ages { get; }

    public int Stocks => Population.Stocks.Length;

    public int Cells => Stocks * Sexes * Ages;

    /// <summary>By matrix, stock and sub-area.</summary>
    public Expression[][][] Entries { get; }

    public bool MixingVariesWithAge { get; }

    /// <summary>Null unless the animals mix by class.</summary>
    public ClassLayout? Classes { get; }

    public double[] OnePlus { get; }

    public double[]? RecruitingChance { get; }

    /// <summary>The pristine number of one sex at each age, for each animal aged 1 and over.</summary>
    public double[] PristineShare { get; }

    public Productivity Productivity { get; }

    public int Start(int stock, int sex) => ((stock * Sexes) + sex) * Ages;

    /// <summary>The shares that make an area of exactly one sub-area.</summary>
    public double[] Only(int subArea) => only[subArea];

    /// <summary>The stocks that ever visit an area, which is given as the share of each sub-area that it covers.</summary>
    public int[] Visitors(double[] area)
    {
        Span<int> visitors = stackalloc int[Stocks];
        var count = 0;
        for (var stock = 0; stock < Stocks; stock++)
        {
            var visits = false;
            foreach (var subArea in ranges[stock])
            {
                visits |= area[subArea] > 0;
            }

            visitors[count] = stock;
            count += visits ? 1 : 0;
        }

        return [.. visitors[..count]];
    }

    /// <summary>The list of just one month; null where months make no difference.</summary>
    public int[]? During(int? month) => month is { } index && Classes is not null ? months[index] : null;
}
