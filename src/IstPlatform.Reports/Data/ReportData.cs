using System.Text.RegularExpressions;
using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Files;
using IstPlatform.Reports.Plotting;
using IstPlatform.Studies;

namespace IstPlatform.Reports.Data;

/// <summary>One edition's results and what its model declares, indexed for tables and plots.</summary>
public sealed partial class ReportData
{
    private readonly Dictionary<(string Trial, string Variant), V1.RunResults> runs;
    private readonly ILookup<(string Trial, string Variant, string Statistic), V1.Result> results;
    private readonly Dictionary<(string Trial, string Variant), V1.Verdict> verdicts;
    private readonly Dictionary<string, V1.Quantity> quantities;
    private readonly IReadOnlyDictionary<string, TrialLayout> declared;
    private readonly Dictionary<string, Style> styles;
    private readonly Dictionary<string, string> slugs;

    /// <param name="layout">Null where this release cannot read the revision's files. The model's own plots are then missing.</param>
    public ReportData(V1.ListResultsResponse listed, V1.VerdictTable verdictTable, ReportLayout? layout)
    {
        (Listed, Verdicts, Layout) = (listed, verdictTable, layout);
        runs = listed.Runs.ToDictionary(run => (run.Trial, run.Variant));
        results = listed.Runs.SelectMany(run => run.Results, (run, result) => (run, result))
            .ToLookup(each => (each.run.Trial, each.run.Variant, each.result.Statistic), each => each.result);
        verdicts = verdictTable.Verdicts.ToDictionary(verdict => (verdict.Trial, verdict.Variant));
        quantities = listed.Quantities.DistinctBy(quantity => quantity.Name).ToDictionary(quantity => quantity.Name);
        declared = layout?.Trials ?? new Dictionary<string, TrialLayout>();
        Variants = [.. listed.Variants.Select(variant => variant.Name).Intersect(listed.Runs.Select(run => run.Variant))];
        Trials = [.. listed.Trials.Where(trial => trial.Fits > 0 || VariantsOf(trial).Count > 0)];
        Statistics = [.. listed.Quantities.Select(each => each.Name).Union(Measured()).Intersect(Measured()).Select(Quantity)];
        Baseline = declared.Values.Select(trial => trial.Display.Baseline).FirstOrDefault(name => name is not null);
        styles = listed.Variants.Where(variant => variant.Name != Baseline).Index()
            .ToDictionary(each => each.Item.Name, each => Style.Numbered(each.Index));
        slugs = FileNames.Distinct(listed.Trials.Select(trial => trial.Name));

        IEnumerable<string> Measured() => results.Select(group => group.Key.Statistic);
    }

    public V1.ListResultsResponse Listed { get; }

    public V1.VerdictTable Verdicts { get; }

    public ReportLayout? Layout { get; }

    public V1.Edition Edition => Listed.Edition;

    public Presentation Presentation => field ??= Layout?.Presentation ?? new Presentation();

    /// <summary>Those that have results, like <see cref="Variants"/> and <see cref="Statistics"/>, in the study's order.</summary>
    public IReadOnlyList<V1.Trial> Trials { get; }

    public IReadOnlyList<string> Variants { get; }

    public IReadOnlyList<V1.Quantity> Statistics { get; }

    public string? Baseline { get; }

    /// <summary>The statistics that the study defines.</summary>
    public IEnumerable<V1.Quantity> Defined => Statistics.Where(each => each.Definition.Length > 0);

    public FurtherColumns Further => field ??= new(Listed.Runs.SelectMany(run => run.Results));

    /// <summary>The variants without the baseline, whose zero catch would squeeze every scale; all, where there is no other.</summary>
    public IReadOnlyList<string> Contenders => Variants.Count > 1 ? [.. Variants.Where(variant => variant != Baseline)] : Variants;

    /// <summary>The trials that have been projected, without the reference sets.</summary>
    public IReadOnlyList<V1.Trial> Projected =>
        field ??= [.. Trials.Where(trial => trial.Members.Count == 0 && VariantsOf(trial).Count > 0)];

    /// <summary>The trials over which a variant is summed up: where there are verdicts, those that count in the advice.</summary>
    public IReadOnlyList<V1.Trial> Counted => field ??=
        [.. Projected.Where(trial => Verdicts.Verdicts.Count == 0 || trial is { Weight: not V1.Weight.Low, OnRequest: false })];

    /// <summary>The statistic that stands beside a verdict.</summary>
    public V1.Quantity? Catch => Statistics.Where(each => each.Role == V1.QuantityRole.Catch).MaxBy(each => each.Headline);

