using IstPlatform.Modelling.Presenting;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Documents;
using IstPlatform.Reports.Drawing;
using IstPlatform.Reports.Plotting;

namespace IstPlatform.Reports.Sections;

/// <summary>The fitted parameters of one trial, against their priors where they have any.</summary>
internal static class ParameterFigures
{
    private const int MostShown = 48;

    private static readonly Pen Prior = new(Colour.Ink, 1.2f);

    public static IEnumerable<Block> All(ReportData data, V1.Trial trial, FitSummary fits)
    {
        if (fits.Estimates.Where(each => each.OnBound > 0).Select(each => $"{each.Name} ({each.OnBound})").ToList() is [_, ..] bounded)
        {
            yield return new Alert("On a bound,", $"with the number of fits out of {fits.Count}: {Wording.Some(bounded, MostShown)}.");
        }

        var candidates = data.Presentation.Parameters is [_, ..] declared
            ? declared.Join(fits.Estimates, each => each.Name, each => each.Name, (shown, estimate) => (shown.Label, Estimate: estimate))
                .ToList()
            : [.. fits.Estimates.Select(each => (Label: each.Name, Estimate: each))];
        var varies = candidates.ToLookup(each => each.Estimate.Values.Distinct().Skip(1).Any());
        var priors = data.Display(trial).Priors;
        if (varies[true].Take(MostShown).ToList() is [_, ..] shown)
        {
            var caption = $"Over {Wording.Count(fits.Count, "fit")}."
                + (shown.Count < fits.Estimates.Length ? " parameters.csv has the rest." : "");
            Plot[] panels = [.. shown.Select(each =>
                Panel(each.Label, each.Estimate, Array.Find(priors, prior => prior.Parameter == each.Estimate.Name)))];
            Key[] legend = priors.Length > 0 ? [new("Fitted", Shade: Histogram.Bars), new("Prior, on the same scale", Prior)] : [];
            yield return new Figure("parameters", "Parameters and derived quantities", caption, legend,
                [panels])
            { Columns = shown.Count == 5 ? 5 : 4 };
        }

        if (varies[false].Take(MostShown).ToList() is [_, ..] constant)
        {
            yield return new Table("Parameters", fits.Count > 1 ? "The same in every fit" : "Parameters and derived quantities",
                Table.Headed("Name", "Value"), [.. constant.Select(each => new[] { each.Label, Cell.Of(each.Estimate.Values[0]) })]);
        }
    }

    private static Plot Panel(string label, Estimate estimate, PriorCurve? prior)
    {
        var histogram = Histogram.Of(estimate.Values);
        var plot = histogram.ToPlot(label, estimate.OnBound > 0 ? $"Value ({estimate.OnBound} on a bound)" : "Value");
        var perDensity = histogram.Counts.Sum() * histogram.Width;
        return prior is null ? plot : plot.Line(prior.Values, Array.ConvertAll(prior.Densities, density => density * perDensity), Prior);
    }
}
