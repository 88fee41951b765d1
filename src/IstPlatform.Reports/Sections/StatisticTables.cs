using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Documents;
using static IstPlatform.Modelling.Results.DistributionPoint;

namespace IstPlatform.Reports.Sections;

/// <summary>The tables that a model declares, the coloured one and the full one.</summary>
internal static class StatisticTables
{
    private const string GradeNote = $"{Wording.GradeKey} {Wording.GradeRule}";

    private static readonly DistributionPoint[] ThreePoints = [P05, Median, P95];

    public static Table Performance(ReportData data)
    {
        var points = Headlines.Of(data);
        var groups = points.ConvertAll(point => Shaded(data, point));
        Cell[][] columns =
        [
            ["Trial"],
            .. points.SelectMany(point => data.Variants, (point, variant) =>
                new[] { data.Quantity(point.Statistic).WithUnit(data.Describe(point)), Cell.OfVariant(variant) }),
        ];
        var rows = data.Trials.Select((trial, row) => (Cell[])[Cell.OfTrial(trial.Name), .. groups.SelectMany(group => group[row])]);
        return new Table("Performance", "Performance table", columns, points.Count == 0 ? [] : [.. rows])
        {
            Note = groups.SelectMany(group => group).SelectMany(row => row).Any(cell => cell.Shade > 0)
                ? $"Darker is better, in {Table.Shades} equal steps from a statistic's worst value to its best. "
                    + "The shades are not verdicts."
                    + (data.Contenders.Count < data.Variants.Count ? $" {data.Baseline} is for reference, and has none." : "")
                : "",
        };
    }

    public static IEnumerable<Block> Overviews(ReportData data) => data.Presentation.Tables.SelectMany(table => table.Kind switch
    {
        TableKind.Overview => Overview(data, table).UnlessEmpty(),
        TableKind.Grades => Grades(data, table).UnlessEmpty(),
        _ => [],
    });

    public static Table Defined(ReportData data)
    {
        ColumnGroup[] columns = [.. data.Defined.Select(each => new ColumnGroup(each.Name, each.Tally ? [Mean] : ThreePoints))];
        var note = string.Join(' ', data.Defined.Select(each => $"{each.Label} is {each.Definition}."));
        return Overview(data, new StatisticTable("Own statistics", "The study's own statistics", columns)) with { Note = note };
    }

    /// <summary>With thresholds and grades. The column of trials is left out where there is one.</summary>
    public static IEnumerable<Block> Details(ReportData data, IReadOnlyList<V1.Trial> trials)
    {
        var declared = data.Presentation.Tables.Where(table => table.Kind == TableKind.Detail).ToList();
        ColumnGroup[] headlines =
        [
            .. Headlines.Of(data).DistinctBy(point => point.Statistic)
                .Select(point => new ColumnGroup(point.Statistic, point.Point == Mean ? [Mean] : ThreePoints)),
        ];
        foreach (var table in declared.DefaultIfEmpty(new StatisticTable("Detail", "Headline statistics", headlines, TableKind.Detail)))
        {
            var columns = Columns(data, table, trials, graded: true).ToList();
            var tested = trials.Any(trial => data.TestedVerdicts(trial).Count > 0);
            if (columns.Count > 0 && trials.Any(trial => data.Variants.Any(variant => data.Verdict(trial, variant) is not null)))
            {
                columns.Insert(0, new Column(["Verdict"], (trial, variant) => Cell.Of(data.Verdict(trial, variant))));
            }

            var built =
                Build(data, table, trials, columns, thresholds: true) with { Note = tested ? GradeNote : "" };
            var shown = trials.Count > 1
                ? built
                : built with { Keys = 1, Columns = [.. built.Columns.Skip(1)], Rows = [.. built.Rows.Select(row => row[1..])] };
            if (shown.Rows.Count > 0)
            {
                yield return shown;
            }
        }
    }

