using IstPlatform.Modelling;
using IstPlatform.Modelling.Presenting;
using IstPlatform.Models.Whales.Statistics;
using static IstPlatform.Modelling.Results.DistributionPoint;
using static IstPlatform.Models.Whales.Statistics.SubsistenceStatistics;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>The statistics, tables and plots by which Strike Limit Algorithms are compared, under the IWC's numbers.</summary>
internal static class SubsistencePresentation
{
    private const int Simulations = 100;

    private static readonly (string Name, string Label)[] Components = [(OnePlus, "1+"), (Mature, "mature females")];

    private static readonly (string Code, string Label, string Unit, int Decimals)[] Risk =
    [
        ("d1", "D1 final depletion", "share of pristine", 2),
        ("d2", "D2 lowest depletion", "share of pristine", 2),
        ("d8_0", "D8(0) rescaled final size", "share of the size with no catch", 2),
        ("d8_inc", "D8(inc) rescaled final size", "share of the size with no strikes", 2),
        ("d9", "D9 lowest size", "animals", 0),
        ("d10", "D10 relative increase", "multiple of the initial size", 2),
        ("r1", "R1 relative recovery", "share", 2),
    ];

    /// <summary>Where capacity or MSYR changes.</summary>
    private static readonly (string Code, string Label, string Unit, int Decimals)[] ScaledRisk =
    [
        ("d1_scaled", "D1 scaled final depletion", "share of the size with no catch", 2),
        ("d2_scaled", "D2 scaled lowest depletion", "share of the size with no catch", 2),
    ];

    private static readonly (string Code, string Label, string Unit, QuantityRole Role)[] Need =
    [
        ("n1", "N1 total need satisfaction", "share of need", QuantityRole.Catch),
        ("n2", "N2 length of shortfall", "negative share of blocks", QuantityRole.Catch),
        ("n4", "N4 years with need met", "share of years", QuantityRole.Catch),
        ("n9", "N9 average need satisfaction", "share of need", QuantityRole.Catch),
        ("n10", "N10 average variation", "share of strikes", QuantityRole.Variability),
        ("n11", "N11 anti-curvature", "share of strikes", QuantityRole.Variability),
        ("n12", "N12 mean downstep", "share of strikes", QuantityRole.Variability),
    ];

    public static IEnumerable<Quantity> Quantities(NeedPlan plan, bool withScaled) =>
    [
        .. from years in plan.Horizons
           from each in Need
           select new Quantity(Name(each.Code, null, years), $"{each.Label}, {years} years",
               each.Unit, "hunt", each.Role, 2, Headline: each.Code == "n9"),
        .. from years in plan.Horizons
           from component in Components
           from each in Risk.Concat(withScaled ? ScaledRisk : [])
           let isHeadline = each.Code is "d1" or "d10" && component.Name == OnePlus && years == plan.Horizons[^1]
           select new Quantity(Name(each.Code, component.Name, years),
               $"{each.Label}, {component.Label}, {years} years", each.Unit, "stock",
               QuantityRole.Conservation, each.Decimals, isHeadline),
        new(WhaleQuantities.NeedSatisfaction, "Need satisfaction", "strikes over need", "hunt", QuantityRole.Catch, 2),
    ];

    public static Presentation Of(NeedPlan plan)
    {
        var longest = plan.Horizons[^1];
        return new Presentation
        {
            Tables =
            [
                .. plan.Horizons.Select(years => new StatisticTable($"Need {years}", $"Need, {years} years",
                    [.. Need.Select(each => new ColumnGroup(Name(each.Code, null, years), [P05, Median]))])),
                .. plan.Horizons.SelectMany(_ => Components, (years, component) => new StatisticTable(
                    $"Risk {component.Name} {years}", $"Risk and recovery, {component.Label}, {years} years",
                    [.. Risk.Concat(ScaledRisk).Select(each => new ColumnGroup(Name(each.Code, component.Name, years), [P05, Median]))])),
            ],
            TrajectoryPlots =
            [
                Population("one-plus", "Animals aged 1 and over", WhaleQuantities.OnePlus),
                Population("mature", "Mature females", WhaleQuantities.MatureFemales),
                new("need", "Need satisfaction",
                [
                    new(WhaleQuantities.NeedSatisfaction, TrajectoryView.Interval, "N7"),
                    new(WhaleQuantities.NeedSatisfaction, TrajectoryView.Replicates, "N8", Simulations),
                    new(WhaleQuantities.NeedSatisfaction, TrajectoryView.MedianOfEveryVariant),
                ]),
                new("catch", "Commercial catch", [new(WhaleQuantities.Catch, TrajectoryView.Interval)]),
            ],
            TradeOffs =
            [
                new("need-risk", "Need against risk", new(Name("n9", null, longest), Median), new(Name("d1", OnePlus, longest), P05)),
            ],
            FitPlots =
            [
                new(WhaleQuantities.Abundance), new(WhaleQuantities.OnePlus), new(WhaleQuantities.OnePlusDepletion),
                new(WhaleQuantities.StockFraction),
            ],
        };
    }

    private static TrajectoryPlot Population(string name, string title, string trajectory) => new(name, title,
    [
        new(trajectory, TrajectoryView.Replicates, "D6", Simulations) { Baseline = true },
        new(trajectory, TrajectoryView.Interval, "D7") { Baseline = true },
        new(trajectory, TrajectoryView.MedianOfEveryVariant),
    ]);
}
