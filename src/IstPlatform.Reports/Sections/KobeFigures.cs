using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Drawing;
using IstPlatform.Reports.Plotting;

namespace IstPlatform.Reports.Sections;

/// <summary>Kobe plots: the stock's past and future against its reference points, and the chance that it ends in each quadrant.</summary>
internal static class KobeFigures
{
    private const int MostDots = 200;

    /// <summary>A collapsing stock has ratios without limit, which are drawn at the edge so that they do not flatten the rest.</summary>
    private const double LargestRatio = 5;

    private const double Far = double.PositiveInfinity;

    private static readonly Pen Past = new(Colour.Ink, 1.2f);
    private static readonly Mark Start = new(default, Symbol.Ring, Colour.Ink), Now = new(default, Symbol.Diamond, Colour.Ink, 4.5f);

    /// <summary>Each reaches from the point (1, 1) to its corner.</summary>
    private static readonly Quadrant[] Quadrants =
    [
        new(plot => plot.Green, "Not overfished, no overfishing", new(0x009E73), Far, -Far),
        new(plot => plot.Yellow, "Overfished", new(0xF0E442), -Far, -Far),
        new(plot => plot.Orange, "Overfishing", new(0xE69F00), Far, Far),
        new(plot => plot.Red, "Overfished and overfishing", new(0xC62828), -Far, Far),
    ];

    /// <summary>A panel for each variant of one trial.</summary>
    public static IEnumerable<Figure> OfTrial(ReportData data, V1.Trial trial, TrialDetail detail) =>
        from declared in data.Presentation.KobePlots
        let x = Axis.FromZero(data.Quantity(declared.Biomass).Unit).Holding(2)
        let y = Axis.FromZero(data.Quantity(declared.Fishing).Unit).Holding(2)
        let panels = data.VariantsOf(trial).Select(variant => Panel(data, trial, detail, declared, variant, x, y)).OfType<Plot>().ToArray()
        where panels.Length > 0
        select new Figure(declared.Name, declared.Title,
            $"Each quadrant shows its chance in the last year. Dots show that year in up to {MostDots} replicates, and the "
                + $"coloured line is their median path. Ratios above {LargestRatio} are drawn at {LargestRatio}.",
            [new("The past", Past), new("Its first year", Mark: Start), new("Its last year", Mark: Now), .. Legend(0.3f)], [panels])
        {
            Columns = Math.Min(3, panels.Length),
        };

    /// <summary>A reference set has no paths of its own, so it gets a bar of the four chances for each variant.</summary>
    public static IEnumerable<Figure> OfSet(ReportData data, V1.Trial set) =>
        from declared in data.Presentation.KobePlots
        let variants = data.VariantsOf(set).FindAll(variant => double.IsFinite(Chance(data, set, variant, declared.Green)))
        where variants.Count > 0
        select new Figure($"{declared.Name}-{data.Slug(set.Name)}", $"The chance of each Kobe quadrant in the last year, over {set.Name}",
            "",
            [.. Legend(0.6f)], [[Bars(data, set, declared, variants)]]);

    private static IEnumerable<Key> Legend(float opacity) =>
        Quadrants.Select(each => new Key(each.Words, Shade: each.Colour.Faded(opacity)));

    private static double Chance(ReportData data, V1.Trial trial, string variant, string tally) =>
        data.Result(trial, variant, tally, Measure.Total)?.Mean ?? double.NaN;

    private static string Percent(double chance) => double.IsNaN(chance) ? "" : $"{Wording.Number(100 * chance, 0)}%";

    private static double Shown(double ratio) => Math.Min(ratio, LargestRatio);

    private static Plot Bars(ReportData data, V1.Trial set, KobePlot declared, List<string> variants)
    {
        var plot = Plot.OfRows("", Axis.FromZero("Chance (%)"), variants, 26);
        foreach (var (row, variant) in variants.Index())
        {
            var from = 0.0;
            foreach (var quadrant in Quadrants)
            {
                var chance = Chance(data, set, variant, quadrant.Tally(declared));
                plot.Boxes([(100 * from, row - 0.4, 100 * (from + chance), row + 0.4)], quadrant.Colour.Faded(0.6f))
                    .Text(100 * (from + (chance / 2)), row, new Label(new(0, 4), chance < 0.07 ? "" : Percent(chance), Anchor.Middle));
                from += chance;
            }
        }

        return plot;
    }

    private static Plot? Panel(ReportData data, V1.Trial trial, TrialDetail detail, KobePlot declared, string variant, Axis x, Axis y)
    {
        Series? Find(string? name) => name is null ? null : detail.Projected(variant, name, Measure.Total);
        if ((Find(declared.Biomass), Find(declared.Fishing)) is not ({ Median: [.., not double.NaN] } across, { } up))
        {
            return null;
        }

        var (plot, style, last) = (new Plot(variant, x, y), data.StyleOf(variant), across.FirstYear + across.Median.Length - 1);
        Array.ForEach(Quadrants, quadrant => plot.Boxes([(1, 1, quadrant.X, quadrant.Y)], quadrant.Colour.Faded(0.3f)));
        foreach (var end in across.Against(up, last, MostDots))
        {
            plot.Point(Shown(end.X), Shown(end.Y), new Mark(default, Symbol.Circle, style.Colour.Faded(0.5f), 1.8f));
        }

        double[] xs = [.. (Find(declared.PastBiomass)?.Median ?? []).Select(Shown)],
            ys = [.. (Find(declared.PastFishing)?.Median ?? []).Select(Shown)];
        plot.Line([.. xs.TakeLast(1), .. across.Median.Select(Shown)], [.. ys.TakeLast(1), .. up.Median.Select(Shown)],
            new Pen(style.Colour, 2));
        if (xs.Length > 0)
        {
            plot.Line(xs, ys, Past).Point(xs[0], ys[0], Start with { Tip = $"{across.FirstYear - xs.Length}" })
                .Point(xs[^1], ys[^1], Now with { Tip = $"{across.FirstYear - 1}" });
        }

        return Quadrants.Aggregate(plot, (drawn, quadrant) => drawn.Text(quadrant.X, quadrant.Y > 0 ? Far : 1, new Label(
            new(quadrant.X > 0 ? -5 : 5, 15), Percent(Chance(data, trial, variant, quadrant.Tally(declared))),
            quadrant.X > 0 ? Anchor.End : Anchor.Start, 12)
        { Bold = true }));
    }

    private sealed record Quadrant(Func<KobePlot, string> Tally, string Words, Colour Colour, double X, double Y);
}
