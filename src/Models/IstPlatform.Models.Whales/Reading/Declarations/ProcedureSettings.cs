using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Procedures;
using IstPlatform.Models.Whales.Procedures.Cla;
using IstPlatform.Models.Whales.Procedures.Rmp;
using IstPlatform.Models.Whales.Procedures.Strikes;
using static IstPlatform.Modelling.Settings.Declare;
using static IstPlatform.Models.Whales.Reading.Declarations.CommonSettings;

namespace IstPlatform.Models.Whales.Reading.Declarations;

/// <summary>Declares the variants, and the settings of a trial that they build on.</summary>
internal static class ProcedureSettings
{
    public const string TransitionKind = "transition";

    private const string OwnKinds = "program, class, executable";

    private static readonly ClaSettings Tuned = new();
    private static readonly Declaration BlockYears = Whole("block_years", "A limit holds for this long.", 1, 100, 5, "years");

    private static readonly Declaration Cla = Map("cla", "The catch limit algorithm has these constants. The defaults are the 0.72 tuning.",
        [.. ClaConstant.All.Select(each => Number(each.Name, each.Meaning, Allowed.Any, each.Of(Tuned)).Within(each.Range))]);

    private static readonly Declaration[] RmpKeys =
    [
        List(Either(
            Names("small_areas", "These are the Small Areas. All other areas are Residual Areas, which get no limit. Write an area's name "
                + "for a Small Area of that area alone."),
            Map("small_areas", "Write a map for a Small Area of several areas.",
                Names("areas", "The Small Area is made of these areas."),
                Names("catch_in", "The Small Area's limit is taken in this area. If you list several areas, they share the limit by "
                    + "cascading.").Otherwise("its only area"))))
            .Otherwise("every area"),
        List(Names("cascade", "Each list of areas is a Combination Area. It gets one limit, which is shared among its Small Areas by their "
            + "abundance (cascading).")).Otherwise("none"),
        List(Names("cap", "Each list of areas is a Medium or Large Area. The limits of the Small Areas within it may not add up to more "
            + "than its own limit.")).Otherwise("none"),
        Names("not_taken", "The Small Areas that hold these areas get their shares of a cascaded limit, but no catch is taken there.")
            .Otherwise("none"),
        List(Year("limit_years", "Limits are set in these years, as well as in the first year. After the last of them, limits are set "
            + "every `block_years` again.")).Otherwise("none"),
        BlockYears,
        Whole("first_block_years", "The first limit holds for this long.", 1, 100, unit: "years").Otherwise("`block_years`"),
        Flag("reassess_on_survey",
            "If this is true, new limits are set as soon as a new survey can be used, even in the middle of a block.", false),
        Map("phase_out", "A limit is phased out when the latest estimate is too old.",
            Whole("after_years", "The limit is not cut until the latest estimate is older than this.", 0, Frame.MostYears, unit: "years"),
            Number("step", "The limit loses this share for each further year.", Allowed.Share, 0.2)).Otherwise("off"),
        Whole("sex_ratio_years", "This switches on the sex-ratio rule, which cuts the limit if more than half of the catch in this many "
            + "recent years was female.", 1, 100, unit: "years").Otherwise("off"),
        Table("combined_surveys", "Each row is a window of years, whose surveys are combined into one estimate. The column `area` holds "
            + "the names of areas, joined by `+`.", ["area", "first_year", "last_year"]).Otherwise("none"),
        Choice<CombinedSurveyDate>("combined_survey_date", "A combined estimate is dated midway between its surveys (`middle`) or by its "
            + "`latest` survey. `window_middle` follows the IWC's multi-stock program: it takes the middle of the window, rounded towards "
            + "the start of management.", CombinedSurveyDate.Middle),
        Choice<SurveyPooling>("pool_repeats", "If one area was surveyed more than once within a combined estimate, its surveys are "
            + "averaged with this kind of mean.", SurveyPooling.Arithmetic),
        List(Map("cv_factors", "Each item multiplies the CVs of the estimates of one RMP area, such as a Small Area or a Combination Area.",
            Names("areas", "The RMP area is made of these areas."),
            Number("factor", "The CVs of that area's estimates are multiplied by this.", Allowed.Between(0.1, 10)))).Otherwise("none"),
        Cla,
    ];

