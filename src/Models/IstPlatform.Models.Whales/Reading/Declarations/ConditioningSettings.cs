using IstPlatform.Modelling.Sampling;
using IstPlatform.Modelling.Settings;
using static IstPlatform.Modelling.Settings.Declare;
using static IstPlatform.Models.Whales.Reading.Declarations.CommonSettings;

namespace IstPlatform.Models.Whales.Reading.Declarations;

/// <summary>Declares <c>conditioning</c>, and the parts of the likelihood.</summary>
internal static class ConditioningSettings
{
    private const string BuiltIn = "positive for a built-in parameter, and at most 1 for `reporting_rate`";
    private const string OwnOrRequired = "required, unless it is built in";

    private static readonly Declaration Stock = Name("stock", "The target is for this stock.").Otherwise("the only stock");
    private static readonly Declaration ShareSd = Number("sd", "This is the standard deviation about the target.", ShareError, 0.01);

    private static readonly Declaration Additional = OrParameter(Number("additional_cv",
        "This is additional variance: its square is added to the square of each CV. If it is a free parameter, it is estimated from the "
        + "actual data, and all replicates keep that value.",
            AdditionalCv));

    private static readonly Declaration[] DrawLimits =
    [
        Number("min", "A resampled sex ratio is at least this.", Allowed.Share, 0.02),
        Number("max", "A resampled sex ratio is at most this.", Allowed.Share, 0.98),
    ];

    private static readonly Declaration[] SurvivalKeys =
    [
        Names("sub_areas", "The estimate of survival comes from the catches of these sub-areas."),
        Number("mean", "This is the estimate of yearly survival.", Allowed.Between(0.01, 1)),
        Number("sd", "This is the standard deviation of the estimate of survival.", Allowed.Between(0, 0.1)),
    ];

