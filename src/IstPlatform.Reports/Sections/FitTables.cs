using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Documents;

namespace IstPlatform.Reports.Sections;

/// <summary>Sets the objectives of trials side by side, in one table for each set of observations that they fit.</summary>
public static class FitTables
{
    private const int Decimals = 2;

    /// <summary>Empty where no fit has an objective, as in a model that fits no data.</summary>
    public static Section Of(V1.FitComparison comparison)
    {
        var groups = comparison.Trials.Any(trial => trial.DataSet.Length > 0 || trial.Parts.Any(part => part.Median != 0))
            ? comparison.Trials.GroupBy(trial => trial.DataSet).ToList()
            : [];
        return new Section(
            "fits", "Fits",
            [
                .. groups.Select((trials, index) => Objectives([.. trials], groups.Count > 1 ? $" {index + 1}" : "")),
                .. GoodnessTables.OfWeights(comparison),
            ]);
    }

    /// <summary>The same, and then every datum of every trial, which a page shows as plots.</summary>
    public static Section WithResiduals(V1.FitComparison comparison)
    {
        Cell[][] columns =
        [
            .. Table.Headed("Trial", "Part", "Scope", "Year", "Observed", "Fitted, median"),
            ["Residual", "5%"], ["Residual", "median"], ["Residual", "95%"],
        ];
        var rows = comparison.Trials.SelectMany(trial => trial.Data, (trial, datum) => new[]
        {
            Cell.OfTrial(trial.Trial), datum.Part, datum.Scope, datum.HasYear ? FormattableString.Invariant($"{datum.Year}") : "",
            Cell.Of(datum.Observed), Cell.Of(datum.MedianFitted), Cell.Of(datum.P05Residual, Decimals),
            Cell.Of(datum.MedianResidual, Decimals), Cell.Of(datum.P95Residual, Decimals),
        });
        var residuals = new Table("Residuals", "Observed and fitted values", columns, [.. rows])
        {
            Keys = 4,
            Note = "A residual is the replicate's resampled value less the fitted one, in standard deviations.",
        };
        return new Section("fits", "Fits", [Of(comparison), .. residuals.UnlessEmpty()]);
    }

    private static Table Objectives(List<V1.TrialFits> trials, string number)
    {
        var (parts, dataSet) = (trials.SelectMany(trial => trial.Parts, (_, part) => part.Name).Distinct().ToList(), trials[0].DataSet);
        var least = trials.Select(Total).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Min();
        var compares = dataSet.Length > 0 && trials.Count > 1;
        var restarts = trials.Exists(trial => trial.HasStartsDisagree);
        Cell[][] columns =
        [
            .. Table.Headed("Trial", "Fits", "Converged", "On a bound", "Free parameters"),
            .. restarts ? Table.Headed("Starts disagree") : [],
            .. compares ? Table.Headed("Above the least") : [],
            .. parts.Select(part => new Cell[] { "Median objective", part }),
        ];
        return new Table($"Fits{number}", dataSet.Length > 0 ? $"Fits to data set {dataSet}" : "Fits with no residuals", columns,
        [
            .. trials.Select(trial => (Cell[])
            [
                Cell.OfTrial(trial.Trial), Cell.Of(trial.Fits, 0),
                Cell.Of(trial.Converged, 0) with { Strong = trial.Converged < trial.Fits },
                Cell.Of(trial.OnBound, 0), trial.HasFreeParameters ? Cell.Of(trial.FreeParameters, 0) : Cell.Empty,
                .. restarts ? [trial.HasStartsDisagree ? Cell.Of(trial.StartsDisagree, 0) : Cell.Empty] : Array.Empty<Cell>(),
                .. compares ? [Cell.Of(Total(trial) - least, Decimals)] : Array.Empty<Cell>(),
                .. parts.Select(name => Part(trial, name) is { } part ? Cell.Of(part.Median, Decimals) : Cell.Empty),
            ]),
        ])
        {
            Note = "Medians are over the fits that converged and are projected, so the parts need not add up to the total."
                + (restarts ? " Where a fit's starts disagree, they ended in different minima, and the lowest is kept." : "")
                + (compares ? " These trials fit the same observations. Compare them only where they also weight those alike." : ""),
        };
    }

    private static V1.ObjectivePart? Part(V1.TrialFits trial, string name) => trial.Parts.FirstOrDefault(part => part.Name == name);

    private static double Total(V1.TrialFits trial) => Part(trial, Measure.Total)?.Median ?? double.NaN;
}
