using IstPlatform.Modelling;
using IstPlatform.Modelling.Presenting;
using static IstPlatform.Models.Genetics.DispersalQuantities;
using static IstPlatform.Modelling.Results.DistributionPoint;

namespace IstPlatform.Models.Genetics.Reading;

/// <summary>The labels, tables and plots of a study of dispersal.</summary>
internal static class DispersalPresentation
{
    private const string Pair = "pair";
    private const string PairAtRate = "pair and rate";
    private const string RateAxis = "Dispersal rate";
    private const string OfSamples = "share of simulated samples";

    public static IReadOnlyList<Quantity> Quantities { get; } =
    [
        Rate(LowRate, "Low dispersal rate"),
        Rate(BestRate, "Best dispersal rate"),
        Rate(HighRate, "High dispersal rate"),
        new(ShareAbove, "Fst above the observed", OfSamples, PairAtRate, QuantityRole.Other, 2),
        new(ShareAboveByRate, "Fst above the observed", OfSamples, Pair, QuantityRole.Other, 2),
        new(MedianFstByRate, "Simulated Fst", "median of samples", Pair, QuantityRole.Other, 4),
    ];

    public static Presentation Declared { get; } = new()
    {
        Tables =
        [
            new("Dispersal", "Rates at which 95%, 50% and 5% of simulated Fst exceed the observed",
                [new(LowRate, [Median]), new(BestRate, [Median]), new(HighRate, [Median])]),
        ],
        TrajectoryPlots =
        [
            new("fst", "Simulated Fst by dispersal rate",
            [
                new(ShareAboveByRate, TrajectoryView.IntervalOfEveryVariant),
                new(MedianFstByRate, TrajectoryView.IntervalOfEveryVariant),
            ]),
        ],
    };

    /// <param name="pairs">In the order of the study.</param>
    public static TrialDisplay Of(string[] pairs, double[] rates) => new()
    {
        Scopes = [new(Pair, pairs), new(PairAtRate, [.. pairs.SelectMany(_ => rates, DispersalEstimation.ScopeOf)])],
        Axes = [new(ShareAboveByRate, RateAxis, rates, Logarithmic: true), new(MedianFstByRate, RateAxis, rates, Logarithmic: true)],
    };

    private static Quantity Rate(string name, string label) =>
        new(name, label, "chance for each female in a year", Pair, QuantityRole.Other, 5, Headline: true);
}
