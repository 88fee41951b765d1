using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Documents;

namespace IstPlatform.Reports.Sections;

/// <summary>What a committee reads first: where each variant stands, and its verdict and catch on every trial.</summary>
internal static class AdviceTables
{
    private static readonly V1.Grade[] Grades = [V1.Grade.Acceptable, V1.Grade.Borderline, V1.Grade.Unacceptable];

    public static IEnumerable<Block> All(ReportData data) => data.Verdicts.Verdicts.Count == 0
        ? [new Paragraph(data.Edition.Partial ? "There are no verdicts yet." : "This study gives no verdicts."),
            .. Ranges(data).UnlessEmpty(), .. Acts(data).UnlessEmpty()]
        :
        [
            Standing(data), .. data.Verdicts.FurtherAdvice.Select(advice => Further(advice, "")),
            .. data.Verdicts.JudgedFurtherAdvice.Select(advice => Further(advice, ", after the committee's judgements")),
            Grid(data), .. Acts(data).UnlessEmpty(),
        ];

    private static Table Standing(ReportData data)
    {
        var counted = data.Trials.Where(trial => trial.Weight != V1.Weight.Low && !trial.OnRequest).ToList();
        var caught = data.Catch is { } quantity ? new StatisticPoint(quantity.Name, DistributionPoint.Median) : null;
        Cell[][] columns =
        [
            .. Table.Headed("Variant", "Advice", "Why"),
            .. data.Verdicts.JudgedAdvice.Count > 0 ? Table.Headed("After the committee's judgements") : [],
            .. Grades.Select(grade => new Cell[] { "Trials", Wording.Letter(grade) }),
            .. caught is null ? [] : RangeColumns(data, caught),
        ];
        var rows = Judged(data).Select(variant =>
        {
            var advice = data.Verdicts.Advice.FirstOrDefault(each => each.Variant == variant);
            return (Cell[])
            [
                Cell.OfVariant(variant),
                advice is null ? "None yet" : new Cell(Wording.Capital(Wording.Name(advice.Recommendation))) { Strong = true },
                Wording.Capital(advice?.Reason ?? ""),
                .. data.Verdicts.JudgedAdvice.Count > 0 ? [AfterJudgements(variant)] : Array.Empty<Cell>(),
                .. Grades.Select(grade => Cell.Of(counted.Count(trial => data.Verdict(trial, variant)?.Grade == grade), 0)),
                .. caught is null ? [] : Range(data, data.Counted, variant, caught),
            ];
        });
        return new Table("Advice", "", columns, [.. rows])
        {
            Stacks = true,
            Note = $"Counts and catches are over the trials of high or medium weight. {Descriptions(data)}".Trim(),
        };

        Cell AfterJudgements(string variant) => data.Verdicts.JudgedAdvice.FirstOrDefault(each => each.Variant == variant) is { } judged
            ? new Cell(Wording.Capital(Wording.Name(judged.Recommendation))) { Strong = true }
            : Cell.Empty;
    }

    /// <param name="when">Follows its title.</param>
    private static Table Further(V1.FurtherAdvice advice, string when)
    {
        // A sheet's name is short, and scripts know "Separate advice".
        var (name, title) = (advice.Title.Split(" on ")[0] + (when.Length > 0 ? ", judged" : ""),
            advice.Title + when + (advice.Variant.Length > 0 ? $": {advice.Variant}" : ""));
        Cell[][] columns = [[advice.RowHeading], ["Trials"], .. advice.Columns.Select(each => new Cell[] { each.Group, each.Label })];
        var rows = advice.Rows.Select(row => (Cell[])
            [row.Label, Wording.Some(row.Trials), .. row.Values.Zip(advice.Columns, (value, column) => Cell.Of(value, column.Decimals))]);
        return advice.Rows.Count == 0
            ? new Table(name, title, Table.Headed("Advice"), [[advice.Reason]])
            : new Table(name, title, columns, [.. rows]) { Note = advice.Reason };
    }

    private static Table Grid(ReportData data)
    {
        var (variants, caught) = (Judged(data), data.Catch);
        var described = data.Trials.Any(trial => trial.Description.Length > 0);
        Cell[][] columns =
        [
            .. Table.Headed("Trial", "Weight"),
            .. variants.Select(Cell.OfVariant)
                .SelectMany(name => caught is null ? [[name]] : new Cell[][] { [name, "Verdict"], [name, "Catch"] }),
            .. described ? Table.Headed("Description") : [],
        ];
        var rows = data.Trials.Select(trial => (Cell[])
        [
            Cell.OfTrial(trial.Name), Wording.Name(trial.Weight), .. variants.SelectMany(variant => Cells(trial, variant)),
            .. described ? new Cell[] { trial.Description } : [],
        ]);
        return new Table("Verdicts", "Verdict and catch by trial", columns, [.. rows])
        {
            Note = Wording.GradeKey + Wording.Marks(data.Verdicts.Verdicts)
                + (caught is null ? "" : $" Catch: {caught.WithUnit()}, median over replicates."),
        };

        Cell[] Cells(V1.Trial trial, string variant) => caught is null
            ? [Cell.Of(data.Verdict(trial, variant))]
            :
            [
                Cell.Of(data.Verdict(trial, variant)),
                Cell.Of(data.Pick(trial, variant, new(caught.Name, DistributionPoint.Median)), DistributionPoint.Median, caught),
            ];
    }

    /// <summary>For a study without verdicts.</summary>
    private static Table Ranges(ReportData data)
    {
        var points = Headlines.Of(data);
        var single = data.Counted.Count == 1;
        return new Table("Summary", single ? "Each variant" : "Each variant over all trials",
            [["Variant"], .. points.SelectMany(point => single ? [[RangeColumns(data, point)[0][0]]] : RangeColumns(data, point))],
            [
                .. data.Variants.Select(variant => (Cell[])
                    [Cell.OfVariant(variant),
                        .. points.SelectMany(point => Range(data, data.Counted, variant, point).Take(single ? 1 : 3))]),
            ])
        { Note = Descriptions(data) };
    }

    private static Table Acts(ReportData data) => ActTables.Of(data.Verdicts.Acts);

    private static List<string> Judged(ReportData data) =>
        [.. data.Variants.Intersect(data.Verdicts.Verdicts.Select(each => each.Variant))];

    private static string Descriptions(ReportData data) => string.Join(' ', data.Listed.Variants
        .Where(variant => variant.Description.Length > 0 && data.Variants.Contains(variant.Name))
        .Select(variant => $"{variant.Name}: {variant.Description.TrimEnd('.')}."));

    private static Cell[][] RangeColumns(ReportData data, StatisticPoint point)
    {
        var heading = data.Quantity(point.Statistic).WithUnit(data.Describe(point));
        return [[heading, "Lowest trial"], [heading, "Middle trial"], [heading, "Highest trial"]];
    }

    /// <summary>The lowest, the middle and the highest. Each is one trial's own result, so that it can be traced.</summary>
    public static Cell[] Range(ReportData data, IEnumerable<V1.Trial> trials, string variant, StatisticPoint point)
    {
        var cells = trials.Select(trial => Cell.Of(data.Pick(trial, variant, point), point.Point, data.Quantity(point.Statistic)))
            .Where(cell => cell.Number is { } number && !double.IsNaN(number)).OrderBy(cell => cell.Number).ToList();
        return cells.Count == 0 ? [Cell.Empty, Cell.Empty, Cell.Empty] : [cells[0], cells[(cells.Count - 1) / 2], cells[^1]];
    }
}