    public static Table Everything(ReportData data, V1.Trial trial)
    {
        var variants = data.VariantsOf(trial);
        var runs = data.RunsOf(trial);
        var all = runs is [var first, ..] ? first.Replicates : 0;
        var counted = runs.Exists(run => run.Results.Any(result => result.ReplicatesUsed != all));
        DistributionPoint[] points = data.Statistics.Any(each => each.Tally) ? [.. ThreePoints, Mean] : ThreePoints;
        string[] headings =
        [
            .. points.Select(point => Wording.Name(point)), .. data.Further.Percents.Select(ObjectiveWording.Percent),
            .. counted ? ["used"] : Array.Empty<string>(),
        ];
        var rows = data.Statistics.SelectMany(quantity => data.ScopesOf(quantity.Name, [trial]), (quantity, scope) => (Cell[])
        [
            quantity.WithUnit(), data.ScopeName(quantity.Name, scope),
            .. variants.SelectMany(variant => Cells(data.Result(trial, variant, quantity.Name, scope), quantity).Take(headings.Length)),
        ]);
        Cell[][] columns =
            [["Statistic"], ["Scope"],
                .. variants.SelectMany(_ => headings, (variant, heading) => new[] { Cell.OfVariant(variant), heading })];
        return new Table("All statistics", "", columns, [.. rows])
        {
            Keys = 2,
            Note = counted
                ? $"Used: how many of the {all} replicates gave a value."
                : $"Each uses {Wording.Count(all, "replicate")}.",
        };

        Cell[] Cells(V1.Result? result, V1.Quantity quantity) =>
        [
            .. points.Select(point => Cell.Of(result, point, quantity)),
            .. data.Further.Percents.Select(percent =>
                FurtherColumns.At(result, percent) is { } point ? Cell.Of(point.Value, quantity.Decimals, result!.Id) : Cell.Empty),
            result is null ? Cell.Empty : Cell.Of(result.ReplicatesUsed, 0),
        ];
    }

    private static Table Overview(ReportData data, StatisticTable table) =>
        Build(data, table, data.Trials, [.. Columns(data, table, data.Trials, graded: false)]);

    /// <summary>A row for each trial and a column for each variant.</summary>
    private static Cell[][] Shaded(ReportData data, StatisticPoint point)
    {
        var (quantity, contenders) = (data.Quantity(point.Statistic), data.Contenders);
        var values = data.Trials.SelectMany(_ => contenders, (trial, variant) => data.Pick(trial, variant, point)?.At(point.Point))
            .OfType<double>().Where(double.IsFinite).DefaultIfEmpty().ToList();
        var (worst, best) = quantity.LessIsBetter() ? (values.Max(), values.Min()) : (values.Min(), values.Max());
        var isJudged = best != worst && quantity.Role is not (V1.QuantityRole.Other or V1.QuantityRole.Unspecified);
        return [.. data.Trials.Select(trial => data.Variants.Select(variant => CellOf(trial, variant)).ToArray())];

        Cell CellOf(V1.Trial trial, string variant)
        {
            var cell = Cell.Of(data.Pick(trial, variant, point), point.Point, quantity);
            return isJudged && contenders.Contains(variant) && cell.Number is { } value && double.IsFinite(value)
                ? cell with { Shade = Math.Min(Table.Shades, 1 + (int)(Table.Shades * (value - worst) / (best - worst))) }
                : cell;
        }
    }

    private static Table Grades(ReportData data, StatisticTable table)
    {
        var trials = data.Trials.Where(trial => data.TestedVerdicts(trial).Count > 0).ToList();
        var columns = Columns(data, table, trials, graded: false).ToList();
        foreach (var stock in ThresholdFigures.Tests(data, trials).GroupBy(test => test.Stock, test => test.Statistic))
        {
            var heading = data.ScopeName(stock.First(), stock.Key);
            columns.AddRange(stock.Select(statistic => GradeColumn([heading, data.Quantity(statistic).Label], stock.Key, [statistic])));
            columns.Add(GradeColumn([heading, "Better"], stock.Key, [.. stock]));
        }

        columns.Add(new Column(["Verdict"], (trial, variant) => Cell.Of(data.Verdict(trial, variant))));
        var built = Build(data, table, trials, columns);
        return built with { Rows = [.. built.Rows.Where(row => row[^1].Grade is not null)], Note = GradeNote };

        Column GradeColumn(Cell[] headings, string stock, string[] statistics) => new(headings, (trial, variant) =>
        {
            var verdict = data.Verdict(trial, variant);
            var best = verdict?.Tests.Where(test => test.Stock == stock && statistics.Contains(test.Statistic)).MinBy(test => test.Grade);
            return best is null ? Cell.Empty : Cell.Of(best.Grade, verdict!.Id);
        });
    }

