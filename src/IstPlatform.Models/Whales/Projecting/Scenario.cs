using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Dynamics;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>What all replicates of a run share, worked out once.</summary>
internal sealed class Scenario
{
    public Scenario(long seed, Population population, Future future, Management management)
    {
        (Seed, Future, Management) = (seed, future, management);
        Layout = new Layout(population, [future.Selectivity]);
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
}
