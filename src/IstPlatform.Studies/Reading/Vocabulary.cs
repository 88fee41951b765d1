using IstPlatform.Modelling;
using IstPlatform.Modelling.Results;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Statistics;

namespace IstPlatform.Studies.Reading;

/// <summary>The statistics, series, scopes and years that a study's trials have. Each method adds a fault for one that none has.</summary>
internal sealed record Vocabulary(IReadOnlyList<Quantity> Quantities, IReadOnlyList<Trial> Trials)
{
    /// <summary>The study's own; null where it has none.</summary>
    public DefinedStatistics? Defined { get; init; }

    /// <summary>Empty unless every trial's model tells.</summary>
    private List<SeriesOutline> Outlines => field ??=
        Trials.SelectMany(trial => trial.Runs.Take(1), (_, run) => run.Summary.Run.OutlineOfSeries()).ToList() is var all
            && !all.Contains(null)
            ? [.. all.OfType<SeriesOutline>()]
            : [];

    private List<string> SeriesNames => field ??= [.. Outlines.SelectMany(outline => outline.Names).Distinct()];

    public Quantity? Find(string name) => Quantities.FirstOrDefault(quantity => quantity.Name == name);

    public Quantity? Series(Setting name) => Find(name.OneOf(
        "series", Outlines.Count > 0 ? SeriesNames : [.. Quantities.Where(each => each.Definition is null).Select(each => each.Name)])
            ?? "");

    public Quantity? Statistic(Setting name) =>
        name.Check(!SeriesNames.Contains(name.Text()), () => $"{name.Text()} is a series; define a statistic from it under `statistics`")
            ? Find(name.OneOf("statistic", [.. Quantities.Select(each => each.Name).Except(SeriesNames)]) ?? "")
            : null;

    /// <summary>Passes where the model lists no scopes of that quantity's kind.</summary>
    public void CheckScope(Setting scope, Quantity? quantity)
    {
        var known = Trials.SelectMany(trial => trial.Display.Scopes).Where(order => order.Kind == quantity?.ScopeKind)
            .SelectMany(order => order.Names).Distinct().ToList();
        var only = Defined?.OnlyScopeOf(quantity?.Name ?? "");
        _ = scope.IsSet && (only is not null
            ? scope.Check(scope.Text() == only, () => $"{quantity!.Name} has only the scope '{only}'")
            : known.Count > 0 && scope.IsKnown("scope", scope.Text(), [Measure.Total, .. known]));
    }

    public void CheckYear(Setting year)
    {
        if (year.IsSet && Outlines.Count > 0)
        {
            var (first, last) = (Outlines.Min(outline => outline.FirstYear), Outlines.Max(outline => outline.LastYear));
            year.Check(year.Whole() >= first && year.Whole() <= last, () => $"the trials run only from {first} to {last}");
        }
    }
}
