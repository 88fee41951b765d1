using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using static IstPlatform.Modelling.Settings.Declare;
using static IstPlatform.Models.Whales.Reading.Declarations.CommonSettings;

namespace IstPlatform.Models.Whales.Reading.Declarations;

/// <summary>Declares <c>surveys</c> and <c>future</c>.</summary>
internal static class FutureSettings
{
    public const string SingleStockError = "single-stock";
    public const string ObservedError = "observed CVs";
    public const string PastError = "real surveys' CVs";

    public const string LognormalError = "lognormal";
    private const string Ends = "The change ends at this value.";
    private const string Freedom = "The reported CV has this many degrees of freedom.";

    public static readonly Allowed Bias = Allowed.Between(0.01, 100) with { Example = 1 };
    private static readonly Allowed Multiple = Allowed.Between(0.01, 100);
    private static readonly Allowed CvOffset = Allowed.Between(-10, 10) with { IsCv = true };

    private static readonly Declaration Error = Map("error", "The error of simulated surveys has one of four forms.",
        Form(SingleStockError, "Surveys have the error of the single-stock trials, unless another form is chosen.",
            Number("cv", "This is the CV of a survey.", Allowed.Cv).Otherwise("required if any survey is planned"),
            Number("process_error", "This is η, which scales the variance that the reported CV leaves out.", Allowed.Between(0, 100), 1),
            Whole("degrees_of_freedom", "The reported CV has at least this many degrees of freedom.", 1, 1000, 5)),
        Form(LognormalError, "Estimates are lognormal, with the true number as their mean, as in the trials of PBR.",
            Flag("lognormal", "Set this to `true` to choose this form.", false),
            Number("cv", "This is the true CV of the estimates, at any abundance.", Allowed.Cv),
            Number("reported_cv", "Managers are told this CV.", Allowed.Cv).Otherwise("`cv`")),
        Form(ObservedError, "Each area's surveys have the CVs that were observed there. Give `table` to choose this form.",
            Table("table", "This table gives each area's CVs. The column `abundance` is the abundance at which they hold, and is needed "
                + "unless `reference_year` is given.", ["sub_area", "cv_sampling", "cv_additional"], ["abundance"]),
            Year("reference_year", "The CVs hold when an area has the abundance that the model gives it in this year.").Within("a past one")
                .Otherwise("the column `abundance`"),
            Whole("degrees_of_freedom", Freedom, 1, 1000, 10)),
        Form(PastError, "Each area's CV is the root mean square of the CVs of its real estimates.",
            Flag("from_past_surveys", "Set this to `true` to choose this form.", false),
            Number("cv_offset", "This is added to every area's CV.", CvOffset, 0),
            Number("additional_cv", "Estimates have this further error, which the reported CV leaves out.", Allowed.CvOrZero, 0),
            Whole("degrees_of_freedom", Freedom, 1, 1000, 10)));

    public static Declaration Surveys { get; } = Map("surveys", "A projection simulates these surveys.",
        Whole("delay", "A survey can first be used this long after its year.", 1, 100, 1, "years"),
        Year("simulate_from", "Planned surveys before this year are not simulated. Nor is a planned survey for which there is a real "
            + "estimate.").Within("not before `years.first`").Otherwise("`years.management`"),
        Map("plan", "Surveys are planned either by `first` and `every`, or by a table.",
            Year("first", "All areas are first surveyed in this year.").Otherwise("required without `table`"),
            Whole("every", "All areas are surveyed again at this interval.", 1, Frame.MostYears, unit: "years")
                .Otherwise("required without `table`"),
            Table("table", "These areas are surveyed in these years. `none` stands for no area.", ["year", "sub_area"]).Otherwise("none"),
            Whole("repeat_years", "This many of the table's last years repeat to the end of the run.", 1, Frame.MostYears, unit: "years")
                .Otherwise("no repeat")).Otherwise("no surveys"),
        OrPrior(Number("bias", "On average, a simulated survey gives this multiple of the true number.", Bias, 1)),
        OrPrior(Number("past_bias", "On average, the real surveys gave this multiple of the true number.", Bias, 1)),
        Flag("count_calves", "Simulated surveys count the calves too, and not only the animals aged 1 and over.", false),
        SurveyTrend("bias_trend", "The bias of simulated surveys"),
        SurveyTrend("cv_trend", "The sampling CV of simulated surveys, both true and reported,"),
        Number("correction", "Managers multiply every estimate by this.", Bias, 1),
        Number("poisson_below", "If a survey expects fewer sightings than this, their number is drawn from a Poisson distribution. "
            + "Otherwise it is exactly the expected number.", Allowed.Positive, unit: "sightings").Otherwise("always Poisson"),
        ByName("AREA", Map("by_area", "These settings make the surveys of one area differ from those of the others.",
            Whole("every", "The area is surveyed again at this interval.", 1, Frame.MostYears, unit: "years").Otherwise("as planned"),
            Year("from", "The area's surveys repeat from this year on.").Otherwise("the area's last planned survey"),
            OrPrior(Number("bias", "The area's simulated surveys have this bias.", Bias)).Otherwise("`surveys.bias`"),
            OrPrior(Number("past_bias", "The area's real surveys have this bias.", Bias)).Otherwise("`surveys.past_bias`"),
            Map("coverage", "Each simulated survey covers only a random share of the area's animals, drawn from a beta distribution. "
                + "Managers are not told.",
                Number("mean", "This is the mean of the share that is covered.", Allowed.Between(0.01, 0.999)),
                Number("sd", "This is the standard deviation of the share that is covered.", Allowed.Between(0.0001, 0.5)))
                    .Otherwise("all of them"),
            Number("cv_offset", "With `from_past_surveys`, this is added to the area's CV.", CvOffset)
                .Otherwise("`surveys.error.cv_offset`")))
            .Otherwise("none"),
        Error);

