using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Drawing;
using IstPlatform.Reports.Plotting;

namespace IstPlatform.Reports.Sections;

/// <summary>Plots of statistics across trials: trade-offs and Zeh plots.</summary>
internal static class StatisticFigures
{
    public static IEnumerable<Key> Legend(ReportData data, IEnumerable<string> variants) =>
        variants.Select(variant => new Key(variant, Mark: data.StyleOf(variant).Mark));

    public static IEnumerable<Figure> TradeOffs(ReportData data) =>
        DeclaredTradeOffs(data).Select(plot => TradeOff(data, plot));

    /// <summary>The first is the main one.</summary>
    public static IEnumerable<TradeOffPlot> DeclaredTradeOffs(ReportData data) =>
        (data.Presentation.TradeOffs is [_, ..] declared ? declared : UsualTradeOffs(data))
            .Where(plot => Has(data, plot.X) && Has(data, plot.Y));

    /// <summary>An axis for one point of a statistic under these variants, which no outlier stretches.</summary>
    /// <param name="ranges">Whether the 5% and 95% points are drawn too.</param>
    public static Axis AxisOf(ReportData data, StatisticPoint point, IReadOnlyList<string> variants, string label, bool ranges = false)
    {
        var values = data.Trials.SelectMany(_ => variants, (trial, variant) => data.Pick(trial, variant, point)).OfType<V1.Result>()
            .SelectMany(result => ranges ? [result.P05.Value, result.At(point.Point), result.P95.Value] : new[] { result.At(point.Point) });
        return new Axis(label) { Fence = Fence.Around(values, point.Reference) };
    }

    /// <summary>Explains the marks at the edges, if any of these axes leaves values out.</summary>
    public static string Beyond(params IEnumerable<Axis> axes) => axes.Any(axis => axis.Fence != Fence.None) ? Fence.Caption : "";

    public static IEnumerable<Figure> ByTrial(ReportData data)
    {
        StatisticPoint[] headlines =
        [
            .. Headlines.Of(data)
                .Select(point => point.Point == DistributionPoint.Mean ? point : point with { Point = DistributionPoint.Median }),
        ];
        var defined = data.Defined.Select(each => each.Middle());
        return data.Presentation.StatisticPlots.DefaultIfEmpty(new StatisticPlot("zeh", "Zeh plot of the headline statistics", headlines))
            .Append(new StatisticPlot("own-statistics", "The study's own statistics", [.. defined]))
            .Select(plot => plot with { Statistics = Array.FindAll(plot.Statistics, point => Has(data, point)) })
            .Where(plot => plot.Statistics.Length > 0).Select(plot => Zeh(data, plot));
    }

    private static bool Has(ReportData data, StatisticPoint point) => data.Statistics.Any(each => each.Name == point.Statistic);

    private static IEnumerable<TradeOffPlot> UsualTradeOffs(ReportData data) => Headlines.Of(data)
        .Where(point => data.Catch is not null && data.Quantity(point.Statistic).Role == V1.QuantityRole.Conservation).Take(1)
        .Select(point =>
        new TradeOffPlot("trade-off", "Catch against conservation", new(data.Catch!.Name, DistributionPoint.Median), point));

    private static Figure TradeOff(ReportData data, TradeOffPlot declared)
    {
        var variants = data.Contenders;
        var (x, y) = (Labelled(declared.X, false), Labelled(declared.Y, declared.Intervals));
        Plot[] panels = [.. data.Trials.GroupBy(Levels).Select(group => Panel(group.Key, group))];
        var caption = "Each mark is one variant on one trial."
            + (declared.Intervals ? " Lines run from the 5% point to the 95% point, and variants are set a little apart." : "")
            + Beyond(x, y);
        Key[] legend = [.. Legend(data, variants), .. declared.Diagonal ? new[] { new Key("Equal", Style.Reference) } : []];
        return new Figure(declared.Name, declared.Title, caption, legend, [panels]);

        Axis Labelled(StatisticPoint point, bool ranges) =>
            AxisOf(data, point, variants, data.Quantity(point.Statistic).WithUnit(data.Describe(point)), ranges);

        string Levels(V1.Trial trial) => Wording.Levels(data.Levels(trial).Where(each => declared.PanelsBy.Contains(each.Factor)));

        Plot Panel(string title, IEnumerable<V1.Trial> trials)
        {
            var plot = new Plot(title, x, y).Vertical(declared.X.Reference ?? double.NaN, Style.Reference)
                .Horizontal(declared.Y.Reference ?? double.NaN, Style.Reference);
            if (declared.Diagonal)
            {
                plot.Diagonal(Style.Reference);
            }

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
            if (declared.Intervals)
            {
                plot.Whisker(atX, new Spread(up.P05.Value, atY, up.P95.Value), mark with { Radius = 2.8f }, shift);
            }
            else
            {
                plot.Point(atX, atY, mark);
            }
        }
    }

    private static Figure Zeh(ReportData data, StatisticPlot declared)
    {
        var panels = declared.Statistics.Select(point => (Point: point, Axis: AxisOf(
            data, point, data.Variants, data.Quantity(point.Statistic).Unit, ranges: point.Point == DistributionPoint.Median))).ToList();
        var rows = TrialRows.Of(data, data.Trials)
            .Select(trials => panels.Select(panel => ZehPanel(data, trials, panel.Point, panel.Axis)).ToArray()).ToList();
        var caption = Array.Exists(declared.Statistics, point => point.Point == DistributionPoint.Median)
            ? "A line through a median runs from the 5% point to the 95% point over replicates."
            : "";
        caption = (caption + Beyond(panels.Select(panel => panel.Axis))).Trim();
        Plot[][] lines = panels.Count == 1 ? [[.. rows.Select(row => row[0])]] : [.. rows];
        var figure = new Figure(declared.Name, declared.Title, caption, [.. Legend(data, data.Variants)], lines);

        // Five panels across would leave the labels of their rows no room.
        return figure.Columns > 4 ? figure with { Columns = 3 } : figure;
    }

    private static Plot ZehPanel(ReportData data, TrialRows rows, StatisticPoint point, Axis axis)
    {
        var plot = rows.Panel(data, data.Describe(point), axis).Vertical(point.Reference ?? double.NaN, Style.Reference);
        foreach (var (row, trial) in rows.Trials.Index())
        {
            foreach (var (place, variant) in data.Variants.Index())
            {
                if (data.Pick(trial, variant, point) is { } result)
                {
                    var (style, value) = (data.StyleOf(variant), result.At(point.Point));
                    var at = row + TrialRows.Offset(place, data.Variants.Count);
                    var tip = $"{trial.Name}, {variant}: {Wording.Number(value, data.Quantity(point.Statistic).Decimals)}";
                    if (point.Point == DistributionPoint.Median)
                    {
                        plot.Segment(result.P05.Value, at, result.P95.Value, at, new Pen(style.Colour, 1.2f));
                    }

                    plot.Point(value, at, style.Mark with { Radius = 2.5f, Tip = tip, ResultId = result.Id });
                }
            }
        }

        return plot;
    }
}
