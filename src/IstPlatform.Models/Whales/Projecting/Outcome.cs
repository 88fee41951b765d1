using IstPlatform.Models.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;
using static IstPlatform.Models.Whales.WhaleQuantities;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>The yearly numbers of one simulation, and the statistics of them.</summary>
internal sealed class Outcome(Scenario scenario, Stocks<Real> stocks, List<Notice> notices)
{
    private readonly Population population = scenario.Population;

    /// <summary>By stock, at the start of each managed year and after the last.</summary>
    public double[][] MatureFemales { get; } = Series(scenario.Layout.Stocks, scenario.Future.Years + 1);

    /// <summary>The same, had there been no removals from then on but incidental ones.</summary>
    public double[][] Unhunted { get; } = Series(scenario.Layout.Stocks, scenario.Future.Years + 1);

    /// <summary>By area and managed year.</summary>
    public double[][] Catches { get; } = Series(scenario.Population.Areas.Length, scenario.Future.Years);

    public Projected ToProjected(bool trajectories)
    {
        var total = new double[scenario.Future.Years];
        foreach (var catches in Catches)
        {
            for (var t = 0; t < total.Length; t++)
            {
                total[t] += catches[t];
            }
        }

        var measures = new List<Measure>(8 * (Catches.Length + MatureFemales.Length + 1));
        AddCatch(measures, Measure.Total, total);
        for (var area = 0; area < Catches.Length; area++)
        {
            AddCatch(measures, population.Areas[area].Name, Catches[area]);
        }

        AddVariation(measures, total);
        for (var stock = 0; stock < MatureFemales.Length; stock++)
        {
            AddStock(measures, stock);
        }

        return new Projected
        {
            Measures = [.. measures],
            Notices = [.. notices],
            Trajectories = !trajectories ? [] :
            [
                .. population.Stocks.Select((stock, j) => Plotted(WhaleQuantities.MatureFemales, stock, MatureFemales[j])),
                .. population.Areas.Select((area, k) => Plotted(Catch, area.Name, Catches[k])),
            ],
        };
    }

    private static void AddCatch(List<Measure> measures, string scope, double[] catches)
    {
        var (ten, twenty) = (Math.Min(10, catches.Length), Math.Min(20, catches.Length));
        measures.Add(new Measure(MeanCatch, scope, Sum(catches) / catches.Length));
        measures.Add(new Measure(MeanCatchFirst10, scope, Sum(catches.AsSpan(0, ten)) / ten));
        measures.Add(new Measure(MeanCatchFirst20, scope, Sum(catches.AsSpan(0, twenty)) / twenty));
        measures.Add(new Measure(MeanCatchLast10, scope, Sum(catches.AsSpan(^ten)) / ten));
        measures.Add(new Measure(TotalCatch, scope, Sum(catches)));
    }

    /// <summary>
    /// AAV = Σ |C[t] - C[t-1]| / Σ C[t-1], and 0 with no catch. Its weight makes its mean the IWC's figure, in which each sum runs
    /// over all replicates. With one stock, the total catch is also given over the pristine mature animals of both sexes.
    /// </summary>
    private void AddVariation(List<Measure> measures, double[] total)
    {
        var (change, level) = (0.0, Sum(total.AsSpan(..^1)));
        for (var t = 1; t < total.Length; t++)
        {
            change += Math.Abs(total[t] - total[t - 1]);
        }

        measures.Add(new Measure(CatchVariation, Measure.Total, level > 0 ? change / level : 0, Math.Max(level, double.Epsilon)));
        if (MatureFemales.Length == 1)
        {
            measures.Add(new Measure(RelativeTotalCatch, Measure.Total, Sum(total) / (Layout.Sexes * stocks.PristineMatureFemales(0).Value)));
        }
    }

    /// <summary>Depletion is over the pristine size; where capacity or MSYR changes, the final and lowest are over the unhunted path.</summary>
    private void AddStock(List<Measure> measures, int stock)
    {
        var (name, sizes, unhunted) = (population.Stocks[stock], MatureFemales[stock], Unhunted[stock]);
        var (pristine, lowest, scaledLowest) = (stocks.PristineMatureFemales(stock).Value, sizes[0], 1.0);
        double Scaled(int t) => unhunted[t] > 0 ? sizes[t] / unhunted[t] : 1;
        for (var t = 1; t < sizes.Length; t++)
        {
            (lowest, scaledLowest) = (Math.Min(lowest, sizes[t]), Math.Min(scaledLowest, Scaled(t)));
        }

        var changing = scenario.Future.Capacity is not null || scenario.Future.Msyr is not null;
        measures.Add(new Measure(InitialDepletion, name, sizes[0] / pristine));
        measures.Add(new Measure(FinalDepletion, name, changing ? Scaled(sizes.Length - 1) : sizes[^1] / pristine));
        measures.Add(new Measure(LowestDepletion, name, changing ? scaledLowest : lowest / pristine));
        measures.Add(new Measure(ScaledLowestDepletion, name, scaledLowest));
        measures.Add(new Measure(InitialSize, name, sizes[0]));
        measures.Add(new Measure(FinalSize, name, sizes[^1]));
        measures.Add(new Measure(LowestSize, name, lowest));
    }

    private Trajectory Plotted(string name, string scope, double[] values) =>
        new(name, scope, population.ManagementYear, Array.ConvertAll(values, value => (float)value));

    private static double Sum(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum;
    }

    private static double[][] Series(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => new double[length])];
}