    private static readonly PbrRule UsualPbr = new();

    private static readonly Declaration[] PbrKeys =
    [
        Number("percentile", "The minimum abundance, N_min, is this quantile of the estimate's lognormal distribution.",
            PbrRule.PercentileRange, UsualPbr.Percentile),
        Number("recovery_factor", "This is the recovery factor, F_r, by which the limit is multiplied.",
            PbrRule.RecoveryFactorRange, UsualPbr.RecoveryFactor),
        Number("r_max", "Managers assume this greatest rate of increase. The default is that for cetaceans, and pinnipeds have 0.12.",
            PbrRule.RMaxRange, UsualPbr.RMax, "per year"),
    ];

    private static readonly Declaration LimitedAreas =
        Names("areas", "The procedure sets a limit for each of these areas. This does not apply to strike limits.").Otherwise("all");

    private static readonly Declaration[] PlainLimits =
    [
        Form("fixed", "The limits never change. `ist tune` can set `catch.AREA`.",
            CatchByArea("catch", "This is the area's yearly limit. The map `catch` is required, but it may leave areas out.")),
        Form("rmp", "The Revised Management Procedure sets the limits. The variant's settings override the trial's `rmp`. `ist tune` "
            + "can set `cla.percentile`, `cla.slope` and `cla.protection_level`.", RmpKeys),
        Form("pbr", "Each year's limit is the Potential Biological Removal, from the area's latest estimate. The variant's numbers "
            + "override the trial's `pbr`, and `ist tune` can set them.", [.. PbrKeys, LimitedAreas]),
        Form(OwnKinds, "Your own code sets the limits. `ist tune` can set the numbers in its `settings`.",
            LimitedAreas,
            BlockYears,
            OutsideReader.Settings),
    ];

    private static readonly Declaration Interim = Form("interim_sla, weighted_sla",
        "The strike limit is rate × N × exp(−z × CV). N is the latest estimate under `interim_sla`, and a weighted mean of all estimates "
        + "under `weighted_sla`. `ist tune` can set these numbers for all hunts, or for one, as in `WG-ab.rate`.",
        Number("rate", "This share of the discounted estimate may be struck.", Allowed.Share, 0.02, "per year"),
        Number("z", "The estimate is discounted by this many CVs, on the log scale.", Allowed.Between(0, InterimSla.LargestZ), 1.645),
        Number("decay", "Under `weighted_sla`, an estimate's weight is multiplied by this for each year of its age.",
            Allowed.Between(WeightedSla.LeastDecay, 1), 0.9));

    private static readonly Declaration Grace = Map("grace_period",
        "With `subsistence`, this cuts the strikes of a block that starts long after the last survey, until a new survey comes. `{}` "
        + "switches it on.",
        Whole("after_years", "If the last survey is older than this when a block starts, strikes stop halfway through the block.",
            0, Frame.MostYears, 10, "years"),
        Whole("stop_after_years", "If the last survey is older than this when a block starts, the block has no strikes.",
            0, Frame.MostYears, 20, "years")).Otherwise("off");

    /// <summary>The procedures that set commercial limits.</summary>
    public static string[] LimitKinds { get; } = ["none", "fixed", "rmp", "pbr", TransitionKind, .. OutsideReader.Kinds];

    /// <summary>The procedures that set strike limits.</summary>
    public static string[] StrikeKinds { get; } = ["none", "need", "interim_sla", "weighted_sla", .. OutsideReader.Kinds];

    private static Declaration StrikeProcedure { get; } = Choice("procedure", "This rule sets the strike limits.", StrikeKinds);