    public static Declaration Future { get; } = Map("future", "These settings hold in the managed years, whatever the variant.",
        Number("female_share", "This share of future catches is female.", Allowed.Share, 0.5),
        Map("sex_ratio", "Each hunt's future catch has the sex ratio that the model gives its catch over this span of past years. This "
            + "needs `hunts`.", PastSpan)
            .Otherwise("off"),
        Split("This table shares future catches among months and sexes. Its column `sub_area` names areas. If it lacks an area, that "
            + "area's limit is not taken.").Otherwise("off"),
        ByName("AREA", Months("closed", "The area is closed in these months, as in `{12SW: [6]}`. Their share of the catch goes to its "
            + "open months. If no month is open, its limit is not taken. This needs `split`.")).Otherwise("none"),
        ByName("AREA", Name("moved_to", "This moves a catch from one area to another. With `{11: 7W}`, a Small Area that holds both areas "
            + "takes its catch in 7W instead of 11.")).Otherwise("none"),
        Names("taken_in", "Only the commercial limits of these areas are taken.").Otherwise("all"),
        ByName("AREA", Number("ceilings", "The area's limit is at most this: `{CIC: 100}`.", Allowed.NotNegative, unit: "whales a year"))
            .Otherwise("none"),
        CatchByArea("other_removals", "This many animals are removed from the area each year, in addition to its catch."),
        ByName("YEAR", CatchByArea("agreed_catches", "These catches are taken before the procedure starts. Their years must begin with the "
            + "first managed year, and have no gap.")).Otherwise("none"),
        Change("capacity", "The carrying capacity", Number("final", Ends, Multiple, unit: "multiple of the pristine capacity")),
        Change("msyr", "MSYR", Number("final", Ends, Msyr, unit: "per year").Otherwise("required without `times`"),
            Number("times", "MSYR ends at this multiple of its first value. Give it in place of `final`.", Multiple).Otherwise("none")),
        Map("catastrophes", "Any managed year may end in a catastrophe.",
            Number("chance", "This is the chance of a catastrophe.", Allowed.Share, unit: "per year"),
            Number("survival", "This share of every age survives a catastrophe.", Allowed.Share, 0.5),
            Number("mortality_reduction", "This is subtracted from natural mortality in every managed year, to make up for the deaths in "
                + "catastrophes.", Allowed.Between(0, 2), 0, "per year")).Otherwise("none"),
        Map("variation", "Births and survival vary from year to year.",
            Varying("births", "The number of calves"), Varying("mortality", "Natural mortality")),
        Flag("luck_by_stock",
            "If this is true, each stock has its own catastrophes and yearly variation. If it is false, all stocks share them.", false),
        ImplementationError.Setting);

    private static Declaration[] Span =>
    [
        Year("from", "The change starts in this year.").Within("not before `years.management`").Otherwise("`years.management`"),
        Year("to", "The change ends in this year.").Within("not before `from`").Otherwise("the end of the projection"),
    ];

    private static Declaration Change(string key, string subject, params Declaration[] ends) =>
        Map(key, $"{subject} changes along a straight line, or in a cycle.",
        [
            .. ends, .. Span,
            Whole("every", "This makes the change a cycle. The value jumps to its final level in the year `from`, and then switches "
                + "between the two levels at this interval.", 1, Frame.MostYears, unit: "years").Otherwise("a straight line"),
        ]).Otherwise("no change");

    private static Declaration SurveyTrend(string key, string subject) =>
        Map(key, $"{subject} changes along a straight line, or at once if `to` is `from`.",
            [Number("times", "The change ends at this multiple of the first value.", Multiple), .. Span]).Otherwise("no change");

    private static Declaration Varying(string key, string subject) =>
        Map(key, $"{subject} is multiplied each year by a lognormal random number whose mean is 1.",
            Number("cv", "The yearly multiplier has this CV.", Allowed.Between(0, 5) with { IsCv = true }),
            Number("correlation", "The logarithms of the multipliers of successive years have this correlation.",
                Allowed.Between(-0.99, 0.99), 0))
            .Otherwise("no variation");
}
