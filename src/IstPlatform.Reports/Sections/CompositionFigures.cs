using IstPlatform.Modelling.Presenting;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Drawing;
using IstPlatform.Reports.Plotting;

namespace IstPlatform.Reports.Sections;

/// <summary>The fit to shares by age or length: over all years, and as bubbles of residuals.</summary>
internal static class CompositionFigures
{
    /// <summary>Larger residuals are drawn at this size, so that they do not hide their neighbours.</summary>
    private const double LargestResidual = 6;
    private const double SmallestResidual = 0.05;
    private const int MostBins = 32;

    public static IEnumerable<Figure> All(ReportData data, V1.Trial trial, FitSummary fits)
    {
        foreach (var declared in data.Presentation.Compositions)
        {
            var all = data.Display(trial).Compositions.Where(each => each.Trajectory == declared.Trajectory)
                .Select(each => (Observed: each, Fitted: fits.Find(each.Trajectory, each.Scope)?.Median ?? []))
                .Where(each => each.Fitted.Length > 0 && each.Fitted.Length == each.Observed.Shares.Length).ToList();
            if (all.Count == 0)
            {
                continue;
            }

            yield return new Figure($"fit-{declared.Trajectory}", $"{declared.Title}: all years",
                "Years are weighted by their sample sizes.",
                [new("Observed", Shade: Colour.Rule.Faded(0.6f)), new(fits.Count > 1 ? "Fitted, median" : "Fitted", Style.Fitted.Solid)],
                [[.. all.Select(each => Pooled(declared, each.Observed, each.Fitted))]]);
            yield return new Figure($"residuals-{declared.Trajectory}", $"{declared.Title}: Pearson residuals",
                $"A bubble's area grows with its residual, up to {LargestResidual}.",
                [new("+2: more observed than fitted", Mark: Bubble(2)), new("−2: fewer", Mark: Bubble(-2))],
                [[.. all.Select(each => Bubbles(declared, each.Observed, each.Fitted))]])
            { Columns = 2 };
        }
    }

    /// <summary><c>(observed - fitted) / sqrt(fitted (1 - fitted) / n)</c></summary>
    internal static double Pearson(double observed, double fitted, double sampleSize) =>
        (observed - fitted) / Math.Sqrt(fitted * (1 - fitted) / sampleSize);

    private static Plot Pooled(CompositionPlot declared, Composition observed, double[] fitted)
    {
        var bins = observed.Bins;
        var half = 0.45 * bins.Zip(bins.Skip(1), (one, next) => next - one).DefaultIfEmpty(1).Min();
        return new Plot(observed.Scope, new Axis(declared.Axis), Axis.FromZero("Share of the sample"))
            .Boxes([.. Mean(observed.Shares).Select((share, bin) => (bins[bin] - half, 0.0, bins[bin] + half, share))],
            Colour.Rule.Faded(0.6f))
            .Line(bins, Mean(fitted), Style.Fitted.Solid);

        double[] Mean(double[] shares) =>
        [
            .. bins.Select((_, bin) =>
                observed.SampleSizes.Select((size, year) => size * shares[(year * bins.Length) + bin]).Sum() / observed.SampleSizes.Sum()),
        ];
    }

    /// <summary>Narrow bins are pooled, so that their bubbles do not overlap.</summary>
    private static Plot Bubbles(CompositionPlot declared, Composition observed, double[] fitted)
    {
        var width = (observed.Bins.Length + MostBins - 1) / MostBins;
        var years = Axis.Time().Holding(observed.Years.Min() - 1, observed.Years.Max() + 1);
        var title = width > 1 ? $"{observed.Scope}, bins pooled by {width}" : observed.Scope;
        var plot = new Plot(title, years, new Axis(declared.Axis).Holding(observed.Bins));
        foreach (var (row, year) in observed.Years.Index())
        {
            foreach (var bins in Enumerable.Range(0, observed.Bins.Length).Chunk(width))
            {
                var first = row * observed.Bins.Length;
                var (seen, expected) = (bins.Sum(bin => observed.Shares[first + bin]), bins.Sum(bin => fitted[first + bin]));
                var residual = Pearson(seen, expected, observed.SampleSizes[row]);
                if (Math.Abs(residual) >= SmallestResidual)
                {
                    plot.Point(year, bins.Average(bin => observed.Bins[bin]), Bubble(residual));
                }
            }
        }

        return plot;
    }

    private static Mark Bubble(double residual) => new(
        default, residual > 0 ? Symbol.Circle : Symbol.Ring, residual > 0 ? Style.Fitted.Colour.Faded(0.8f) : Colour.Muted,
        (float)(2.4 * Math.Sqrt(Math.Min(Math.Abs(residual), LargestResidual))));
}
