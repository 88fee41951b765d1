using IstPlatform.Modelling;
using IstPlatform.Modelling.Results;
using IstPlatform.Modelling.Statistics;
using IstPlatform.Models.Whales.Statistics;
using static IstPlatform.Models.Whales.WhaleQuantities;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>The yearly series of a simulation, which users export and define statistics from.</summary>
internal static class WhaleSeries
{
    private const string Pristine = "pristine_", Unhunted = "unhunted_";
    private const string Limit = "catch_limit", Incidental = "incidental_catch";
    private const string Strikes = "strikes", StrikeLimit = "strike_limit", Need = "need";

    /// <summary>Those that are not also stored for plots.</summary>
    public static Quantity[] Quantities { get; } =
    [
        new(Pristine + MatureFemales, "Pristine mature females", "animals", "stock", QuantityRole.Other, 0),
        new(Unhunted + MatureFemales, "Mature females with no catch", "animals", "stock", QuantityRole.Other, 0),
        new(Pristine + OnePlus, "Pristine animals aged 1 and over", "animals", "stock", QuantityRole.Other, 0),
        new(Unhunted + OnePlus, "Animals aged 1 and over with no catch", "animals", "stock", QuantityRole.Other, 0),
        new(Limit, "Catch limit", "animals a year", "area", QuantityRole.Catch, 1),
        new(Incidental, "Incidental catch", "animals a year", "area", QuantityRole.Other, 1),
        new(SurveyEstimates, "Survey estimate", "animals aged 1 and over", "area", QuantityRole.Other, 0),
        new(Strikes, "Strikes", "animals a year", "hunt", QuantityRole.Catch, 1),
        new(StrikeLimit, "Strike limit", "animals a year", "hunt", QuantityRole.Catch, 1),
        new(Need, "Need", "animals a year", "hunt", QuantityRole.Other, 1),
    ];

    public static SeriesOutline Outline(Population population, Future future) => new(
        [MatureFemales, OnePlus, Catch, NeedSatisfaction, .. Quantities.Select(each => each.Name)],
        population.FirstYear, population.ManagementYear + future.Years);

    public static YearlySeries[] Of(Outcome outcome)
    {
        var (population, first) = (outcome.Population, outcome.Population.ManagementYear);
        int[] fished = [.. outcome.Scenario.Commercial.Select(fleet => fleet.Area)];
        return
        [
            .. OfStocks(MatureFemales, outcome.Mature), .. OfStocks(OnePlus, outcome.OnePlus),
            .. OfAreas(Catch, outcome.Catches, fished), .. OfAreas(Limit, outcome.Limits, fished),
            .. OfAreas(Incidental, outcome.Incidental!, outcome.Scenario.Incidental.Select(each => each.Area).Distinct()),
            .. population.Areas.Select((area, k) => Estimates(area.Name, k)).Where(series => series.Years.Length > 0),
            .. outcome.Hunters.SelectMany(each => (YearlySeries[])
            [
                Yearly(Strikes, each.Hunt.Name, each.Strikes), Yearly(StrikeLimit, each.Hunt.Name, each.Limits),
                Yearly(Need, each.Hunt.Name, each.Hunt.Need),
                Yearly(NeedSatisfaction, each.Hunt.Name, [.. each.Strikes.Zip(each.Hunt.Need, NeedMet.Share)]),
            ]),
        ];

        YearlySeries Yearly(string name, string scope, double[] values) => YearlySeries.From(name, scope, first, values);

        IEnumerable<YearlySeries> OfAreas(string name, double[][] values, IEnumerable<int> areas) =>
            areas.Select(k => Yearly(name, population.Areas[k].Name, values[k]));

        IEnumerable<YearlySeries> OfStocks(string name, StockSeries part) => population.Stocks.SelectMany((stock, j) => (YearlySeries[])
        [
            Yearly(name, stock, part.Sizes[j]),
            Yearly(Pristine + name, stock, [.. Enumerable.Repeat(part.Pristine[j], part.Sizes[j].Length)]),
            Yearly(Unhunted + name, stock, part.Unhunted[j]),
        ]);

        YearlySeries Estimates(string area, int k)
        {
            var made = outcome.Estimates[k].FindAll(survey => survey.Year >= first);
            return new(SurveyEstimates, area, [.. made.Select(survey => survey.Year)], [.. made.Select(survey => survey.Estimate)]);
        }
    }
}
