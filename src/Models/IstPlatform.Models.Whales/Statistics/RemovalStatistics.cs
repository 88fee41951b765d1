using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Projecting;
using static IstPlatform.Models.Whales.Statistics.CatchStatistics;
using static IstPlatform.Models.Whales.WhaleQuantities;

namespace IstPlatform.Models.Whales.Statistics;

/// <summary>The statistics of commercial and incidental catches together, and of the stocks that they come from.</summary>
internal static class RemovalStatistics
{
    public static void Add(List<Measure> measures, Outcome outcome)
    {
        var (population, years) = (outcome.Population, outcome.Scenario.Future.Years);
        var (commercial, incidental) = (outcome.Scenario.Commercial, outcome.Scenario.Incidental);
        Add(measures, Measure.Total, Total([.. outcome.Catches, .. outcome.Incidental!]));
        foreach (var area in commercial.Concat(incidental).Select(fleet => fleet.Area).Distinct().Order())
        {
            Add(measures, population.Areas[area].Name, Total([outcome.Catches[area], outcome.Incidental![area]]));
        }

        var (caught, lost) = (Total(outcome.CatchByStock!), Total(outcome.IncidentalByStock!));
        foreach (var (stock, name) in population.Stocks.Index())
        {
            measures.Add(new Measure(MeanCatchFromStock, name, caught[stock] / years));
            measures.Add(new Measure(MeanRemovalsFromStock, name, (caught[stock] + lost[stock]) / years));
        }

        AddByOrigin(TotalCatchByOrigin, commercial, outcome.CatchByStock!);
        AddByOrigin(TotalIncidentalByOrigin, incidental, outcome.IncidentalByStock!);

        void AddByOrigin(string statistic, Fishery[] fleets, double[][] totals)
        {
            foreach (var (area, stock) in fleets.SelectMany(fleet => fleet.Stocks, (fleet, stock) => (fleet.Area, stock))
                .Distinct().Order())
            {
                measures.Add(new Measure(statistic, outcome.Scenario.Origins[area][stock], totals[area][stock]));
            }
        }
    }

    private static void Add(List<Measure> measures, string scope, double[] removals)
    {
        var ten = Math.Min(10, removals.Length);
        measures.Add(new Measure(TotalRemovals, scope, Sum(removals)));
        measures.Add(new Measure(MeanRemovals, scope, Sum(removals) / removals.Length));
        measures.Add(new Measure(MeanRemovalsLast10, scope, Sum(removals.AsSpan(^ten)) / ten));
    }
}
