using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Drawing;
using IstPlatform.Reports.Plotting;

namespace IstPlatform.Reports.Sections;

/// <summary>How well each part of the objective is fitted. A few data get histograms; many are set out by year, or in rows.</summary>
internal sealed class ResidualFigures(FitPart part, FitSummary fits)
{
    private const int MostHistograms = 12;
    private const int FewestYears = 4;
    private const int MostRows = 28;

    private static readonly Mark Dot = Style.Fitted.Mark with { Radius = 2.5f };

    private string ValueLabel => part.Unit.Length > 0 ? part.Unit : "value";

    private string AxisLabel => part.Unit.Length > 0 ? $"{part.Label} ({part.Unit})" : part.Label;

    private string ResidualLabel => part.Errors ? $"Target less fitted ({ValueLabel})" : "Standardised residual";

    public static IEnumerable<Figure> All(ReportData data, FitSummary fits) => fits.Data.GroupBy(datum => datum.Part).SelectMany(group =>
    {
        var part = Array.Find(data.Presentation.FitParts, each => each.Name == group.Key)
            ?? new(group.Key, data.Quantity(group.Key).Label, data.Quantity(group.Key).Unit);
        var scopes = data.InOrder(group.Key, data.Trials, group.Select(datum => datum.Scope));
        return new ResidualFigures(part, fits).Draw([.. group.OrderBy(datum => scopes.IndexOf(datum.Scope))]);
    });

    private IEnumerable<Figure> Draw(List<Datum> data)
    {
        if (data.Count <= MostHistograms && fits.Count > 1)
        {
            return Histograms(data);
        }

        var series = data.Where(datum => datum.Year is not null).GroupBy(datum => datum.Scope).Where(scope => scope.Count() >= FewestYears)
            .ToList();
        var rest = data.Except(series.SelectMany(scope => scope), ReferenceEqualityComparer.Instance).Cast<Datum>().ToList();
        Key[] legend =
        [
            new("Observed", Mark: FitFigures.Observed),
            new(fits.Count > 1 ? $"Fitted: median, and 5% to 95% over {fits.Count} fits" : "Fitted", Style.Fitted.Thin, Dot),
        ];
        var meanSquare = data.SelectMany(datum => datum.Fits).Select(each => each.Standardised * each.Standardised).Where(double.IsFinite)
            .DefaultIfEmpty(double.NaN).Average();
        var caption = $"The mean square of the standardised residuals is {Wording.Number(meanSquare, 2)}.";
        Figure[] figures =
        [
            new($"residuals-{part.Name}-by-year", $"{part.Label}: fit and residuals by year", caption, legend,
                [[.. series.SelectMany(ByYear)]])
            {
                Columns = series.Count > 1 ? 4 : 2,
            },
            new($"residuals-{part.Name}", $"{part.Label}: fit and residuals", caption, legend, [.. rest.Chunk(MostRows).Select(InRows)]),
        ];
        return figures.Where(figure => figure.Rows.Any(row => row.Length > 0));
    }

    private Figure[] Histograms(List<Datum> data)
    {
        var varied = data.FindAll(datum => Array.Exists(datum.Fits, each => each.Target != datum.Fits[0].Target));
        Plot[] targets = [.. varied.Select(TargetHistogram)];
        Plot[] residuals = [.. data.Select(ResidualHistogram)];
        var columns = data.Count switch { 5 or 10 => 5, 3 or 6 or 9 => 3, _ => 4 };
        var ofTargets = new Figure($"targets-{part.Name}", $"{part.Label}: targets",
            "Each fit has its own targets, drawn around the real data."
                + (varied.Count < data.Count ? " Those that never vary are not shown." : ""),
            [new("Real value", Mark: new Mark(default, Symbol.Wedge, Colour.Ink))], [targets])
        { Columns = columns };
        var ofResiduals = new Figure($"residuals-{part.Name}", $"{part.Label}: {(part.Errors ? "errors" : "residuals")}",
            part.Errors ? "" : "Target less fitted, in standard deviations.", [], [residuals])
        { Columns = columns };
        return (targets.Length, residuals.Length) switch
        {
            (0, _) => [ofResiduals],
            (_, <= 2) => [ofTargets with { Name = ofResiduals.Name, Title = $"{part.Label}: targets and residuals",
                Rows = [[.. targets, .. residuals]] }],
            _ => [ofTargets, ofResiduals],
        };
    }

    private Plot TargetHistogram(Datum datum) =>
        Histogram.Of(datum.Fits.Select(each => each.Target)).ToPlot(datum.Title, $"Target ({ValueLabel})").Arrow(datum.Actual, Colour.Ink);

    /// <summary>Its scale reaches to 1 either way, so that a close fit looks close.</summary>
    private Plot ResidualHistogram(Datum datum) =>
        Histogram.Of(datum.Fits.Select(Residual), -1, 1).ToPlot(datum.Title, ResidualLabel).Vertical(0, Style.Reference);

    private Plot[] ByYear(IGrouping<string, Datum> scope)
    {
        var years = Axis.Time().Holding(scope.Min(datum => datum.Year!.Value) - 1, scope.Max(datum => datum.Year!.Value) + 1);
        var values = new Plot(scope.Key, years, new Axis(AxisLabel));
        var residuals = new Plot($"{scope.Key}: residuals", years, new Axis(ResidualLabel).Holding(-1, 1)).Horizontal(0, Style.Reference);
        foreach (var datum in scope)
        {
            var year = datum.Year!.Value;
            values.Whisker(year, Spread.Of(datum.Fits.Select(each => each.Fitted)), Dot).Point(year, datum.Actual, FitFigures.Observed);
            residuals.Whisker(year, Spread.Of(datum.Fits.Select(Residual)), Dot);
        }

        return [values, residuals];
    }

    private Plot[] InRows(Datum[] data)
    {
        const float RowHeight = 16;
        var names = Array.ConvertAll(data, datum => datum.Title);
        var values = Plot.OfRows("Observed and fitted", new Axis(AxisLabel), names, RowHeight);
        var residuals = Plot.OfRows("Residuals", new Axis(ResidualLabel).Holding(-1, 1), names, RowHeight).Vertical(0, Style.Reference);
        foreach (var (row, datum) in data.Index())
        {
            var (fitted, residual) = (Spread.Of(datum.Fits.Select(each => each.Fitted)), Spread.Of(datum.Fits.Select(Residual)));
            values.Segment(fitted.P05, row, fitted.P95, row, Style.Fitted.Thin).Point(fitted.Median, row, Dot)
                .Point(datum.Actual, row, FitFigures.Observed);
            residuals.Segment(residual.P05, row, residual.P95, row, Style.Fitted.Thin).Point(residual.Median, row, Dot);
        }

        return [values, residuals];
    }

    private double Residual(Residual residual) => part.Errors ? residual.Target - residual.Fitted : residual.Standardised;
}