    private static readonly Declaration[] Parts =
    [
        Form("abundance", "This part fits the real estimates of `abundance`.",
            Either(Additional, ByName("AREA", Additional with { Meaning = "A map gives each area its own value." })).Otherwise("none")),
        Form("catch_at_age",
            "This part fits the share of each age in the catch of one year, sub-area and sex. The catches of all fleets count together.",
            Table("table", "This table gives the number of animals that were found to be of each age. Ages beyond the plus group count in "
                + "the plus group.", ["year", "sub_area", "sex", "age", "number"]),
            Choice<AgeCells>("cells", "With `observed`, the variance is averaged over the cells of the table that hold an animal. With "
                + "`all`, as in the IWC's program, it is averaged over both sexes and all ages from 1, in each year that has data.",
                AgeCells.Observed)),
        Form("catch_not_taken", "This part penalises any past catch that the stocks were too small to supply.",
            Number("sd", "This is the standard deviation of the catch that is not taken.", Allowed.Positive, unit: "whales")
                .Otherwise("each whale costs the part's `weight`")),
        Form("depletion", "This part fits the depletion of a stock's mature females at the start of management.",
            Stock,
            Number("target", "The stock should be at this level.", Allowed.Between(0.001, 0.9999), unit: "share of K"),
            Number("sd", "This is the standard deviation about the target.", Allowed.Positive, 0.0001)),
        Form("index", "This part fits relative indices, such as catch per unit of effort. Each series has its own catchability.",
            Table("table", "This table holds the indices. If it has no column `cv`, one standard deviation is estimated for each series.",
                ["year", "sub_area", "index"], ["series", "cv"]),
            Choice<Animals>("animals", "The indices follow this part of the population.")
                .Otherwise("those that the sub-area's hunts select"),
            Name("fleet", "The indices follow the animals that this hunt or fleet selects.").Otherwise("any"),
            Months("months", "The animals are counted in these months.").Otherwise("the whole season"),
            Additional.Otherwise("none")),
        Form("minimum_depletion", "This part keeps the mature females of every stock above a floor at the start of management.",
            Number("floor", "No stock should be depleted below this level.", Allowed.Between(0.001, 0.99), unit: "share of K"),
            Number("sd", "A shortfall below the floor is penalised with this standard deviation.", Allowed.Positive, 0.001, "share of K")),
        Form("minimum_abundance", "This part fits the estimates that `estimates.minima` marks as minima.",
            Number("sd", "A shortfall below a minimum is penalised with this standard deviation, on the log scale.",
                Allowed.Positive, 0.01)),
        Form("stock_share", "This part fits a stock's share of the animals in one sub-area.",
            Stock,
            Name("sub_area", "The share is taken among the animals in this sub-area."),
            Number("target", "The stock should have this share.", Allowed.Share),
            Number("sd", "This is the standard deviation about the target.", Allowed.Positive, 0.01),
            Number("first_matrix_weight", "If mixing is drawn from two matrices, the share refers to a blend in which the first matrix has "
                + "this weight.", Allowed.Share).Otherwise("its mean weight")),
        Form("survival_ratio", "This part fits the ratio of two estimates of survival from aged catches.",
            Table("aged_samples", "This table gives the number of animals that were aged in each year and sub-area.",
                ["year", "sub_area", "n_aged"]),
            Map("numerator", "This estimate of survival is the numerator of the ratio.", SurvivalKeys),
            Map("denominator", "This estimate of survival is the denominator of the ratio.", SurvivalKeys),
            Age("minimum_age", "The estimates use animals of this age and older.")),
        Form("tags", "This part fits the recoveries of tags by the sub-area of their release.",
        [
            Table("releases", "This table gives the number of tags that were released in each year and sub-area.",
                ["year", "sub_area", "released"]),
            Table("recoveries", "This table has one row for each tag that was recovered.",
                ["mark", "recovery_date", "release_sub_area", "recovery_sub_area"]),
            Number("dispersion", "A count of recoveries is negative binomial, with the mean μ and the variance μ + μ² / dispersion.",
                Allowed.Positive),
            Flag("by_year", "Recoveries are counted by year. If this is false, all years are pooled.", true),
            .. TaggingKeys(youngest: 0),
        ]),
        Form("tags_by_release", "This part fits the recoveries of tags release by release, as the IWC's multi-stock program does.",
        [
            Table("releases", "These are the releases, each in one year and sub-area.", ["release", "year", "sub_area", "released"],
                ["recovered_same_season"]),
            Table("recoveries", "This table gives the number of each release's tags that were recovered in later years. The optional "
                + "columns must agree with `releases`.",
                ["release", "recovery_year", "recovery_sub_area", "recovered"], ["release_year", "release_sub_area"]),
            Number("lambda", "A count of recoveries is negative binomial, with the mean μ and the variance μ (1 + 1 / lambda).",
                Allowed.Between(0.001, 1e6), 2),
            .. TaggingKeys(youngest: 1),
        ]),
        Form(SharePartsReader.FisherySexRatios,
            "This part fits the female share of each hunt's catch over a span of years. It needs `hunts`.",
            [Table("table", "These are the observed sex ratios.", ["hunt", "proportion_female", "se"]), .. PastSpan, .. DrawLimits]),
        Form(SharePartsReader.MixingProportions, "This part fits the stocks' shares of the animals in sub-areas, over a span of years.",
            [Table("table", "These are the target shares.", ["stock", "sub_area", "proportion"]), .. PastSpan, ShareSd]),
        Form(SharePartsReader.SampledProportions,
            "This part fits a stock's share of the recruited animals, in samples that each pool several years.",
            Table("table", "These are the observed shares.",
                ["sample", "stock", "sub_area", "first_month", "last_month", "proportion", "se"]),
            Table("sample_sizes", "This table gives the size of each sample in each year. The years of a sample are weighted by those "
                + "sizes.", ["sample", "year", "sample_size"]),
            Names("leave_out", "The samples of these sub-areas are not fitted.").Otherwise("none")),
        Form(SharePartsReader.SexRatioSeries,
            "This part fits one hunt's sex ratio year by year. Years with one sex only are left out. It needs `hunts`.",
        [
            Name("hunt", "The sex ratios are those of this hunt's catch."),
            .. PastSpan,
            Number("sd", "This is the standard deviation of a year's ratio, on the logit scale.", Allowed.Positive).Otherwise("estimated"),
        ]),
        Form(SharePartsReader.OneShare, "This part fits one share, either to a target or to another share.",
        [
            .. TallyKeys, Among, .. Span("a past one", "the pristine stocks"),
            Number("target", "This is the target for the share.", Allowed.Share).Otherwise("required without `same_as`"),
            Map("same_as",
                "The share should equal this second share. Give only the settings in which the second share differs from the first.",
            [
                .. TallyOf("the first share's", "the first share's", "the first share's"), Among,
                .. Span("a past one", "the first share's"),
            ]).Otherwise("none"),
            Flag("or_more", "If this is true, the target is a minimum, and a higher share is not penalised.", false),
            ShareSd,
        ]),
        Form(SharePartsReader.SurveySexRatios, "This part fits the pristine female share of each sub-area. It needs `hunts`.",
            [Table("table", "These are the observed sex ratios.", ["sub_area", "proportion_female", "se"]), .. DrawLimits]),
    ];

    public static Allowed AdditionalCv => Allowed.CvOrZero;

    /// <summary>The standard error of a share.</summary>
    public static Allowed ShareError => Allowed.Between(1e-6, 1);

