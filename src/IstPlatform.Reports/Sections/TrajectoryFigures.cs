using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Drawing;
using IstPlatform.Reports.Plotting;

namespace IstPlatform.Reports.Sections;

/// <summary>The projections of one trial: a row of panels on one scale for each trajectory and scope.</summary>
internal sealed class TrajectoryFigures(ReportData data, V1.Trial trial, TrialDetail detail)
{
    private static readonly Pen Companion = new(Colour.Ink, 1.2f, [6, 4]);

    private readonly List<string> variants = data.VariantsOf(trial);
    private readonly TrialDisplay display = data.Display(trial);
    private readonly OrderedDictionary<string, Key> legend = [];

    /// <summary>The variant that the study names, or else the one that takes the most catch.</summary>
    private string Chosen => field ??= variants.Find(variant => variant == data.Presentation.Variant)
        ?? variants.OrderBy(variant => variant == data.Baseline).ThenByDescending(CatchOf).First();

    /// <summary>The declared figures, then one for each trajectory that none of them shows.</summary>
    public IEnumerable<Figure> All()
    {
        var declared = data.Presentation.TrajectoryPlots;
        var shown = declared.SelectMany(plot => plot.Panels).SelectMany(panel => new[] { panel.Trajectory, panel.Beside });
        var rest = detail.Runs.Values.SelectMany(run => run).Select(series => series.Name).Except(shown).OfType<string>()
            .Select(name => new TrajectoryPlot(name, $"{data.Quantity(name).Label} under each variant",
            [new(name, TrajectoryView.IntervalOfEveryVariant)]));
        return declared.Concat(rest).Select(Draw).Where(figure => figure.Rows.Count > 0);
    }

    private double CatchOf(string variant) =>
        data.Catch is { } quantity ? data.Pick(trial, variant, new(quantity.Name, DistributionPoint.Median))?.Median.Value ?? 0 : 0;

    private Figure Draw(TrajectoryPlot declared)
    {
        legend.Clear();
        var (rows, empty) = (new List<Plot[]>(), new List<string>());
        foreach (var panels in declared.Panels.GroupBy(panel => panel.Trajectory))
        {
            var quantity = data.Quantity(panels.Key);
            var all = detail.Runs.Values.SelectMany(run => run).Where(series => series.Name == panels.Key).ToLookup(series => series.Scope);
            foreach (var scope in data.InOrder(panels.Key, [trial], all.Select(group => group.Key)))
            {
                if (all.Count > 1 && all[scope].All(series => series.IsZero))
                {
                    empty.Add($"{quantity.Label} in {scope}");
                    continue;
                }

                var (x, y) = (AlongAxis(panels.Key), Axis.FromZero(quantity.WithUnit()));
                rows.Add([.. panels.SelectMany(panel => Panels(panel, scope, x, y))]);
            }
        }

        var caption = empty.Count > 0 ? $"Zero under every variant, and not shown: {Wording.Some(empty)}." : "";
        Key[] keys = [.. legend.Values.OrderBy(key => variants.IndexOf(key.Text) is >= 0 and var place ? place : variants.Count)];

        // With a panel for each scope and no more, the scopes stand side by side.
        return new Figure(declared.Name, declared.Title, caption, keys,
            rows.Count > 0 && rows.TrueForAll(row => row.Length == 1) ? [[.. rows.Select(row => row[0])]] : rows);
    }

    private Axis AlongAxis(string name) =>
        AxisOf(name) is { } along ? new Axis(along.Label) { Logarithmic = along.Logarithmic } : Axis.Time();

    private TrajectoryAxis? AxisOf(string name) => Array.Find(display.Axes, axis => axis.Trajectory == name);