    private static IEnumerable<Column> Columns(ReportData data, StatisticTable table, IReadOnlyList<V1.Trial> trials, bool graded)
    {
        foreach (var group in table.Columns)
        {
            var quantity = data.Quantity(group.Statistic);
            var scopes = data.ScopesOf(group.Statistic, trials);
            scopes.RemoveAll(scope => scope == Measure.Total && !group.Total && scopes.Count > 1);
            foreach (var (scope, point) in scopes.SelectMany(_ => group.Points, (scope, point) => (scope, point)))
            {
                Cell[] headings = (group.Points.Length, scopes) switch
                {
                    (_, [Measure.Total]) => [quantity.WithUnit(), Wording.Name(point)],
                    (1, _) => [quantity.WithUnit($"{quantity.Label}, {Wording.Name(point)}"), data.ScopeName(quantity.Name, scope)],
                    _ => [quantity.WithUnit(), data.ScopeName(quantity.Name, scope), Wording.Name(point)],
                };
                yield return ColumnOf(data, headings, quantity, scope, point, graded && point == P05);
            }
        }
    }

    /// <summary>A value that is tested has one more decimal, as it often lies close to its threshold.</summary>
    private static Column ColumnOf(ReportData data, Cell[] headings, V1.Quantity quantity, string scope, DistributionPoint point,
        bool graded)
    {
        return new Column(headings, Value, Threshold);

        V1.ThresholdTest? Test(V1.Verdict? verdict) =>
            graded ? verdict?.Tests.FirstOrDefault(test => test.Stock == scope && test.Statistic == quantity.Name) : null;

        Cell Threshold(V1.Verdict verdict, Func<V1.ThresholdTest, double> level) =>
            Test(verdict) is { } test ? Cell.Of(level(test), quantity.Decimals + 1, verdict.Id) : Cell.Empty;

        Cell Value(V1.Trial trial, string variant)
        {
            var decimals = quantity.Decimals + (data.TestedVerdicts(trial).Exists(verdict => Test(verdict) is not null) ? 1 : 0);
            return data.Result(trial, variant, quantity.Name, scope) is { } result
                ? Cell.Of(result.At(point), decimals, result.Id) with { Grade = Test(data.Verdict(trial, variant))?.Grade }
                : Cell.Empty;
        }
    }

    private static Table Build(ReportData data, StatisticTable table, IReadOnlyList<V1.Trial> trials, List<Column> columns,
        bool thresholds = false)
    {
        var rows = new List<Cell[]>();
        foreach (var trial in columns.Count > 0 ? trials : [])
        {
            rows.AddRange(data.VariantsOf(trial).Select(variant => (Cell[])
                [Cell.OfTrial(trial.Name), Cell.OfVariant(variant), .. columns.Select(column => column.Value(trial, variant))]));
            if (thresholds && data.TestedVerdicts(trial) is [var verdict, ..])
            {
                rows.Add(Threshold("A threshold", test => test.Acceptable));
                rows.Add(Threshold("B threshold", test => test.Borderline));

                Cell[] Threshold(string name, Func<V1.ThresholdTest, double> level) =>
                    [Cell.OfTrial(trial.Name), name, .. columns.Select(column => column.Threshold?.Invoke(verdict, level) ?? Cell.Empty)];
            }
        }

        return new Table(table.Name, table.Title, [["Trial"], ["Variant"], .. columns.Select(column => column.Headings)],
            rows)
        { Keys = 2 };
    }

    private sealed record Column(
        Cell[] Headings, Func<V1.Trial, string, Cell> Value, Func<V1.Verdict, Func<V1.ThresholdTest, double>, Cell>? Threshold = null);
}
