namespace IstPlatform.Reports.Plotting;

/// <summary>A plain plot of some curves, for commands that have no review.</summary>
public static class LinePlot
{
    /// <param name="marks">Vertical lines, which the legend names.</param>
    public static Figure Of(
        string title, string xLabel, string yLabel,
        IReadOnlyList<(string Name, double[] X, double[] Y)> lines, IReadOnlyList<(string Label, double X)> marks)
    {
        var plot = new Plot("", new Axis(xLabel), Axis.FromZero(yLabel));
        var legend = new List<Key>();
        foreach (var (name, xs, ys) in lines)
        {
            legend.Add(new Key(name, Style.Numbered(legend.Count).Pen));
            plot.Line(xs, ys, legend[^1].Line!);
        }

        foreach (var (label, x) in marks)
        {
            legend.Add(new Key(label, Style.Numbered(legend.Count).Pen));
            plot.Vertical(x, legend[^1].Line!);
        }

        return new Figure("plot", title, "", legend, [[plot]]);
    }
}
