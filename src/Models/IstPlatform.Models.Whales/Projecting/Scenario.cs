using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Procedures.Strikes;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>What all replicates of a run share, worked out once.</summary>
internal sealed class Scenario
{
    private static readonly ConditionalWeakTable<Projection, Scenario> Shared = [];

    public Scenario(long seed, Population population, Future future, Management management)
    {
        (Seed, Future, Management) = (seed, future, management);
        var hunts = management.Subsistence?.Hunts ?? [];
        CatchShare[] yearly = [new(null, future.FemaleShare, 1 - future.FemaleShare)];
        var whaling = future.Whaling ?? [.. population.Areas.Select((_, area) => new Whaling(area, future.Selectivity, yearly, null))];
        var everyFleet = whaling.Concat(hunts.Select(hunt => hunt.Whaling)).Concat(future.Incidental?.Select(each => each.Whaling) ?? []);
        Layout = SharedLayouts.Of(population,
        [
            .. everyFleet.SelectMany(each => each.Selectivities),
            .. management.Surveys.Counted is { } counted ? [counted] : Array.Empty<Selectivity>(),
            .. future.Statistics?.Past.SelectMany(each => each.Selectivities) ?? [],
        ]);
        Commercial = [.. whaling.Select(each => new Fishery(each, Layout))];
        Incidental = [.. future.Incidental?.Select(each => new Fishery(each.Whaling, Layout)) ?? []];
        Subsistence = [.. hunts.Select(hunt => new Fishery(hunt.Whaling, Layout))];
        PastStrikes = [.. hunts.Select(hunt => Array.FindAll(population.Hunts, each => each.Name == hunt.Name)).Select(past =>
            Enumerable.Range(0, population.PastYears).Select(t => past.Sum(each => each.Females[t] + each.Males[t])).ToArray())];
        DeductedFrom = [.. hunts.Select(hunt => hunt.Deducted ? Around(hunt.Whaling.Area) : [])];
        Origins = [.. population.Areas.Select(area => population.Stocks.Select(stock => $"{stock} in {area.Name}").ToArray())];
        if (management.Subsistence is { Strikes: true } subsistence)
        {
            var idle = subsistence with
            {
                Hunts = Array.ConvertAll(hunts, hunt => hunt with { Rule = new NoStrikes(), Need = new double[hunt.Need.Length] }),
            };
            var told = Management.Of(management.Procedure, management.Records, management.Surveys, management.SurveyDelay, idle);
            Unstruck = new Scenario(seed, population, future, told with { Ceilings = management.Ceilings }) { IsReference = true };
        }

        var nextYears = Enumerable.Range(population.ManagementYear + 1, future.Years).ToList();
        Capacity = [.. nextYears.Select(year => future.Capacity?.At(year, 1) ?? 1)];
        var solved = nextYears.ConvertAll(year => future.Msyr is null ? Layout.Productivity
            : Biology.Productivity.Solve(population.Life, future.Msyr.At(year, population.Life.Msyr)));
        (Productivity, Failure) = ([.. solved.Select(each => each ?? default)],
            solved.Contains(null) ? "no density dependence gives the MSYR of some managed year" : null);
        Surveyed = [.. management.Surveys.Areas.Select(area =>
            Enumerable.Range(population.FirstYear, population.PastYears + future.Years).Select(area.Years.Contains).ToArray())];
    }

    public long Seed { get; }

    /// <summary>Why it cannot be simulated, or null.</summary>
    public string? Failure { get; }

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
    public Fishery[] Commercial { get; }

    /// <summary>For each of the future's incidental catches.</summary>
    public Fishery[] Incidental { get; }

    /// <summary>For each subsistence hunt.</summary>
    public Fishery[] Subsistence { get; }

    /// <summary>By subsistence hunt, then year from the first.</summary>
    public double[][] PastStrikes { get; }

    /// <summary>For each subsistence hunt, the areas whose limits pay for its strikes.</summary>
    public int[][] DeductedFrom { get; }

    /// <summary>By area and stock: the scope of the catch taken there from that stock.</summary>
    public string[][] Origins { get; }

    /// <summary>The same with no strikes; null where there are none anyway.</summary>
    public Scenario? Unstruck { get; }

    /// <summary>Whether it is run only for another to be compared with, and so needs no unhunted stocks of its own.</summary>
    public bool IsReference { get; private init; }

    /// <summary>
    /// How many replicates can be simulated side by side. They must share one population, have no bad years of their own, and wait for
    /// no decision from outside.
    /// </summary>
    public static int MostSideBySide(Population population, Future future, Management management) =>
        population.Uncertain is null && future.BadYears is null && !management.AsksOutside ? RealLanes.Count : 1;

    /// <summary>That of one of a run's fits. Where the population differs by replicate, each has its own.</summary>
    public static Scenario Of(
        Projection run, WhaleConditioning conditioning, Future future, Management management, Fit fit, IOutputs upstream)
    {
        Scenario Made(Population population) => new(conditioning.Seed, future.Of(population, upstream), future, management);
        return conditioning.Population.Uncertain is null
            ? Shared.GetValue(run, _ => Made(conditioning.Population))
            : Made(conditioning.Population.At(name => fit.Parameters.First(each => each.Name == name).Value).Population!);
    }

    private int[] Around(int area) =>
        [.. Management.Procedure.Around(Population.Areas[area].Name)
            .Select(name => Array.FindIndex(Population.Areas, each => each.Name == name))];
}
