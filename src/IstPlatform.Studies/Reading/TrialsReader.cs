using IstPlatform.Modelling;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Studies.Tables;

namespace IstPlatform.Studies.Reading;

/// <summary>Lays each trial's options and settings over the study's, and has the model resolve the result.</summary>
internal sealed class TrialsReader(Model? model, IReadOnlyList<(string Name, Setting Settings)> variants, StudyContext context)
{
    private readonly HashSet<string> names = [];
    private readonly HashSet<string?> usedOptions = [];

    /// <summary>The grid of each trial that is left out if another computes the same.</summary>
    private readonly Dictionary<string, string> onlyIfDistinct = [];

    public List<Trial> Trials { get; } = [];

    public List<SkippedTrial> Skipped { get; } = [];

    /// <summary>By name, in ordinal order, so that nothing that is drawn from them depends on their order in the study.</summary>
    public SortedDictionary<string, ResolvedTrial> Resolved { get; } = new(StringComparer.Ordinal);

    /// <summary>Every trial, with its entry under <c>trials</c>. Null where there are too many.</summary>
    public static List<(GridCell Cell, Setting Place)>? Expand(Setting root)
    {
        var (options, cells) = (OptionsOf(root), new List<(GridCell Cell, Setting Place)>());
        foreach (var (name, entry) in root["trials"].Entries())
        {
            cells.AddRange(Grid.OfTrials(options).Expand(name, entry).Select(cell => (cell, entry)));
            if (!entry.Check(cells.Count <= Grid.MostCells, () => $"a study may have at most {Grid.MostCells} trials"))
            {
                return null;
            }
        }

        return cells;
    }

    public static StudySize SizeOf(List<(GridCell Cell, Setting Place)> cells, int variants, int replicates) =>
        new(cells.Count(each => each.Cell.Entry.Skipped is null), variants, replicates)
        {
            OnRequest = cells.Count(each => each.Cell.Entry is { Skipped: null, OnRequest: true }),
        };

    public void Read(Setting root)
    {
        var common = root["settings"].Layer();
        root["trials"].Check(root["trials"].Entries().Any(), () => "a study needs at least one trial");
        if (Expand(root) is not { } cells)
        {
            return;
        }

        var size = SizeOf(cells, variants.Count, context.Replicates);
        if (!root["variants"].Check(size.Runs <= StudySize.MostRuns, () => FormattableString.Invariant(
            $"{size.Trials:N0} trials by {size.Variants:N0} variants are more than the {StudySize.MostRuns:N0} runs allowed")))
        {
            return;
        }

        context.TrialSettings = cells.Select(each => each.Cell).Where(cell => !cell.Entry.Options.Contains(null))
            .DistinctBy(cell => cell.Name).ToDictionary(cell => cell.Name, cell => cell.Entry.Layers.Aggregate((Node)common, Node.Merge));
        cells.ForEach(each => Add(each.Cell, each.Place, root["settings"]));
        context.Trial = null;
        root["trials"].Check(Skipped.Count == 0 || Skipped.Count < cells.Count, () => "every trial is skipped");
        var unused = OptionsOf(root).Where(option => Resolved.Count > 0 && !usedOptions.Contains(option.Key));
        CheckUnused(unused.Select(option => option.Value), root["settings"]);
        context.SkipsTrials = Skipped.Count > 0;
        if (context.Faults.Added == 0)
        {
            context.LastChecks.ForEach(check => check());
            LeaveOutRepeats();
        }
    }

    private static Dictionary<string, MapNode> OptionsOf(Setting root) =>
        root["options"].Entries().ToDictionary(entry => entry.Key, entry => entry.Value.Layer());