    private IEnumerable<Plot> Panels(TrajectoryPanel panel, string scope, Axis x, Axis y)
    {
        foreach (var variant in panel.View == TrajectoryView.IntervalOfEveryVariant ? variants : [Chosen])
        {
            if (Find(variant, panel.Trajectory, scope) is not { } line)
            {
                continue;
            }

            var where = scope == Measure.Total && detail.Runs[variant].Count(series => series.Name == panel.Trajectory) == 1
                ? ""
                : $"{data.ScopeName(panel.Trajectory, scope)}: ";
            var plot = new Plot($"{panel.Mark} {where}{Describe(panel, variant, line)}".Trim(), x, y);
            if (line.HasPast)
            {
                legend["past"] = new Key($"Before {line.Future.FirstYear}", Timeline.PastPen);
            }

            Draw(plot, panel, scope, variant, line);
            DrawCompanions(plot, panel, scope, variant);
            yield return plot;
        }
    }

    private static string Describe(TrajectoryPanel panel, string variant, Timeline line) => panel.View switch
    {
        TrajectoryView.Median or TrajectoryView.MedianAndBaseline => $"{variant}, median",
        TrajectoryView.Interval => $"{variant}, 5% to 95%",
        TrajectoryView.Replicates => $"{variant}, {Wording.Count(Math.Min(panel.Replicates, line.Future.Replicates.Count), "replicate")}",
        TrajectoryView.MedianOfEveryVariant => "all medians",
        _ => variant,
    };

    private void Draw(Plot plot, TrajectoryPanel panel, string scope, string variant, Timeline line)
    {
        var style = data.StyleOf(variant);
        switch (panel.View)
        {
            case TrajectoryView.Interval or TrajectoryView.IntervalOfEveryVariant:
                line.History(plot, interval: true);
                line.Projection(plot, style.Solid, interval: true);
                legend["band"] = new Key("Median, and 5% to 95% over replicates", new Pen(Colour.Muted), Shade: Colour.Muted.Faded(0.2f));
                break;
            case TrajectoryView.Replicates:
                line.Worms(plot, style, panel.Replicates);
                break;
            default:
                var others = panel.View switch
                {
                    TrajectoryView.MedianOfEveryVariant => variants,
                    TrajectoryView.MedianAndBaseline => variants.FindAll(each => each == variant || each == data.Baseline),
                    _ => [variant],
                };
                line.History(plot, interval: false);
                others.ForEach(each => DrawMedian(plot, panel.Trajectory, scope, each));
                break;
        }
    }

    private void DrawMedian(Plot plot, string name, string scope, string variant)
    {
        if (Find(variant, name, scope) is { } line)
        {
            var pen = data.StyleOf(variant).Pen;
            line.Projection(plot, pen, interval: false);
            legend[$"variant {variant}"] = new Key(variant, pen);
        }
    }

    private void DrawCompanions(Plot plot, TrajectoryPanel panel, string scope, string variant)
    {
        if (panel.Beside is { } beside && Find(variant, beside, scope) is { } companion)
        {
            companion.Projection(plot, Companion, interval: false);
            legend[$"beside {beside}"] = new Key($"{data.Quantity(beside).Label}, median", Companion);
        }

        if (panel.Baseline && data.Baseline is { } baseline && baseline != variant
            && Find(baseline, panel.Trajectory, scope) is { } untouched)
        {
            DrawMedian(plot, panel.Trajectory, scope, baseline);
            untouched.Lower(plot, Style.Baseline.Thin);
            legend["lower"] = new Key($"{baseline}, 5% point", Style.Baseline.Thin);
        }
    }

    private Timeline? Find(string variant, string name, string scope)
    {
        if (detail.Projected(variant, name, scope) is not { } future)
        {
            return null;
        }

        if (AxisOf(name) is { } along)
        {
            return new Timeline(null, future, null, along.Logarithmic ? Array.ConvertAll(along.Values, Math.Log10) : along.Values);
        }

        var recorded = Array.Find(display.Recorded, each => each.Name == name && each.Scope == scope);
        var past = recorded is null ? detail.Fits.Find(name, scope) : Series.Of([(0, recorded)]);
        return new Timeline(past, future, data.Presentation.FirstYear, null);
    }
}
