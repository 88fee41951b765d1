using IstPlatform.Reports.Data;
using IstPlatform.Reports.Drawing;
using IstPlatform.Reports.Plotting;

namespace IstPlatform.Reports.Sections;

/// <summary>A projected series with the years that lead up to it.</summary>
/// <param name="Past">Fitted or recorded; null for none.</param>
/// <param name="Positions">Where its values lie along the axis, if not at their years.</param>
internal sealed record Timeline(Series? Past, Series Future, int? From, double[]? Positions)
{
    private static readonly Pen Divide = new(Colour.Rule, 0.8f);

    private readonly int start = Math.Clamp(
        From ?? int.MinValue, Math.Min(Past?.FirstYear ?? int.MaxValue, Future.FirstYear), Future.FirstYear);

    public static Pen PastPen { get; } = new(Colour.Muted, 1.3f);

    public bool HasPast => start < Future.FirstYear && Future.Median.Length > 0;

    private int Length => Future.FirstYear - start + Future.Median.Length;

    private double[] Xs => field ??= Each(year => Positions is null ? year : Positions.ElementAtOrDefault(year - start));

    /// <summary>The past is the same under every variant, so it is drawn in none's colour.</summary>
    public void History(Plot plot, bool interval)
    {
        if (HasPast)
        {
            Draw(plot.Vertical(Future.FirstYear, Divide), ..(Future.FirstYear - start + 1), PastPen, interval);
        }
    }

    public void Projection(Plot plot, Pen pen, bool interval) => Draw(plot, (Future.FirstYear - start).., pen, interval);

    public void Lower(Plot plot, Pen pen) => plot.Line(Xs[(Future.FirstYear - start)..], Future.P05, pen);

    /// <summary>Where replicates share their fits, or the past is a record, it is drawn once for all.</summary>
    public void Worms(Plot plot, Style style, int count)
    {
        var pasts = Past?.Replicates.ToDictionary(each => each.Replicate, each => each.Path) ?? [];
        var hasOwnPasts = HasPast && Future.Replicates.All(each => pasts.ContainsKey(each.Replicate));
        var pen = Math.Min(count, Future.Replicates.Count) > 20 ? new Pen(style.Colour.Faded(0.3f), 0.7f) : style.Thin;
        var divide = Future.FirstYear - start;
        if (hasOwnPasts)
        {
            plot.Vertical(Future.FirstYear, Divide);
        }
        else
        {
            History(plot, interval: true);
        }

        foreach (var (replicate, path) in Future.Replicates.Take(count))
        {
            var values = Each(year => Series.ValueIn(hasOwnPasts && year < Future.FirstYear ? pasts[replicate] : path, year));
            if (hasOwnPasts)
            {
                plot.Line(Xs[..(divide + 1)], values[..(divide + 1)], pen with { Colour = PastPen.Colour.Faded(pen.Colour.Opacity) });
            }

            plot.Line(Xs[divide..], values[divide..], pen);
        }
    }

    private void Draw(Plot plot, Range years, Pen pen, bool interval)
    {
        if (interval)
        {
            plot.Band(Xs[years], Joined(series => series.P05)[years], Joined(series => series.P95)[years], pen.Colour.Faded(0.2f));
        }

        plot.Line(Xs[years], Joined(series => series.Median)[years], pen);
    }

    private double[] Joined(Func<Series, double[]> values) => Each(year =>
    {
        var series = year < Future.FirstYear ? Past! : Future;
        return year - series.FirstYear < series.Median.Length ? values(series)[year - series.FirstYear] : double.NaN;
    });

    private double[] Each(Func<int, double> value)
    {
        var values = new double[Length];
        for (var t = 0; t < values.Length; t++)
        {
            values[t] = value(start + t);
        }

        return values;
    }
}
