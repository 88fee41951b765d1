using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Projecting;
using static IstPlatform.Modelling.Results.DistributionPoint;
using static IstPlatform.Models.Whales.WhaleQuantities;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>The tables and plots from which the IWC's workshops review trials, under their own lettering.</summary>
internal static class WhalePresentation
{
    private static readonly ColumnGroup MedianCatch = new(MeanCatch, [Median]);

    public static Presentation Declared { get; } = new()
    {
        Tables =
        [
            new("Grades", "Catch and grades on the tested trials", [MedianCatch], TableKind.Grades),
            new("Catch", "Catch", [MedianCatch, new(MeanCatchFirst20, [P05, Median, P95], Total: false)]),
            new("Detail", "Catch, depletion and thresholds",
                [MedianCatch, new(InitialDepletion, [P05, Median]),
                    new(FinalDepletion, [P05, Median]), new(ScaledFinalDepletion, [P05, Median]),
                    new(FinalDepletionOfCapacity, [P05, Median]), new(ScaledLowestDepletion, [P05, Median])],
                TableKind.Detail),
        ],
        TrajectoryPlots =
        [
            new("panels", "Population and catch",
            [
                new(MatureFemales, TrajectoryView.MedianAndBaseline, "(a)"),
                new(MatureFemales, TrajectoryView.Interval, "(c)"),
                new(MatureFemales, TrajectoryView.Replicates, "(d)", 10),
                new(MatureFemales, TrajectoryView.MedianOfEveryVariant, "(g)"),
                new(Catch, TrajectoryView.Median, "(b)"),
                new(Catch, TrajectoryView.Interval, "(e)"),
                new(Catch, TrajectoryView.Replicates, "(f)", 3),
                new(Catch, TrajectoryView.MedianOfEveryVariant, "(h)"),
            ]),
            new("population", "Population under each variant", [new(MatureFemales, TrajectoryView.IntervalOfEveryVariant)]),
            new("catch", "Catch under each variant", [new(Catch, TrajectoryView.IntervalOfEveryVariant)]),
        ],
        TradeOffs =
        [
            new("catch-depletion", "Catch against conservation", new(MeanCatch, Median), new(ScaledLowestDepletion, P05)),
            new("catch-stability", "Catch against its variation", new(MeanCatch, Median), new(CatchVariation, Median)),
        ],
        FitPlots = [new(Abundance), new(StockFraction)],
        FitParts =
        [
            new(Abundance, "Abundance estimates", "animals"),
            new("tags", "Tag recoveries", "tags", Errors: true),
            new("tags_by_release", "Tag recoveries", "tags", Errors: true),
            new("catch_at_age", "Catch at age", "share of the catch"),
            new("index", "Relative indices", "index"),
            new("survival_ratio", "Age data", "ratio of survival rates"),
            new("stock_share", "Share of a stock in a sub-area", "share"),
            new("depletion", "Depletion when management begins", "share of pristine"),
            new("minimum_abundance", "Minimum estimates of abundance", "animals"),
            new(SharePartsReader.MixingProportions, "Mixing proportions", "share"),
            new(SharePartsReader.SampledProportions, "Stock proportions in samples", "share"),
            new(SharePartsReader.OneShare, "Shares that the stock structure prescribes", "share"),
            new(SharePartsReader.SurveySexRatios, "Survey sex ratios", "share female"),
            new(SharePartsReader.FisherySexRatios, "Fishery sex ratios", "share female"),
            new(SharePartsReader.SexRatioSeries, "Sex ratio of the catch by year", "share female"),
        ],
    };

    /// <summary>The tables of a study with incidental catches: results by trial, and then the output statistics in their order.</summary>
    private static StatisticTable[] IncidentalTables { get; } =
    [
        new("Results", "Catch and risk",
        [
            MedianCatch, new(MeanRemovals, [Median]), new(MeanRemovalsFromStock, [Median]), new(InitialDepletion, [Median]),
            new(FinalDepletion, [P05, Median]), new(RelativeDepletionRisk, [Median]), new(WorstRelativeDepletionRisk, [Median]),
        ], TableKind.Detail),
        new("Grades", "Catch and grades on the tested trials", [MedianCatch], TableKind.Grades),
        new("Total catch", "(1) Total catch", [Spread(TotalCatch), Spread(TotalRemovals)]),
        new("Sizes", "(2) to (4) Initial, final and lowest mature females", [Spread(InitialSize), Spread(FinalSize), Spread(LowestSize)]),
        new("Last 10 years", "(5) Mean catch in the last 10 years", [Spread(MeanCatchLast10), Spread(MeanRemovalsLast10)]),
        new("Origin", "(6) Catch by sub-area, stock and type",
            [Spread(TotalCatchByOrigin), Spread(TotalIncidentalByOrigin)], TableKind.Detail),
        new("Past", "(7) to (10) The conditioned past",
            [new(PastShare, [Median]), new(PastDecline, [Median]), new(PastNumber, [Median]), new(PastCatchShare, [Mean])]),
    ];

    public static Presentation For(Future future) => future switch
    {
        { Statistics.Need: { } need } => SubsistencePresentation.Of(need) with { FitParts = Declared.FitParts },
        { Incidental: not null } => Declared with { Tables = IncidentalTables },
        _ => Declared,
    };

    private static ColumnGroup Spread(string statistic) => new(statistic, [P05, Median, P95]);

    /// <summary>Past catches are those reported to managers, which alone are known by area.</summary>
    public static TrialDisplay Of(Setting settings, WhaleTrial trial, string? baseline) => new()
    {
        Baseline = baseline,
        TablesOnly = !settings["plots"].Flag(),
        Scopes =
        [
            new("area", settings["areas"].IsSet
                ? [.. settings["areas"].SetEntries().Select(entry => entry.Key)]
                : [.. settings["sub_areas"].Items().Select(item => item.Text())]),
        ],
        Recorded =
        [
            .. trial.Records.Select(area => new Trajectory(
                Catch, area.Name, trial.Frame.FirstYear, [.. area.Females.Zip(area.Males, (females, males) => (float)(females + males))])),
        ],
        Observations =
        [
            // The model's numbers are true ones, so a biased estimate is drawn corrected.
            .. from each in trial.Estimates.Full
               let corrected = each.Estimate / (each.Bias ?? 1)
               select new Observation(Abundance, each.Area, each.Year, corrected, each.Cv * corrected),
            .. from each in trial.Estimates.Minima
               select new Observation(Abundance, each.Area, each.Year, each.Minimum / (each.Bias ?? 1), Sd: 0) { IsMinimum = true },
            .. trial.Conditioning.Fractions is null ? []
                : new StockFractionReader(trial.Population, trial.Conditioning.Parts, trial.Frame).Observations(),
        ],
    };
}
