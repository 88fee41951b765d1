using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Statistics;
using IstPlatform.Numerics.Differentiation;
using static IstPlatform.Models.Whales.WhaleQuantities;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>One part of every stock, at the start of each managed year and after the last.</summary>
/// <param name="Unhunted">The same, had there been no removals from then on but incidental ones.</param>
internal sealed record StockSeries(double[] Pristine, double[][] Sizes, double[][] Unhunted);

/// <summary>The yearly numbers of one replicate's simulation.</summary>
internal sealed class Outcome
{
    /// <summary>Below this share of its pristine mature females, a stock has died out.</summary>
    public const double Extinct = Ratio.Vanishing;

    private readonly List<Notice> notices = [];

    public Outcome(Scenario scenario, Hunters[] hunters)
    {
        (Scenario, Hunters) = (scenario, hunters);
        var (count, areas, years) = (scenario.Layout.Stocks, Population.Areas.Length, scenario.Future.Years);
        StockSeries Empty() => new(new double[count], Series(count, years + 1), Series(count, years + 1));
        (Mature, OnePlus, Limits, Catches) = (Empty(), Empty(), ByArea(scenario.Commercial), ByArea(scenario.Commercial));
        if (scenario.Future.Incidental is not null)
        {
            (Incidental, CatchByStock, IncidentalByStock) = (ByArea(scenario.Incidental), Series(areas, count), Series(areas, count));
        }

        // The areas in which nothing is taken share one series of zeros.
        double[][] ByArea(Fishery[] fisheries)
        {
            var series = new double[areas][];
            Array.Fill(series, new double[years]);
            foreach (var fishery in fisheries)
            {
                series[fishery.Area] = new double[years];
            }

            return series;
        }
    }

    public Scenario Scenario { get; }

    public Population Population => Scenario.Population;

    public Hunters[] Hunters { get; }

    /// <summary>Of mature females.</summary>
    public StockSeries Mature { get; }

    public StockSeries OnePlus { get; }

    /// <summary>The survey estimates of each area, real and simulated.</summary>
    public required List<Procedures.Cla.SurveyEstimate>[] Estimates { get; init; }

    /// <summary>Commercial limits, by area and managed year.</summary>
    public double[][] Limits { get; }

    /// <summary>Commercial catches, likewise.</summary>
    public double[][] Catches { get; }

    /// <summary>Incidental catches, likewise. It and the next two are null where there are none.</summary>
    public double[][]? Incidental { get; }

    /// <summary>The commercial catch of all years, by area and stock.</summary>
    public double[][]? CatchByStock { get; }

    public double[][]? IncidentalByStock { get; }

    public List<Measure> Past { get; } = [];

    /// <summary>Why the simulation stopped short, or null.</summary>
    public string? Failure { get; set; }

    /// <summary>Notes the sizes of the stocks in one lane, which must still be pristine.</summary>
    public void RecordPristine<T>(Stocks<T> stocks, int lane)
        where T : struct, IReal<T>
    {
        for (var stock = 0; stock < Population.Stocks.Length; stock++)
        {
            Mature.Pristine[stock] = stocks.PristineMatureFemales(stock).InLane(lane);
            OnePlus.Pristine[stock] = stocks.OnePlus(stock).InLane(lane);
        }
    }

    /// <summary>Notes their sizes at the start of a managed year.</summary>
    public void Record<T>(int t, Stocks<T> stocks, Stocks<T>? unhunted, int lane, ICollection<Detail>? detail)
        where T : struct, IReal<T>
    {
        var year = Population.ManagementYear + t;
        for (var stock = 0; stock < Population.Stocks.Length; stock++)
        {
            var mature = Mature.Sizes[stock][t] = stocks.MatureFemales(stock).InLane(lane);
            OnePlus.Sizes[stock][t] = stocks.OnePlus(stock).InLane(lane);
            if (unhunted is not null)
            {
                Mature.Unhunted[stock][t] = unhunted.MatureFemales(stock).InLane(lane);
                OnePlus.Unhunted[stock][t] = unhunted.OnePlus(stock).InLane(lane);
            }

            detail?.Add(new Detail(year, Population.Stocks[stock], "mature females", mature));
            if (mature / Mature.Pristine[stock] < Extinct)
            {
                Notify("the stock died out", Population.Stocks[stock], year);
            }
        }
    }

    public void Notify(string what, string scope, int year)
    {
        if (!notices.Exists(notice => notice.What == what && notice.Scope == scope))
        {
            notices.Add(new Notice(what, scope, year));
        }
    }

    /// <param name="unstruck">The same replicate with no strikes; null where that is this one.</param>
    public Projected ToProjected(bool trajectories, UnstruckPath? unstruck = null)
    {
        if ((Failure ?? unstruck?.Failure) is { } failure)
        {
            return new Projected { Failure = failure };
        }

        var measures = new List<Measure>(8 * (Catches.Length + Population.Stocks.Length + 1));
        CatchStatistics.Add(measures, this);
        DepletionStatistics.Add(measures, this);
        if (Incidental is not null)
        {
            RemovalStatistics.Add(measures, this);
        }

        if (Hunters.Length > 0)
        {
            SubsistenceStatistics.Add(measures, this, unstruck ?? UnstruckPath.Of(this));
        }

        measures.AddRange(Past);
        return new Projected { Measures = [.. measures], Notices = [.. notices], Trajectories = trajectories ? Trajectories() : [] };
    }

    private Trajectory[] Trajectories() =>
    [
        .. Population.Stocks.Select((stock, j) => Plotted(MatureFemales, stock, Mature.Sizes[j])),
        .. Hunters.Length > 0 ? OnePlus.Sizes.Select((sizes, j) => Plotted(WhaleQuantities.OnePlus, Population.Stocks[j], sizes)) : [],
        .. Scenario.Commercial.Select(fleet => Plotted(Catch, Population.Areas[fleet.Area].Name, Catches[fleet.Area])),
        .. Hunters.Select(each => Plotted(NeedSatisfaction, each.Hunt.Name, [.. each.Strikes.Zip(each.Hunt.Need, NeedMet.Share)])),
    ];

    private Trajectory Plotted(string name, string scope, double[] values) =>
        new(name, scope, Population.ManagementYear, Array.ConvertAll(values, value => (float)value));

    private static double[][] Series(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => new double[length])];
}
