using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Results;

/// <summary>
/// The short table of a model's headline quantities, laid out as the field publishes it. Conservation is judged on the lower tail, so
/// the state of the stocks shows the 5% point and the median, on a line for each. Catches show the median, in a column for each scope.
/// </summary>
internal sealed class HeadlineView
{
    private const string Total = Modelling.Results.Measure.Total;

    private readonly IReadOnlyList<RunResults> runs;
    private readonly List<(Quantity Quantity, string Scope)> medians;
    private readonly List<Quantity> tails;

    private HeadlineView(ListResultsResponse results, int mostRuns)
    {
        runs = [.. results.Runs.Take(mostRuns)];
        var scopes = runs.SelectMany(run => run.Results).ToLookup(result => result.Statistic, result => result.Scope);
        var headline = results.Quantities.Where(quantity => quantity.Headline && scopes.Contains(quantity.Name)).ToList();
        var stockKinds = headline.Where(quantity => quantity.Role == QuantityRole.Conservation).Select(quantity => quantity.ScopeKind);
        tails = [.. headline.Where(each => !each.Tally)
            .Where(each => each.Role is QuantityRole.Conservation or QuantityRole.Other && stockKinds.Contains(each.ScopeKind))];
        if (tails.Count == 0 && !headline.Exists(quantity => scopes[quantity.Name].Contains(Total)))
        {
            tails = headline.FindAll(each => each is not { Tally: true, Definition.Length: > 0 });
        }

        medians = [.. headline.Except(tails).SelectMany(Shown, (quantity, scope) => (quantity, scope))];

        // The total of one area is that area. A run that lacks the source of a study's statistic has a total alone, with no value.
        IEnumerable<string> Shown(Quantity quantity) =>
            scopes[quantity.Name].Distinct().OrderBy(scope => scope != Total).ToList() is var ordered && ordered is [Total, var area]
                ? [runs.Any(run => run.Results.Count(result => result.Statistic == quantity.Name) > 1) ? Total : area]
                : ordered;
    }

    public static void Print(Printer output, ListResultsResponse results, int mostRuns = int.MaxValue)
    {
        var view = new HeadlineView(results, mostRuns);
        if (view.medians.Count + view.tails.Count == 0)
        {
            return;
        }

        var whole = view.Build(view.medians, view.tails);
        TextTable[] tables = whole.Fits(Terminal.Width) || view.medians.Count == 0 || view.tails.Count == 0
            ? [whole]
            : [view.Build(view.medians, []), view.Build([], view.tails)];
        foreach (var table in tables)
        {
            output.Gap();
            output.Table(table);
        }
    }

    private TextTable Build(List<(Quantity Quantity, string Scope)> across, List<Quantity> down)
    {
        var scopesOf = runs.Select(run => (Run: run, Scopes: ScopesOf(run, down))).ToList();
        var showScope = scopesOf.SelectMany(each => each.Scopes).Distinct().Count() > 1;
        var onlyTotals = across.TrueForAll(each => each.Scope == Total);
        Column[] scopeColumn = showScope ? [Column.Text(Words.Capital(down[0].ScopeKind))] : [];
        var table = new TextTable(
            across.Count == 0 ? 2 + scopeColumn.Length : 2,
            [
                Column.Text("Trial"),
                Column.Text("Variant"),
                .. across.Select(each => (Label: Words.Capital(each.Quantity.Label), Point: PointOf(each.Quantity), each.Scope))
                    .Select(each =>
                        onlyTotals ? Column.Number(each.Point, each.Label) : Column.Number(each.Scope, $"{each.Label}, {each.Point}")),
                .. scopeColumn,
                .. down.Select(quantity => Words.Capital(quantity.Label))
                    .SelectMany(label => new[] { Column.Number("5%", label), Column.Number("median", label) }),
            ]);
        foreach (var trial in scopesOf.GroupBy(each => each.Run.Trial))
        {
            if (runs.DistinctBy(run => run.Variant).Count() > 1)
            {
                table.AddGap();
            }

            foreach (var (run, scopes) in trial)
            {
                foreach (var (line, scope) in scopes.DefaultIfEmpty("").Index())
                {
                    table.Add(
                    [
                        run.Trial,
                        run.Variant,
                        .. across.Select(each => line > 0 ? "" : Middle(run, each.Quantity, each.Scope)),
                        .. scopeColumn.Select(_ => scope),
                        .. down.SelectMany(quantity => new[]
                        {
                            Cell(run, quantity, scope, result => result.P05.Value), Middle(run, quantity, scope),
                        }),
                    ]);
                }
            }
        }

        return table;
    }

    private static List<string> ScopesOf(RunResults run, List<Quantity> quantities) =>
        [.. run.Results.Where(result => quantities.Any(each => each.Name == result.Statistic)).Select(result => result.Scope).Distinct()];

    private static string PointOf(Quantity quantity) =>
        !quantity.Tally ? "median" : quantity.Definition.Length > 0 ? "probability" : "share";

    private static string Middle(RunResults run, Quantity quantity, string scope) =>
        Cell(run, quantity, scope, result => quantity.Tally ? result.Mean : result.Median.Value);

    private static string Cell(RunResults run, Quantity quantity, string scope, Func<Result, double> point) =>
        run.Results.FirstOrDefault(result => result.Statistic == quantity.Name && result.Scope == scope) is { } found
            ? Words.Fixed(point(found), quantity.Decimals)
            : run.Results.Count == 0 ? Words.Missing : "";
}
