using IstPlatform.Reports.Data;
using IstPlatform.Reports.Documents;
using IstPlatform.Reports.Exploring;
using IstPlatform.Reports.Plotting;

namespace IstPlatform.Reports.Sections;

/// <summary>The parts of a report, in order. Each is made when first asked for, and a part with nothing to say has no blocks.</summary>
public sealed class Outline(ReportData data)
{
    public const string FailuresId = "failures";

    public ReportData Data => data;

    public ExplorerData Explorer => field ??= new(data);

    public Section Advice => field ??= new("advice", "Advice", [.. AdviceTables.All(data), .. LimitTables.All(data.Listed.Limits)]);

    public Section Failures => field ??= new(FailuresId, "Failures and notices", [.. Warnings.Details(data, data.Trials)]);

    public Section Notes => field ??= new("notes", "Assumptions and sources", [.. EditionNotes.All(data.Edition)]);

    public Section Performance => field ??= new("performance", "Performance",
    [
        .. ReferenceSetFigures.All(data),
        .. ThresholdFigures.AcrossTrials(data),
        .. StatisticFigures.TradeOffs(data),
        .. StatisticFigures.ByTrial(data),
        .. ResponseFigures.All(data),
        .. StatisticTables.Performance(data).UnlessEmpty(),
    ]);

    public Section Tables => field ??= new(
        "tables", "Tables",
        [.. StatisticTables.Defined(data).UnlessEmpty(), .. StatisticTables.Overviews(data), .. DecisionTables.All(data)]);

    public Table Trials => new("Trials", "", Table.Headed("Trial", "Weight", "Description", "Fits", "Failed", "Left out", "Replicates"),
    [
        .. data.Listed.Trials.Select(
            trial => trial.Members.Count > 0 ? [Cell.OfTrial(trial.Name), "", Describe(trial), "", "", "", ""]
            : trial.Fits == 0 ? [Cell.OfTrial(trial.Name), Wording.Name(trial.Weight), Describe(trial), "", "", "", ""] : new[]
        {
            Cell.OfTrial(trial.Name), Wording.Name(trial.Weight), trial.Description, Cell.Of(trial.Fits, 0),
            Cell.Of(trial.FailedFits.Count, 0) with { Strong = trial.FailedFits.Count > 0 },
            Cell.Of(Warnings.Dropped(trial), 0), Cell.Of(trial.Kept, 0),
        }),
    ]);

    /// <summary>The tables and plots of one trial.</summary>
    public Section Trial(V1.Trial trial, TrialDetail detail)
    {
        var isDrawn = !data.Display(trial).TablesOnly && trial.Members.Count == 0;
        Section[] parts =
        [
            new("", "The committee", [.. ActTables.On(data, trial.Name).OfType<Table>().Select(acts => acts with { Title = "" })]),
            new("", "Results", [.. Shares(trial), .. StatisticTables.Details(data, [trial]), .. isDrawn ? Projections(trial, detail) : []]),
            new("", "Conditioning",
            [
                .. isDrawn ? GoodnessTables.OfTrial(data, trial, detail.Fits) : [],
                .. isDrawn ? Diagnostics(trial, detail.Fits) : [],
                .. RetrospectiveFigures.All(data, detail.Fits),
                .. ParameterFigures.All(data, trial, detail.Fits).Where(block => isDrawn || block is not Figure),
            ]),
            new("", "Failures and notices", [.. Warnings.Details(data, [trial])]),
            new("", "All statistics", [.. StatisticTables.Everything(data, trial).UnlessEmpty()]),
        ];
        return new Section($"trial-{data.Slug(trial.Name)}", $"{(trial.Members.Count > 0 ? "Reference set" : "Trial")} {trial.Name}",
            [.. parts.SelectMany(part => part.UnlessEmpty())]);
    }

    /// <summary>One line on what a trial is.</summary>
    public static string Describe(V1.Trial trial) =>
        (trial.Description.Length > 0 ? $"{trial.Description.TrimEnd('.')}. " : "")
        + (trial.Members.Count > 0
            ? $"A reference set, with the weights {string.Join(", ", trial.Members.Select(Describe))}"
                + (trial.Members[0].TimesLikelihood ? ", each times its trial's marginal likelihood."
                    : trial.Members.Any(member => member.HasPriorWeight) ? ", which the likelihood has changed." : ".")
            : $"{Wording.Capital(Wording.Name(trial.Weight))} weight; " + trial switch
            {
                { Fits: > 0 } => $"{Wording.Count(trial.Kept, "replicate")}.",
                { OnRequest: true } => "runs on request, and has not been run.",
                _ => "not run yet.",
            });

    private static string Describe(V1.WeightedTrial member) => FormattableString.Invariant(
        $"{member.Trial} {(member is { TimesLikelihood: true, HasPriorWeight: true } ? member.PriorWeight : member.Weight):G4}");

    /// <summary>What the marginal likelihoods make of a set's weights.</summary>
    private static Block[] Shares(V1.Trial set) =>
        set.Members is [{ TimesLikelihood: true }, ..] && set.Members.Sum(member => member.Weight) is var whole
        ? [new Table("Shares", "Each trial's share of the average", Table.Headed("Trial", "Share"),
            [.. set.Members.Select(member => new[] { Cell.OfTrial(member.Trial), Cell.Of(member.Weight / whole, 3) })])]
        : [];

    private Figure[] Projections(V1.Trial trial, TrialDetail detail) =>
    [
        .. ThresholdFigures.OfTrial(data, trial), .. new TrajectoryFigures(data, trial, detail).All(),
        .. PhaseFigures.All(data, trial, detail), .. KobeFigures.OfTrial(data, trial, detail),
    ];

    private Figure[] Diagnostics(V1.Trial trial, FitSummary fits) =>
        [.. FitFigures.All(data, trial, fits), .. ResidualFigures.All(data, fits), .. CompositionFigures.All(data, trial, fits)];
}