    private static Declaration[] StrikeKeys { get; } =
    [
        Name("need", "With `subsistence`, the hunts have this need envelope, which is one named scenario of future need.")
            .Otherwise("the only one"),
        ByName("HUNT", Map("by_hunt", "With `subsistence`, this hunt has another procedure than the variant's.",
            StrikeProcedure, Interim, Grace, OutsideReader.Settings)).Otherwise("none"),
        Grace,
    ];

    public static Declaration[] Variant { get; } =
    [
        Choice("procedure", "This procedure sets the limits, and `none` takes no catch. With `subsistence` it sets strike limits, and is "
            + "`none`, `need` (which strikes all that is needed), `interim_sla`, `weighted_sla` or your own.",
            [.. LimitKinds.Union(StrikeKinds)]),
        .. PlainLimits,
        Form(TransitionKind, "The procedure of one variant is used at first, and is then replaced by that of another.",
            Name("first", "This variant sets the limits at first."),
            Whole("years", "The first variant sets the limits alone for this long.", 0, Frame.MostYears, unit: "years"),
            Whole("blend_years", "The limits of the two variants are then blended for this long.", 0, Frame.MostYears, 0, "years"),
            Name("then", "This variant sets the limits afterwards.")),
        Interim,
        .. StrikeKeys,
        ReportedAbundance.Otherwise("the trial's") with
        {
            Meaning = "Under this variant, managers are told these estimates. The settings given here override those of the trial's table.",
        },
        FutureSettings.Surveys with
        {
            Meaning = "The variant has its own surveys. The settings given here override the trial's `surveys`.",
        },
    ];

    public static Declaration[] Trial { get; } =
    [
        Map("rmp", "Every variant with `procedure: rmp` starts from these settings.", RmpKeys),
        Map("pbr", "Every variant with `procedure: pbr` starts from these settings.", PbrKeys),
        Map("subsistence", "Some hunts are for subsistence. A variant is then a rule for their strike limits.",
            Whole("block_years", "A strike limit holds for this long.", 1, 100, 6, "years"),
            Whole("first_block_years", "The first strike limit holds for this long.", 1, 100, unit: "years").Otherwise("`block_years`"),
            ByName("HUNT", Map("hunts", "This hunt of `hunts.table` is for subsistence. There must be at least one.",
                Either(
                    Need("The hunt needs this many whales. `[first, last]` gives a straight line over the managed years."),
                    ByName("ENVELOPE", Need("A map gives several named scenarios of need, called envelopes. Each variant chooses one."))),
                Number("rate_cap", "The hunt's exploitation rate is capped at this.", Allowed.Positive,
                    unit: "multiple of its highest past rate").Otherwise("none"),
                Flag("deducted", "If this is true, the hunt's strike limit is subtracted from the commercial limit of the Combination Area "
                    + "or Small Area that holds it.", false)))).Otherwise("none"),
        Map("commercial", "With `subsistence`, the commercial limits are set in this way under every variant.",
            Map("limits", "This sets the commercial limits. It takes the settings of a variant, with any procedure but `transition`.",
            [
                Choice("procedure", "This procedure sets the commercial limits.", [.. LimitKinds.Except([TransitionKind])]),
                .. PlainLimits,
            ]).Otherwise("no catch"),
            Map("fixed_from",
                "The commercial limits are worked out once, in one trial under one rule for strikes, and are then taken as fixed.",
                Name("trial", "The commercial limits are worked out in this trial."),
                Map("strikes", "The commercial limits are worked out under this rule for strikes, which takes the settings of a variant.",
                    [StrikeProcedure, .. StrikeKeys, Interim, OutsideReader.Settings])).Otherwise("off"),
            Flag("live", "If this is true, `fixed_from` is ignored, and each run sets its own commercial limits.", false)),
    ];

    private static Declaration Need(string meaning) => List(Number("need", meaning, Allowed.NotNegative, unit: "whales a year"));
}
