using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Drawing;
using IstPlatform.Reports.Plotting;

namespace IstPlatform.Reports.Sections;

/// <summary>Plots of statistics across trials: trade-offs and Zeh plots.</summary>
internal static class StatisticFigures
{
    /// <summary>A panel of rows is no taller than this, so that it fits a printed page.</summary>
    private const float MostRowPixels = 500;

    public static float RowHeight(ReportData data) => Math.Max(16, 6 + (5 * data.Variants.Count));

    /// <summary>Shares trials evenly among as few panels as will hold them.</summary>
    public static IEnumerable<V1.Trial[]> Pages(ReportData data, IReadOnlyList<V1.Trial> trials)
    {
        var pages = Math.Ceiling(trials.Count / Math.Max(1, Math.Floor(MostRowPixels / RowHeight(data))));
        return trials.Count == 0 ? [] : trials.Chunk((int)Math.Ceiling(trials.Count / pages));
    }

    /// <summary>Where a variant stands within its trial's row.</summary>
    public static double Offset(int place, int count) => 0.8 * (((place + 0.5) / count) - 0.5);

    public static IEnumerable<Key> Legend(ReportData data, IEnumerable<string> variants) =>
        variants.Select(variant => new Key(variant, Mark: data.StyleOf(variant).Mark));

    public static IEnumerable<Figure> TradeOffs(ReportData data) =>
        (data.Presentation.TradeOffs is [_, ..] declared ? declared : UsualTradeOffs(data))
            .Where(plot => Has(data, plot.X) && Has(data, plot.Y)).Select(plot => TradeOff(data, plot));

    public static IEnumerable<Figure> ByTrial(ReportData data)
    {
        StatisticPoint[] headlines =
        [
            .. StatisticTables.Headlines(data)
                .Select(point => point.Point == DistributionPoint.Mean ? point : point with { Point = DistributionPoint.Median }),
        ];
        var defined = data.Defined.Select(
            each => new StatisticPoint(each.Name, each.Tally ? DistributionPoint.Mean : DistributionPoint.Median));
        return data.Presentation.StatisticPlots.DefaultIfEmpty(new StatisticPlot("zeh", "Zeh plot of the headline statistics", headlines))
            .Append(new StatisticPlot("own-statistics", "The study's own statistics", [.. defined]))
            .Select(plot => plot with { Statistics = Array.FindAll(plot.Statistics, point => Has(data, point)) })
            .Where(plot => plot.Statistics.Length > 0).Select(plot => Zeh(data, plot));
    }

    private static bool Has(ReportData data, StatisticPoint point) => data.Statistics.Any(each => each.Name == point.Statistic);

    private static IEnumerable<TradeOffPlot> UsualTradeOffs(ReportData data) => StatisticTables.Headlines(data)
        .Where(point => data.Catch is not null && data.Quantity(point.Statistic).Role == V1.QuantityRole.Conservation).Take(1)
        .Select(point =>
        new TradeOffPlot("trade-off", "Catch against conservation", new(data.Catch!.Name, DistributionPoint.Median), point));

    private static Figure TradeOff(ReportData data, TradeOffPlot declared)
    {
        var (x, y) = (AxisOf(declared.X), AxisOf(declared.Y));
        var variants = data.Contenders;
        Plot[] panels = [.. data.Trials.GroupBy(Levels).Select(group => Panel(group.Key, group))];
        var caption = "Each mark is one variant on one trial."
            + (declared.Intervals ? " Lines run from the 5% point to the 95% point, and variants are set a little apart." : "");
        Key[] legend = [.. Legend(data, variants), .. declared.Diagonal ? new[] { new Key("Equal", Style.Reference) } : []];
        return new Figure(declared.Name, declared.Title, caption, legend, [panels]);

        Axis AxisOf(StatisticPoint point) => new(data.Quantity(point.Statistic).WithUnit(data.Describe(point)));

        string Levels(V1.Trial trial) => string.Join(", ",
            data.Levels(trial).Where(each => declared.PanelsBy.Contains(each.Factor)).Select(each => $"{each.Factor} {each.Level}"));

        Plot Panel(string title, IEnumerable<V1.Trial> trials)
        {
            var plot = new Plot(title, x, y).Vertical(declared.X.Reference ?? double.NaN, Style.Reference)
                .Horizontal(declared.Y.Reference ?? double.NaN, Style.Reference);
            _ = declared.Diagonal ? plot.Diagonal(Style.Reference) : plot;
            foreach (var (place, variant) in variants.Index())
            {
                foreach (var trial in trials)
                {
                    Add(plot, trial, variant, shift: 5 * (place - ((variants.Count - 1) / 2f)));
                }
            }

            return plot;
        }

        void Add(Plot plot, V1.Trial trial, string variant, float shift)
        {
            if (data.Pick(trial, variant, declared.X) is not { } across || data.Pick(trial, variant, declared.Y) is not { } up)
            {
                return;
            }

            var (style, atX, atY) = (data.StyleOf(variant), across.At(declared.X.Point), up.At(declared.Y.Point));
            var tip = $"{trial.Name}, {variant}: {Wording.Number(atX)}, {Wording.Number(atY)}";
            var mark = style.Mark with { Colour = style.Colour.Faded(0.85f), Tip = tip, ResultId = up.Id };
            _ = declared.Intervals
                ? plot.Whisker(atX, new Spread(up.P05.Value, atY, up.P95.Value), mark with { Radius = 2.8f }, shift)
                : plot.Point(atX, atY, mark);
        }
    }

    private static Figure Zeh(ReportData data, StatisticPlot declared)
    {
        var panels = declared.Statistics.Select(point => (Point: point, Axis: new Axis(data.Quantity(point.Statistic).Unit))).ToList();
        var rows = Pages(data, data.Trials)
            .Select(trials => panels.Select(panel => ZehPanel(data, trials, panel.Point, panel.Axis)).ToArray()).ToList();
        var caption = Array.Exists(declared.Statistics, point => point.Point == DistributionPoint.Median)
            ? "A line through a median runs from the 5% point to the 95% point over replicates."
            : "";
        Plot[][] lines = panels.Count == 1 ? [[.. rows.Select(row => row[0])]] : [.. rows];
        return new Figure(declared.Name, declared.Title, caption, [.. Legend(data, data.Variants)], lines);
    }

    private static Plot ZehPanel(ReportData data, V1.Trial[] trials, StatisticPoint point, Axis axis)
    {
        var plot = Plot.OfRows(data.Describe(point), axis, Array.ConvertAll(trials, trial => trial.Name), RowHeight(data))
            .Vertical(point.Reference ?? double.NaN, Style.Reference);
        foreach (var (row, trial) in trials.Index())
        {
            foreach (var (place, variant) in data.Variants.Index())
            {
                if (data.Pick(trial, variant, point) is { } result)
                {
                    var (style, at, value) = (data.StyleOf(variant), row + Offset(place, data.Variants.Count), result.At(point.Point));
                    var tip = $"{trial.Name}, {variant}: {Wording.Number(value, data.Quantity(point.Statistic).Decimals)}";
                    _ = point.Point == DistributionPoint.Median
                        ? plot.Segment(result.P05.Value, at, result.P95.Value, at, new Pen(style.Colour, 1.2f))
                        : plot;
                    plot.Point(value, at, style.Mark with { Radius = 2.5f, Tip = tip, ResultId = result.Id });
                }
            }
        }

        return plot;
    }
}
