using IstPlatform.Modelling.Presenting;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Plotting;
using IstPlatform.Studies;

namespace IstPlatform.Reports.Sections;

/// <summary>Response curves: the headline statistics against each factor that sweeps a setting through a list of numbers.</summary>
internal static class ResponseFigures
{
    private const int MostRows = 12, MostLines = 14;

    public static IEnumerable<Figure> All(ReportData data)
    {
        if (data.Layout is not { } layout)
        {
            return [];
        }

        var ofTrials =
            from trial in data.Trials.Where(trial => layout.Trials.ContainsKey(trial.Name))
            from variant in data.Variants
            select new Run(layout.Trials[trial.Name].Place, trial, variant, variant, data.StyleOf(variant));
        var ofVariants =
            from variant in data.Variants.Where(layout.VariantPlaces.ContainsKey)
            from each in data.Trials.OrderBy(trial => trial.Members.Count == 0).Index()
            select new Run(layout.VariantPlaces[variant], each.Item, variant, each.Item.Name, Style.Numbered(each.Index));
        var sweeps = new[] { ofTrials, ofVariants }.SelectMany(runs => runs
            .SelectMany(run => run.Place.Levels.Where(level => level.Value is not null), (run, level) => (Run: run, level.Factor))
            .GroupBy(each => (each.Run.Place.Grid, each.Factor), each => each.Run))
            .Where(sweep => sweep.DistinctBy(run => run.ValueOf(sweep.Key.Factor)).Skip(1).Any());
        return Headlines.Of(data) is [_, ..] points
            ? sweeps.Select((sweep, index) => Draw(data, $"response-{index + 1}", sweep.Key.Grid, sweep.Key.Factor, [.. sweep], points))
            : [];
    }

    /// <summary>A row of panels for each combination of the grid's other factors.</summary>
    private static Figure Draw(ReportData data, string name, string grid, string factor, List<Run> runs, List<StatisticPoint> points)
    {
        var (lines, x) = (runs.DistinctBy(run => run.Line).ToList(), new Axis(factor));
        var rows = runs.GroupBy(run => Wording.Levels(run.Place.Levels.Where(level => level.Factor != factor))).ToList();
        var axes = points.ConvertAll(point => new Axis(data.Quantity(point.Statistic).Unit)
        {
            Fence = Fence.Around(runs.Select(run => data.Pick(run.Trial, run.Variant, point)?.At(point.Point) ?? double.NaN)),
        });
        var caption = $"The grid {grid}."
            + (rows.Count > MostRows ? $" These are the first {MostRows} of {rows.Count} combinations of its other factors." : "")
            + (lines.Count > MostLines ? $" These are the first {MostLines} of {lines.Count} lines." : "")
            + StatisticFigures.Beyond(axes);
        return new Figure(
            name, $"Response to {factor}", caption,
            [.. lines.Take(MostLines).Select(run => new Key(run.Line, run.Style.Pen, run.Style.Mark))],
            [.. rows.Take(MostRows).Select(row => points.Zip(axes, (point, y) => Panel(row, point, y)).ToArray())]);

        Plot Panel(IGrouping<string, Run> row, StatisticPoint point, Axis y)
        {
            var plot = new Plot(data.Describe(point) + (row.Key.Length > 0 ? $": {row.Key}" : ""), x, y);
            foreach (var line in lines.Take(MostLines))
            {
                var marks = row.Where(run => run.Line == line.Line)
                    .Select(run => (X: run.ValueOf(factor), Result: data.Pick(run.Trial, run.Variant, point)))
                    .Where(each => each.Result is not null).OrderBy(each => each.X).ToList();
                plot.Line([.. marks.Select(each => each.X)], [.. marks.Select(each => each.Result!.At(point.Point))], line.Style.Pen);
                foreach (var (at, result) in marks.Select(each => (each.X, each.Result!)))
                {
                    var value = result.At(point.Point);
                    plot.Point(at, value, line.Style.Mark with { Tip = $"{line.Line}: {Wording.Number(value)}", ResultId = result.Id });
                }
            }

            return plot;
        }
    }

    /// <param name="Line">The variant in a sweep of trials, and the trial in a sweep of variants.</param>
    private sealed record Run(GridPlace Place, V1.Trial Trial, string Variant, string Line, Style Style)
    {
        public double ValueOf(string factor) => Place.Levels.First(level => level.Factor == factor).Value!.Value;
    }
}
