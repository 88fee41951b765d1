using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Statistics;
using static IstPlatform.Modelling.Settings.Declare;
using static IstPlatform.Models.Whales.Reading.Declarations.CommonSettings;

namespace IstPlatform.Models.Whales.Reading.Declarations;

/// <summary>Declares <c>statistics</c>, <c>verdicts</c> and <c>plots</c>.</summary>
internal static class ResultSettings
{
    private const string UpToManagement = "a past one or the first managed one";

    private static readonly Allowed Percentile = Allowed.Between(0.01, 0.99);
    private static readonly Declaration[] Counted = [.. TallyKeys, .. Span(UpToManagement)];

    private static readonly Declaration[] PastKinds =
    [
        Form("catch_share", "The statistic is one stock's share of the catches over a span of years.",
        [
            Name("stock", "The statistic is the share of the catches that came from this stock."),
            Names("fleets", "The catches of these fleets count.").Otherwise("all"),
            .. PastSpan,
        ]),
        Form("decline", "The statistic is the yearly rate at which a tally of animals fell over a span of years.", Counted),
        Form("number", "The statistic is the mean of a tally of animals over a span of years.", Counted),
        Form("share", "The statistic is one tally of animals divided by another.",
            [.. TallyKeys, Among, .. Span(UpToManagement, "the pristine stocks")]),
    ];

    public static Declaration[] Trial { get; } =
    [
        Map("statistics", "These settings define the statistics that not every study has.",
            List(Whole("horizons", "With `subsistence`, the statistics of need and risk are given for each of these numbers of years, "
                + "called T. Each must be three or more whole blocks.", 1, Frame.MostYears, unit: "years")
                .Within("at most `years.projected`")).Otherwise("`years.projected`"),
            Whole("block_years", "With `subsistence`, the need statistics N2 and N10 to N12 compare blocks of this length.",
                1, 100, 5, "years"),
            Number("anti_curvature_floor", "With `subsistence`, the need statistic N11 never divides by fewer strikes than this.",
                Allowed.Positive, 10),
            Choice<RecoveryLevel>("recovery_level", "With `subsistence`, the recovery statistic R1 needs an MSYL for each part of the "
                + "stock. `same_share` takes the same share of K for every part. `at_msy` takes the size that each part has at MSY.",
                RecoveryLevel.SameShare),
            Choice<RiskMeasure>("relative_depletion_risk",
                "With `incidental`, separate advice rests on the risk in the `final` year. `lowest` adds the statistic "
                + "`worst_relative_depletion_risk`, for the worst year, and uses that instead.", RiskMeasure.Final),
            ByName("LABEL", Map("past", "This defines a statistic of the past years. Results show the label as its scope.",
            [
                Choice("kind", "This is the kind of the statistic, which decides what other settings it takes.",
                    [.. PastKinds.Select(form => form.Key)]),
                .. PastKinds,
            ])).Otherwise("none")),
        Map("verdicts", "Every run that takes a catch gets a verdict. `{}` switches this on.",
            Number("tested_up_to_msyr", "Trials with a higher MSYR count as acceptable without a test.", Allowed.Share, 0.01, "per year"),
            Number("acceptable_percentile", "The threshold for an acceptable verdict comes from equivalent single-stock trials in which "
                + "the CLA uses this percentile.", Percentile, 0.402),
            Number("borderline_percentile", "The threshold for a borderline verdict comes from equivalent single-stock trials in which the "
                + "CLA uses this percentile.", Percentile, 0.5222),
            Number("max_catch_not_taken", "The conditioning is unsound if most fits leave more than this share of the past catch untaken.",
                Allowed.Between(0.001, 1), 0.1),
            Map("equivalent", "The equivalent single-stock trials, which give the thresholds, have these settings.",
                Choice<EquivalentBiology>("biology", "The equivalent trials have the life history of the `standard` trial T1-D1, or the "
                    + "species' `own`. The IWC's multi-stock program uses `own`. A study that names neither gets a warning.",
                    EquivalentBiology.Standard),
                AgeOrCurve("recruitment", "With `biology: own`, this ogive says which ages can be caught in the equivalent trials.")
                    .Otherwise("`biology.recruitment`, or else `biology.maturity`"),
                Number("msyr", "The equivalent trials have this MSYR.", Msyr, unit: "per year").Otherwise("the trial's"),
                Choice<Component>("msyr_component", "The MSYR of the equivalent trials refers to this part of the stock.")
                    .Otherwise("the trial's"),
                Number("highest_start", "An equivalent trial starts at the depletion of the stock that it stands for, but never above this "
                    + "level.", Allowed.Between(0.5, 0.9999), 0.9999, "share of K"),
                Whole("survey_every", "The surveys of the equivalent trials are this far apart.", 1, 100, 5, "years"),
                Number("survey_bias", "The surveys of the equivalent trials have this bias.", Allowed.Between(0.01, 100), 1)),
            Map("separate", "One stock gets separate advice, and its grades count in no verdict. This needs `incidental`.",
                Name("stock", "This stock gets the separate advice."),
                ByName("LABEL", Text("hypothesis", "This describes what the trial assumes about that stock. Trials with the same labels "
                    + "and values here share one row of the separate advice.")).Otherwise("none")).Otherwise("none")).Otherwise("off"),
        Flag("plots", "If this is false, the trial has only its tables in reports and web pages. Changing it recomputes nothing.", true),
    ];
}
