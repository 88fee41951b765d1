using IstPlatform.Reports.Data;
using IstPlatform.Reports.Documents;

namespace IstPlatform.Reports.Sections;

/// <summary>How firm the verdicts are, and the tunings that a seal covers.</summary>
internal static class DecisionTables
{
    public static IEnumerable<Block> All(ReportData data) =>
    [
        .. ObjectiveWording.Tests("Objectives", data.Verdicts.Verdicts).UnlessEmpty(), .. Margins(data).UnlessEmpty(),
        .. Tunings(data.Listed.Tunings).UnlessEmpty(),
    ];

    public static Table Tunings(IEnumerable<V1.Tuning> all) => new(
        "Tunings", "Tunings", Table.Headed("Trial", "Variant", "Aim", "Reached", "Control", "Value", "Outcome"),
        [
            .. all.Select(each => new[]
            {
                Cell.OfTrial(ObjectiveWording.Trials(each.Goal)), Cell.OfVariant(each.Goal.Variant), ObjectiveWording.Aim(each.Goal),
                Cell.Of(each.StatisticValue) with { ResultId = each.Id }, each.Goal.Control,
                Cell.Of(each.ControlValue) with { ResultId = each.Id },
                each.Failure.Length > 0 ? $"Failed: {each.Failure}" : each.Goal.Maximise ? "Objectives met" : "Target met",
            }),
        ])
    { Keys = 2 };

    private static Table Margins(ReportData data)
    {
        var variants = data.Variants.Intersect(data.Trials.SelectMany(data.TestedVerdicts).Select(verdict => verdict.Variant)).ToList();
        string[] headings = ["Verdict", "Margin", "Flip %"];
        var rows = data.Trials.Where(trial => data.TestedVerdicts(trial).Count > 0)
            .Select(trial => (Cell[])[Cell.OfTrial(trial.Name), .. variants.SelectMany(variant => Cells(data.Verdict(trial, variant)))]);
        return new Table("Margins", "How firm the verdicts are",
            [["Trial"], .. variants.SelectMany(_ => headings, (variant, heading) => new[] { Cell.OfVariant(variant), heading })], [.. rows])
        {
            Note = "The margin is how far the deciding statistic lies above the acceptable threshold. "
                + "Flip is how often other random numbers would give another verdict.",
        };

        static Cell[] Cells(V1.Verdict? verdict) => verdict is null
            ? [Cell.Empty, Cell.Empty, Cell.Empty]
            : [Cell.Of(verdict), Cell.Of(verdict.Margin, 3, verdict.Id), Cell.Of(100 * verdict.ChangeProbability, 0, verdict.Id)];
    }
}
