using IstPlatform.Modelling.Presenting;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Drawing;
using IstPlatform.Reports.Plotting;

namespace IstPlatform.Reports.Sections;

/// <summary>One projected trajectory against another, as in a Kobe plot.</summary>
internal static class PhaseFigures
{
    private const int MostDots = 200;

    private static readonly Colour Safe = new(0x56B4E9, 0.16f);
    private static readonly Colour Unsafe = new(0xE69F00, 0.2f);
    private static readonly Pen Path = new(Colour.Ink, 1.2f);
    private static readonly Mark First = new(default, Symbol.Ring, Colour.Ink);
    private static readonly Mark Last = new(default, Symbol.Diamond, Colour.Ink);

    public static IEnumerable<Figure> All(ReportData data, V1.Trial trial, TrialDetail detail) =>
        data.Presentation.PhasePlots.Select(plot => Draw(data, trial, detail, plot)).Where(figure => figure.Rows.Count > 0);

    private static Figure Draw(ReportData data, V1.Trial trial, TrialDetail detail, PhasePlot declared)
    {
        var (x, y) = (Axis.FromZero(data.Quantity(declared.X).WithUnit()), Axis.FromZero(data.Quantity(declared.Y).WithUnit()));
        var pairs = data.VariantsOf(trial)
            .SelectMany(variant => detail.Runs[variant].Where(series => series.Name == declared.X && series.Median.Length > 0),
                (variant, across) => (Variant: variant, Across: across, Up: detail.Projected(variant, declared.Y, across.Scope)))
            .Where(each => each.Up is not null).GroupBy(each => each.Across.Scope).ToList();
        var rows = pairs.Select(scope => scope.Select(each =>
        {
            var title = pairs.Count > 1 ? $"{data.ScopeName(declared.X, scope.Key)}: {each.Variant}" : each.Variant;
            return Panel(Quadrants(new Plot(title, x, y), declared), each.Across, each.Up!, data.StyleOf(each.Variant));
        }).ToArray());
        Key[] legend =
        [
            new("Median path", Path), new("First year", Mark: First), new("Last year", Mark: Last),
            .. declared is { XReference: not null, YReference: not null }
                ? new Key[] { new("Lower right: within both references", Shade: Safe), new("Upper left: beyond both", Shade: Unsafe) }
                : [],
        ];
        return new Figure(declared.Name, declared.Title, $"Dots show the last year of each replicate, up to {MostDots}.", legend,
            [.. rows]);
    }

    private static Plot Quadrants(Plot plot, PhasePlot declared)
    {
        var (x, y) = (declared.XReference ?? double.NaN, declared.YReference ?? double.NaN);
        return plot.Boxes([(x, double.NegativeInfinity, double.PositiveInfinity, y)], Safe)
            .Boxes([(double.NegativeInfinity, y, x, double.PositiveInfinity)], Unsafe).Vertical(x, Style.Reference)
            .Horizontal(y, Style.Reference);
    }

    private static Plot Panel(Plot plot, Series across, Series up, Style style)
    {
        var last = Math.Min(across.FirstYear + across.Median.Length, up.FirstYear + up.Median.Length) - 1;
        var first = Math.Max(across.FirstYear, up.FirstYear);
        foreach (var (x, y) in across.Against(up, last, MostDots))
        {
            plot.Point(x, y, new Mark(default, Symbol.Circle, style.Colour.Faded(0.45f), 1.8f));
        }

        return plot.Line(across.Median, Array.ConvertAll(across.Years, year => up.MedianIn((int)year)), Path)
            .Point(across.MedianIn(first), up.MedianIn(first), First).Point(across.MedianIn(last), up.MedianIn(last), Last);
    }
}
