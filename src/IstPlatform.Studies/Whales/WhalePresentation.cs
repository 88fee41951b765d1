using IstPlatform.Models.Procedures;
using IstPlatform.Models.Results;
using IstPlatform.Studies.Presenting;
using IstPlatform.Studies.Yaml;
using static IstPlatform.Models.Results.DistributionPoint;
using static IstPlatform.Models.Whales.WhaleQuantities;

namespace IstPlatform.Studies.Whales;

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
                [MedianCatch, new(InitialDepletion, [P05, Median]), new(FinalDepletion, [P05, Median]), new(ScaledLowestDepletion, [P05, Median])],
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
        FitPlots = [new(Abundance)],
        FitParts =
        [
            new(Abundance, "Abundance estimates", "whales"),
            new("tags", "Tag recoveries", "tags", Errors: true),
            new("survival_ratio", "Age data", "ratio of survival rates"),
            new("stock_share", "Share of a stock in a sub-area", "share"),
            new("depletion", "Depletion when management begins", "share of pristine"),
        ],
    };

    /// <summary>Past catches are those reported to managers, which alone are known by area.</summary>
    public static TrialDisplay Of(Setting settings, Frame frame, AreaRecord[] records, string? baseline) => new()
    {
        Baseline = baseline,
        Scopes =
        [
            new("area", settings["areas"].IsSet
                ? [.. settings["areas"].Entries().Select(entry => entry.Key)]
                : [.. settings["sub_areas"].Items().Select(item => item.Text())]),
        ],
        Recorded =
        [
            .. records.Select(area => new Trajectory(
                Catch, area.Name, frame.FirstYear, [.. area.Females.Zip(area.Males, (females, males) => (float)(females + males))])),
        ],
        Observations =
        [
            .. records.SelectMany(area => area.Estimates,
                (area, each) => new Observation(Abundance, area.Name, each.Year, each.Estimate, each.Cv * each.Estimate)),
        ],
    };
}
