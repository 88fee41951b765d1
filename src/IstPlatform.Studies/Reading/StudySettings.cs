using System.Runtime.CompilerServices;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Settings;
using static IstPlatform.Modelling.Settings.Declare;

namespace IstPlatform.Studies.Reading;

/// <summary>Declares <c>study.yaml</c>: the parts that all models share, around the settings of one model.</summary>
internal static class StudySettings
{
    private static readonly ConditionalWeakTable<Model, Declaration> ByModel = [];

    private static readonly Declaration[] Heading =
    [
        Whole("format", "This is the version of the study format. A release refuses a study whose format is newer than its own.",
            1, int.MaxValue, StudyReader.Format),
        Text("name", "This is the review's name, unless `--review` gives another."),
        Text("title", "This title stands at the top of every output.").Otherwise("the name"),
        Name("model", "This model reads `settings` and `variants`. The bundled ones are `whale`, `tuna`, `msyr` and `dispersal`."),
        Whole("seed", "All random numbers follow from this. `--seed` overrides it.", 0, StudyReader.LargestSeed, 1),
        Whole("replicates", "Each trial has this many replicates. `--replicates` overrides it.", 1, StudyContext.MostReplicates, 100),
        Map("notes", "These notes are shown with the results.",
            Texts("synthetic", "These parts of the study are made up."),
            Texts("assumptions", "The study makes these assumptions."),
            Texts("unverified", "These things have not been checked against their source."),
            Texts("credits", "The study owes its data and design to these sources.")),
        Name("workbook", "The sheets of this xlsx file can be named as if they were files.").Otherwise("none"),
    ];

    private static readonly Declaration[] ChecksAndReport =
    [
        List(Map("same_totals", "Tables that split the same animals in different ways must agree wherever both have rows.",
            Text("column", "The totals that must agree are sums of this column."),
            Texts("by", "There is one total for each combination of these columns."),
            List(Table("tables", "These two or more tables are compared.", null)))).Otherwise("none"),
        Map("report", "These settings change only the report.",
            Number("first_year", "Plots start in this year.", Allowed.Year).Otherwise("the first year of each trial"),
            Name("variant", "The report shows this variant in detail.").Otherwise("the one that takes the most catch"),
            Text("question", "The report's summary opens with this question.").Otherwise("a general one"),
            Flag("brief", "`ist report` leaves out the longest files, unless it is given `--full`.", false)),
    ];

    private static readonly Declaration[] TrialKeys =
    [
        List(Name("use", "The trial uses these options, in this order.")).Otherwise("none"),
        Text("description", "This describes the trial in outputs.").Otherwise("none"),
        Choice<TrialWeight>("weight", "This says how plausible the trial is. A trial of low weight does not count in the advice.",
            TrialWeight.Medium),
        Flag("on_request", "The trial runs only when `--trials` names it. Results and advice are complete without it.", false),
        Text("skipped", "The trial is not run, for this reason. Outputs list it with the reason, and its settings are not checked.")
            .Otherwise("it is run"),
        List(Map("skip_unless", "The trial is skipped for as long as a table has no row that matches the table's `where`.",
            Table("table", "The trial needs at least one row of this table.", []),
            Text("reason", "Outputs give this reason while the trial is skipped."))).Otherwise("none"),
    ];

    private static readonly Declaration[] VariantKeys =
    [
        Text("description", "This describes the variant in outputs.").Otherwise("none"),
        Flag("on_request", "The variant runs only when `--variants` names it.", false),
    ];

    /// <summary>The keys that every study has, whatever its model.</summary>
    public static Declaration Shared { get; } = Around([], []);

    /// <param name="model">Null where the study names none that is known.</param>
    public static Declaration For(Model? model) =>
        model is null ? Shared : ByModel.GetValue(model, each => Around(each.TrialSettings, each.VariantSettings));

    private static Declaration Around(IReadOnlyList<Declaration> settings, IReadOnlyList<Declaration> variant)
    {
        var entry = Form("trial", "A trial takes these settings, and any of the model's.", [.. TrialKeys, .. settings]);
        var grid = Form("grid", "An entry with `factors` stands for one trial for each combination of their levels.",
            ByName("FACTOR", Either(
                List(Name("factors", "A factor can be a list of options, each of which is one level. A factor that is named after a "
                    + "setting, such as `biology.msyr`, is instead a list of that setting's values.")),
                ByName("LEVEL", Either(
                    List(Name("factors", "A factor can also be a map that gives each level an option, a list of options, the settings of a "
                        + "trial, or `~` for no change.")),
                    Map("factors", "", entry.Keys))))).Otherwise("a single trial"),
            List(Cells("exclude", "These combinations of levels, called cells, are left out of the grid. Each item maps factors to one or "
                + "more levels, and matches the cells that have them all.")).Otherwise("none"),
            List(Map("amend",
                "Each item changes some cells of the grid. It takes the settings of a trial, which override those of the cells.",
                Cells("where", "The item changes the cells that have these levels."), entry)).Otherwise("none"),
            Flag("distinct", "If this is true, a cell is left out when another trial would compute exactly the same. A trial outside such "
                + "grids is kept first, then the cell of the grid whose name sorts first, and within one grid the earlier cell.", false));
        var variantEntry = Form("variant", "A variant takes these settings, and those of the model.", [.. VariantKeys, .. variant]);
        var variantGrid = Form("grid", "An entry with `factors` stands for one variant for each combination of their levels.",
            ByName("FACTOR", Either(
                List(Name("factors", "A factor is named after one of the variant's settings, and is a list of its values.")),
                ByName("LEVEL", Map("factors",
                    "A factor can also be a map that gives each level the settings of a variant, or `~` for no change.",
                    variantEntry.Keys))))
                .Otherwise("a single variant"),
            List(Cells("exclude", "These combinations of levels, called cells, are left out, as in a grid of trials.")).Otherwise("none"),
            List(Map("amend",
                "Each item changes some cells of the grid. It takes the settings of a variant, which override those of the cells.",
                Cells("where", "The item changes the cells that have these levels."), variantEntry)).Otherwise("none"));
        return Map("study", "A study is a model, its data, its trials and its variants.",
        [
            .. Heading,
            Map("settings", "Every trial starts from these settings of the model.", settings),
            ByName("OPTION", Map("options", "An option is a named change to the settings. Trials combine options.", settings))
                .Otherwise("none"),
            ByName("TRIAL", Map("trials", "A trial is one hypothesis about the population. A study needs at least one.", entry, grid)),
            ByName("VARIANT", Map("variants", "A variant is one way to manage the catch. A study needs at least one. The model adds "
                + "further settings.", [.. variantEntry.Keys, variantGrid])),
            .. QuestionSettings.All,
            .. ChecksAndReport,
        ]);
    }

    private static Declaration Texts(string key, string meaning) => List(Text(key, meaning)).Otherwise("none");

    private static Declaration Cells(string key, string meaning) => ByName("FACTOR", List(Name(key, meaning)));
}
