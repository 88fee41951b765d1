using IstPlatform.Reports.Drawing;

namespace IstPlatform.Reports.Plotting;

/// <summary>Counts of values in bins of one round width.</summary>
internal sealed record Histogram(double Start, double Width, int[] Counts)
{
    public static Colour Bars { get; } = Style.Fitted.Colour.Faded(0.6f);

    /// <summary>Whole numbers in a short range get a bin each. Values that are not finite are left out.</summary>
    /// <param name="covered">Further values that the bins must reach.</param>
    public static Histogram Of(IEnumerable<double> values, params double[] covered)
    {
        double[] known = [.. values.Where(double.IsFinite)];
        if (known.Length == 0)
        {
            return new Histogram(0, 1, []);
        }

        var (least, most) = (known.Concat(covered).Min(), known.Concat(covered).Max());
        var spread = Math.Max(most - least, 1e-6 * Math.Max(Math.Abs(least), Math.Abs(most)));
        var width = spread > 0 ? Axis.RoundStep(spread / Math.Clamp(2 * Math.Sqrt(known.Length), 6, 30)) : 1;
        var start = Math.Floor(least / width) * width;
        if (width <= 1 && known.All(double.IsInteger))
        {
            (start, width) = (least - 0.5, 1);
        }

        var counts = new int[(int)((most - start) / width) + 1];
        foreach (var value in known)
        {
            counts[Math.Max(0, (int)((value - start) / width))]++;
        }

        return new Histogram(start, width, counts);
    }

    public Plot ToPlot(string title, string label)
    {
        const double Gap = 0.06;
        var bars = Counts.Index().Where(bin => bin.Item > 0)
            .Select(bin => (Start + ((bin.Index + Gap) * Width), 0.0, Start + ((bin.Index + 1 - Gap) * Width), (double)bin.Item));
        var values = new Axis(label).Holding(Start, Start + (Counts.Length * Width));
        return new Plot(title, values, new Axis("Fits") { Whole = true }).Boxes([.. bars], Bars);
    }
}
