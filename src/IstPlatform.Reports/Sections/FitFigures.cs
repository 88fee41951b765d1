using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Drawing;
using IstPlatform.Reports.Plotting;

namespace IstPlatform.Reports.Sections;

/// <summary>The fitted trajectories of one trial: against the real estimates, and against one another.</summary>
internal static class FitFigures
{
    public static readonly Mark Observed = new(default, Symbol.Cross, Colour.Ink, 3);

    private static readonly Mark Minimum = new(default, Symbol.Triangle, Colour.Ink, 3);

    public static Key FittedKey(FitSummary fits) => fits.Count > 1
        ? new Key($"Fitted: median, and 5% to 95% over {Wording.Count(fits.Count, "fit")}", Style.Fitted.Solid, Shade: Style.Fitted.Shade)
        : new Key("Fitted", Style.Fitted.Solid);

    public static IEnumerable<Figure> All(ReportData data, V1.Trial trial, FitSummary fits) =>
        (data.Presentation.FitPlots is [_, ..] declared ? declared : UsualPlots(data, fits))
            .Select(plot => Trajectories(data, trial, fits, plot))
            .Concat(data.Presentation.FitRelations.Select(relation => Relation(data, fits, relation)))
            .Where(figure => figure.Rows[0].Length > 0);

    private static IEnumerable<FitPlot> UsualPlots(ReportData data, FitSummary fits) => fits.Trajectories.Select(series => series.Name)
        .Except(data.Presentation.Compositions.Select(plot => plot.Trajectory)).Select(name => new FitPlot(name));

    /// <summary>Those that the trial gives or, for a model that asks for no plots of its own, the data behind the residuals.</summary>
    private static IEnumerable<Observation> Observations(ReportData data, V1.Trial trial, FitSummary fits) =>
        data.Display(trial).Observations is var given && (given.Length > 0 || data.Presentation.FitPlots.Length > 0)
            ? given
            : fits.Data.Where(datum => datum.Year is not null)
                .Select(datum => new Observation(datum.Part, datum.Scope, datum.Year!.Value, datum.Actual, Sd: 0));

    private static Figure Trajectories(ReportData data, V1.Trial trial, FitSummary fits, FitPlot declared)
    {
        var quantity = data.Quantity(declared.Trajectory);
        var observations = Observations(data, trial, fits).Where(each => each.Trajectory == quantity.Name).ToLookup(each => each.Scope);
        var scopes =
            data.InOrder(quantity.Name, [trial], fits.Trajectories.Where(each => each.Name == quantity.Name).Select(each => each.Scope));
        var pen = new Pen(Colour.Ink, 1);
        var kinds = observations.SelectMany(scope => scope).ToLookup(each => each.IsMinimum is true);
        var observed = kinds[false].Any(each => each.Sd > 0) ? "Estimate ± 1 standard deviation" : "Observed";
        Key[] legend =
        [
            FittedKey(fits), .. kinds[false].Take(1).Select(_ => new Key(observed, Mark: Observed)),
            .. kinds[true].Take(1).Select(_ => new Key("Minimum: the fit need only lie above it", Mark: Minimum)),
        ];
        return new Figure($"fit-{quantity.Name}", $"{quantity.Label}, as fitted", "", legend, [[.. scopes.Select(Panel)]])
        {
            Columns = scopes.Count switch { 1 => 1, <= 3 or 5 or 6 or 9 => 3, _ => 4 },
        };

        Plot Panel(string scope)
        {
            var series = fits.Find(quantity.Name, scope)!;
            var plot = new Plot(TitleOf(data, series, scopes.Count), Axis.Time(declared.Axis), Axis.FromZero(quantity.WithUnit()))
                .Band(series.Years, series.P05, series.P95, Style.Fitted.Shade).Line(series.Years, series.Median, Style.Fitted.Solid);
            foreach (var each in observations[scope])
            {
                var low = each.Value >= 0 ? Math.Max(0, each.Value - each.Sd) : each.Value - each.Sd;
                var mark = each.IsMinimum is true ? Minimum : Observed;
                plot.Segment(each.Year, low, each.Year, each.Value + each.Sd, pen)
                    .Point(each.Year, each.Value, mark with { Tip = $"{each.Year}: {Wording.Number(each.Value)}" });
            }

            return plot;
        }
    }

    private static Figure Relation(ReportData data, FitSummary fits, FitRelation declared)
    {
        var all = Array.FindAll(fits.Trajectories, each => each.Name == declared.X && fits.Find(declared.Y, each.Scope) is not null);
        var dot = Style.Fitted.Mark with { Radius = 2.5f };
        Key[] legend = declared.Curve is null
            ? []
            : [new(data.Quantity(declared.Y).Label, Mark: dot), new(data.Quantity(declared.Curve).Label, new Pen(Colour.Ink))];
        var caption = fits.Count > 1 ? $"Medians over {Wording.Count(fits.Count, "fit")}; vertical lines run from 5% to 95%." : "";
        return new Figure(declared.Name, declared.Title, caption, legend, [[.. all.Select(Panel)]]);

        Plot Panel(Series across)
        {
            var up = fits.Find(declared.Y, across.Scope)!;
            var x = new Axis(data.Quantity(declared.X).WithUnit()).Holding(declared.Joined ? double.NaN : 0);
            var plot = new Plot(TitleOf(data, across, all.Length), x, Axis.FromZero(data.Quantity(declared.Y).WithUnit()));
            var xs = Array.ConvertAll(up.Years, year => across.MedianIn((int)year));
            if (declared.Joined)
            {
                plot.Line(xs, up.Median, Style.Fitted.Solid);
            }

            for (var t = 0; t < xs.Length; t++)
            {
                var tip = declared.Joined ? null : $"{up.FirstYear + t}";
                plot.Whisker(xs[t], new Spread(up.P05[t], up.Median[t], up.P95[t]), dot with { Tip = tip });
            }

            if (declared.Curve is not null && fits.Find(declared.Curve, across.Scope) is { } curve)
            {
                var points = curve.Years.Select((year, t) => (X: across.MedianIn((int)year), Y: curve.Median[t])).OrderBy(each => each.X)
                    .ToList();
                plot.Line([.. points.Select(each => each.X)], [.. points.Select(each => each.Y)], new Pen(Colour.Ink));
            }

            return plot;
        }
    }

    private static string TitleOf(ReportData data, Series series, int scopes) =>
        scopes == 1 && series.Scope == Measure.Total ? "" : data.ScopeName(series.Name, series.Scope);
}