    private void Add(GridCell cell, Setting place, Setting common)
    {
        var entry = cell.Entry;
        Names.Check(place, cell.Name, isListed: true);
        place.Check(names.Add(cell.Name), () => $"two trials are named '{cell.Name}'");
        usedOptions.UnionWith(entry.Options);
        if ((entry.Skipped ?? entry.Needs.Select(Unmet).ToList().Find(unmet => unmet is not null)) is { } reason)
        {
            Skipped.Add(new SkippedTrial(cell.Name, entry.Description, reason));
        }
        else if (model is not null && context.TrialSettings.TryGetValue(cell.Name, out var merged))
        {
            (context.Trial, context.IsOnRequest, context.Hindrance) = (cell.Name, entry.OnRequest ?? false, null);
            var resolved = Resolve(common.With(merged, "", place.Line), variants, context);
            var runs = context is { DefinedStatistics: null, Percents: null } ? resolved.Runs
                : [.. resolved.Runs.Select(run => run with { Summary = context.Summarise(run.Summary.Run, run.Summary.Replicates) })];
            var weight = entry.Weight ?? TrialWeight.Medium;
            var trial = new Trial(cell.Name, entry.Description, weight, resolved.Replicates, runs, [.. context.Sources.Distinct()])
            {
                Entry = place.Path["trials.".Length..],
                Display = resolved.Display,
                DefaultBounds = [.. context.DefaultBounds],
                StatedBounds = [.. context.StatedBounds],
                OnRequest = entry.OnRequest ?? false,
                Hindrance = context.Hindrance,
                LikelihoodBasis = resolved.LikelihoodBasis,
                Levels = cell.Levels,
            };
            Resolved[cell.Name] = resolved;
            Trials.Add(trial);
            if (cell.OnlyIfDistinct)
            {
                onlyIfDistinct[cell.Name] = place.Path;
            }
        }
    }

    /// <summary>The reason to skip a trial, if a table lacks the rows that it needs.</summary>
    private string? Unmet(Setting need)
    {
        var (table, reason) = (Table.Open(need["table"], context), need["reason"].Text().Trim());
        need.CheckKeys();
        return table?.Unchecked().Any() == true ? null : reason;
    }

    /// <summary>
    /// Leaves out each cell of a <c>distinct</c> grid that has the computations of another trial which is run whenever it would be.
    /// Other trials come first, then the grids by name, and within a grid the cells in their order.
    /// </summary>
    private void LeaveOutRepeats()
    {
        var onRequestByWork = new Dictionary<string, bool>();
        var repeats = new HashSet<string>();
        foreach (var trial in Trials.Where(_ => onlyIfDistinct.Count > 0)
            .OrderBy(trial => onlyIfDistinct.GetValueOrDefault(trial.Name, ""), StringComparer.Ordinal))
        {
            var work = string.Join(' ', trial.Runs.Select(run => run.Summary.Key).Prepend(trial.Replicates.Key));
            var isKnown = onRequestByWork.TryGetValue(work, out var onRequest);
            if (isKnown && (!onRequest || trial.OnRequest) && onlyIfDistinct.ContainsKey(trial.Name))
            {
                repeats.Add(trial.Name);
            }

            onRequestByWork[work] = trial.OnRequest && (!isKnown || onRequest);
        }

        Trials.RemoveAll(trial => repeats.Contains(trial.Name));
    }

    /// <summary>An option that no trial uses cannot be wrong in its values, which depend on a trial, but its keys can be.</summary>
    private void CheckUnused(IEnumerable<MapNode> options, Setting common)
    {
        var aside = SheetCache.Aside(context);
        (aside.TrialSettings, aside.UsedParameters) = (context.TrialSettings, context.UsedParameters);
        foreach (var option in options)
        {
            var merged = Node.Merge(context.TrialSettings[Resolved.Keys.First()], option);
            Resolve(new Setting(merged, "", 0, aside.Faults, common.Declaration) { Parent = common.Parent }, [], aside);
        }

        context.Faults.AddUnknownOf(aside.Faults);
    }

    private ResolvedTrial Resolve(Setting settings, IReadOnlyList<(string Name, Setting Settings)> chosen, StudyContext within)
    {
        within.Sources.Clear();
        within.DefaultBounds.Clear();
        within.StatedBounds.Clear();
        var resolved = model!.ReadTrial(settings, chosen, within);
        settings.CheckKeys();
        foreach (var (_, variant) in chosen)
        {
            variant.CheckKeys();
        }

        return resolved;
    }
}
