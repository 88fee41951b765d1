using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Procedures.Strikes;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>What all replicates of a run share, worked out once.</summary>
internal sealed class Scenario
{
    public Scenario(long seed, Population population, Future future, Management management)
    {
        (Seed, Future, Management) = (seed, future, management);
        var hunts = management.Subsistence?.Hunts ?? [];
        CatchShare[] yearly = [new(null, future.FemaleShare, 1 - future.FemaleShare)];
        Whaling = future.Whaling ?? [.. population.Areas.Select((_, area) => new Whaling(area, future.Selectivity, yearly, null))];
        var everyFleet = Whaling.Concat(hunts.Select(hunt => hunt.Whaling)).Concat(future.Incidental?.Select(each => each.Whaling) ?? []);
        Layout = new Layout(population,
            everyFleet.SelectMany(each => each.Selectivities)
                .Concat(future.Statistics?.Past.SelectMany(each => each.Selectivities) ?? []));
        DeductedFrom = [.. hunts.Select(hunt => hunt.Deducted ? Around(hunt.Whaling.Area) : [])];
        Origins = [.. population.Areas.Select(area => population.Stocks.Select(stock => $"{stock} in {area.Name}").ToArray())];
        if (management.Subsistence is { Strikes: true } subsistence)
        {
            var idle = subsistence with { Hunts = [.. hunts.Select(hunt => hunt with { Rule = new NoStrikes() })] };
            var told = Management.Of(management.Procedure, management.Records, management.Surveys, management.SurveyDelay, idle);
            Unstruck = new Scenario(seed, population, future, told with { Ceilings = management.Ceilings }) { IsReference = true };
        }

        var nextYears = Enumerable.Range(population.ManagementYear + 1, future.Years).ToList();
        Capacity = [.. nextYears.Select(year => future.Capacity?.At(year, 1) ?? 1)];
        Productivity = [.. nextYears.Select(year => future.Msyr is null ? Layout.Productivity
            : Biology.Productivity.Solve(population.Life, future.Msyr.At(year, population.Life.Msyr))
                ?? throw new ArgumentException($"No A and z give the MSYR of {year}."))];
        Surveyed = [.. management.Surveys.Areas.Select(area =>
            Enumerable.Range(population.FirstYear, population.PastYears + future.Years).Select(area.Years.Contains).ToArray())];
    }

    public long Seed { get; }

    public Layout Layout { get; }

    public Population Population => Layout.Population;

    public Future Future { get; }

    public Management Management { get; }

    /// <summary>For the births at the end of each managed year.</summary>
    public double[] Capacity { get; }

    /// <inheritdoc cref="Capacity"/>
    public Productivity[] Productivity { get; }

    /// <summary>By area, then year from the first.</summary>
    public bool[][] Surveyed { get; }

    /// <summary>For each area whose commercial limit is taken.</summary>
    public Whaling[] Whaling { get; }

    /// <summary>For each subsistence hunt, the areas whose limits pay for its strikes.</summary>
    public int[][] DeductedFrom { get; }

    /// <summary>By area and stock: the scope of the catch taken there from that stock.</summary>
    public string[][] Origins { get; }

    /// <summary>The same with no strikes; null where there are none anyway.</summary>
    public Scenario? Unstruck { get; }

    /// <summary>Whether it is run only for another to be compared with, and so needs no unhunted stocks of its own.</summary>
    public bool IsReference { get; private init; }

    private int[] Around(int area) =>
        [.. Management.Procedure.Around(Population.Areas[area].Name)
            .Select(name => Array.FindIndex(Population.Areas, each => each.Name == name))];
}