    /// <summary>Of the parts of the likelihood.</summary>
    public static string[] Kinds { get; } = [.. Parts.Select(form => form.Key)];

    private static Declaration[] PartKeys { get; } =
    [
        Choice("kind", "This is the kind of the part, which decides what other settings it takes.", Kinds).Otherwise("the part's name"),
        Number("weight", "The part's objective is multiplied by this, and 0 leaves the part out.", Allowed.NotNegative, 1),
        .. Parts,
    ];

    public static Declaration Conditioning { get; } = Map("conditioning", "Each replicate fits the free parameters to resampled data.",
        ByName("NAME", Either(
            Number("parameters", "A number fixes the parameter at that value. Every parameter that a matrix or a setting names must be "
                + "declared here.", Allowed.Any)
                .Within(BuiltIn),
            Map("parameters", "A map makes the parameter free, so some data must depend on it. If the map has `prior`, each replicate "
                + "draws the parameter instead.",
            [
                Number("start", "The search starts from this value.", Allowed.Any).Within(BuiltIn).Otherwise(OwnOrRequired),
                Number("min", "This is the parameter's lower bound. A prior is cut off there.", Allowed.Any)
                    .Within(BuiltIn).Otherwise(OwnOrRequired),
                Number("max", "This is the parameter's upper bound. A prior is cut off there.", Allowed.Any)
                    .Within(BuiltIn).Otherwise(OwnOrRequired),
                .. PriorReader.ShapeKeys,
            ])))
            .Otherwise("only the built-in ones"),
        Map("stock_size", "Each stock's pristine size is the built-in parameter `K_<stock>`.",
            Choice<StockSize>("counts", "The pristine size counts the animals aged 1 and over, or the mature females.", StockSize.OnePlus),
            Number("min", "Each pristine size is at least this, unless its parameter has its own bound.", Allowed.Positive)
                .Otherwise("a thousandth of a first guess from the surveys and catches"),
            Number("max", "Each pristine size is at most this, unless its parameter has its own bound.", Allowed.Positive)
                .Otherwise("10,000 times that first guess"),
            Year("year", "With `sampling`, a stock may have a prior on `N_<stock>`, its number aged 1 and over in this year. "
                + "Its pristine size is then the one that leads to that number.").Within("a past one or the first managed one")
                    .Otherwise("none")),
        ImportanceSample.Setting,
        Flag("resample", "If this is false, every replicate fits the data as they are.", true),
        Likelihood("The likelihood is made of these parts. Free parameters need at least one."),
        Whole("max_iterations", "A fit that needs more iterations than this is a failure.", 1, 10_000, 300),
        Whole("starts", "Each fit searches from this many starting points, and keeps the lowest minimum. `ist fits` counts the fits whose "
            + "searches disagree.", 1, 100, 1),
        Number("start_spread", "The further starting points are drawn at random within the bounds. For a positive parameter, they lie "
            + "within this factor of its usual start.", Allowed.Between(1.1, 1e6), 10),
        Flag("stock_fractions", "If this is true, the report plots the stocks' shares in every past year, for the parts `share`, "
            + "`sampled_proportions` and `mixing_proportions`.", false),
        Whole("fits_per_replicate",
            "This many fits are made for each replicate, and the best of them all are kept. With 2, the better half is kept.", 1, 10, 1),
        Map("actual_data", "The actual data are fitted first, with no resampling, and every replicate's search starts from that fit. `{}` "
            + "switches this on, as does a part that estimates its own error.",
            Likelihood("These further parts of the likelihood count only in the fit to the actual data."),
            Flag("sizes_first", "If this is true, the fit to the actual data first finds the stock sizes alone, and then frees the other "
                + "parameters.", false),
            Names("hold", "In every replicate, these parameters keep their values from the fit to the actual data.")
                .Otherwise("none")).Otherwise("off"));

    private static Declaration[] TaggingKeys(int youngest) =>
    [
        Number("retention", "This share of the tags stays on the animals through a year.", Allowed.Between(0.01, 1), 1),
        AgeOrCurve("selectivity", "This ogive says which ages are tagged.", youngest),
        Table("reporting_catches", "The fleets that report tags took these catches. No row may exceed the whole catch of its year.",
            ["year", "sub_area", "catch"]).Otherwise("all fleets report"),
        Names("reporting_rate_in", "The parameter `reporting_rate` applies in these sub-areas. Elsewhere the reporting rate is 1.")
            .Otherwise("all"),
        Year("all_report_from", "All fleets report tags from this year on.").Otherwise("no year"),
        Year("last_year", "No tag is reported after this year.").Otherwise("the last past year"),
    ];

    private static Declaration Likelihood(string meaning) => ByName("PART", Map("likelihood", meaning, PartKeys), Kinds).Otherwise("none");
}