    public V1.RunResults? Run(V1.Trial trial, string variant) => runs.GetValueOrDefault((trial.Name, variant));

    public List<string> VariantsOf(V1.Trial trial) => [.. Variants.Where(variant => Run(trial, variant) is not null)];

    public List<V1.RunResults> RunsOf(V1.Trial trial) => [.. Variants.Select(variant => Run(trial, variant)).OfType<V1.RunResults>()];

    public V1.Verdict? Verdict(V1.Trial trial, string variant) => verdicts.GetValueOrDefault((trial.Name, variant));

    public List<V1.Verdict> TestedVerdicts(V1.Trial trial) =>
        [.. Variants.Select(variant => Verdict(trial, variant)).OfType<V1.Verdict>().Where(verdict => verdict.Tests.Count > 0)];

    public IEnumerable<V1.Result> Results(V1.Trial trial, string variant, string statistic) => results[(trial.Name, variant, statistic)];

    public V1.Result? Result(V1.Trial trial, string variant, string statistic, string scope) =>
        Results(trial, variant, statistic).FirstOrDefault(result => result.Scope == scope);

    /// <summary>The one result that stands for a run: that of the scope asked for, of the total, or of the worst scope.</summary>
    public V1.Result? Pick(V1.Trial trial, string variant, StatisticPoint point)
    {
        var named = Result(trial, variant, point.Statistic, point.Scope ?? Measure.Total);
        var sign = Quantity(point.Statistic).LessIsBetter() ? -1 : 1;
        return named is not null || point.Scope is not null
            ? named
            : Results(trial, variant, point.Statistic).MinBy(result => sign * result.At(point.Point));
    }

    /// <summary>Such as "Final depletion, 5%, worst stock".</summary>
    public string Describe(StatisticPoint point)
    {
        var quantity = Quantity(point.Statistic);
        var scopes = ScopesOf(point.Statistic, Trials);
        var which = quantity.Role == V1.QuantityRole.Other ? "lowest" : "worst";
        var scope = point.Scope ?? (scopes.Count > 1 && !scopes.Contains(Measure.Total) ? $"{which} {quantity.ScopeKind}".Trim() : null);
        string?[] parts = [quantity.Label, quantity.IsProbability(point.Point) ? null : Wording.Name(point.Point), scope];
        return string.Join(", ", parts.OfType<string>());
    }

    public V1.Quantity Quantity(string name) =>
        quantities.GetValueOrDefault(name)
            ?? new V1.Quantity { Name = name, Label = Wording.Capital(name.Replace('_', ' ')), Decimals = 3 };

    public TrialDisplay Display(V1.Trial trial) => declared.GetValueOrDefault(trial.Name)?.Display ?? new TrialDisplay();

    public IReadOnlyList<FactorLevel> Levels(V1.Trial trial) => declared.GetValueOrDefault(trial.Name)?.Place.Levels ?? [];

    /// <summary>The name of the grid that a trial comes from, as it is written; or its own.</summary>
    public string Grid(V1.Trial trial) => declared.GetValueOrDefault(trial.Name)?.Place.Grid ?? trial.Name;

    /// <summary>By the variant's place in the study, whichever others have been run.</summary>
    public Style StyleOf(string variant) => styles.GetValueOrDefault(variant) ?? Style.Baseline;

    /// <summary>The trial's name as part of a path or an address.</summary>
    public string Slug(string trial) => slugs[trial];

    public List<string> ScopesOf(string statistic, IReadOnlyList<V1.Trial> trials) => InOrder(
        statistic, trials,
        trials.SelectMany(trial => Variants.SelectMany(variant => Results(trial, variant, statistic))).Select(each => each.Scope));

    /// <summary>The total, then the study's order, then by name with numbers in their own order.</summary>
    public List<string> InOrder(string quantity, IReadOnlyList<V1.Trial> trials, IEnumerable<string> scopes)
    {
        var kind = Quantity(quantity).ScopeKind;
        var listed = trials.SelectMany(trial => Display(trial).Scopes).Where(order => order.Kind == kind).SelectMany(order => order.Names);
        var found = scopes.Distinct().ToList();
        var byName = found.OrderBy(scope => scope is [>= '0' and <= '9', ..])
            .ThenBy(scope => Digits().Replace(scope, number => number.Value.PadLeft(10, '0')), StringComparer.Ordinal);
        return [.. listed.Prepend(Measure.Total).Intersect(found).Union(byName)];
    }

    /// <summary>Such as "Stock 1".</summary>
    public string ScopeName(string quantity, string scope) =>
        scope == Measure.Total ? "Total" : Wording.Capital(Quantity(quantity).ScopeKind + " ").TrimStart() + scope;

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
