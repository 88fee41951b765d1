using System.Text.RegularExpressions;
using IstPlatform.Modelling.Settings;

namespace IstPlatform.Studies.Reading;

/// <summary>One trial that an entry under <c>trials</c> stands for.</summary>
/// <param name="OnlyIfDistinct">Whether to leave it out if another trial computes the same.</param>
internal sealed record TrialCell(string Name, TrialEntry Entry, IReadOnlyList<FactorLevel> Levels, bool OnlyIfDistinct = false);

/// <summary>Expands an entry with <c>factors</c> to the product of their levels. The first factor changes slowest.</summary>
internal static partial class TrialGrid
{
    public const int MostTrials = 5000;

    private static readonly string[] GridKeys = ["factors", "exclude", "amend", "distinct"];

    public static List<TrialCell> Expand(string name, Setting setting, IReadOnlyDictionary<string, MapNode> options)
    {
        var keys = setting.With(setting.Layer());
        if (!keys["factors"].IsSet)
        {
            return [new TrialCell(name, TrialEntry.Read(setting, options), [])];
        }

        var factors = new OrderedDictionary<string, OrderedDictionary<string, TrialEntry>>(
            keys["factors"].Entries().Select(factor => KeyValuePair.Create(factor.Key, ReadLevels(factor.Value, options))));
        var excluded = keys["exclude"].Items().Select(item => ReadChoice(item, factors)).ToList();
        var amendments = keys["amend"].Items()
            .Select(item => (Applies: ReadChoice(item["where"], factors), Entry: TrialEntry.Read(item, options, "where"))).ToList();
        var start = new TrialCell(name, TrialEntry.Read(setting, options, GridKeys), [], keys["distinct"].Flag());
        foreach (Match placeholder in Placeholder().Matches(name))
        {
            setting.IsKnown("factor", placeholder.Groups[1].Value, factors.Keys);
        }

        var size = factors.Values.Aggregate(1.0, (product, levels) => product * levels.Count);
        if (!setting.Check(size <= MostTrials, () => $"its factors make more than {MostTrials} trials, the most that a study may have"))
        {
            return [];
        }

        List<TrialCell> cells = [start];
        foreach (var (factor, levels) in size == 0 ? [] : factors)
        {
            cells = [.. cells.SelectMany(cell => levels.Select(level => At(cell, new FactorLevel(factor, level.Key), level.Value)))];
        }

        cells.RemoveAll(cell => size == 0 || excluded.Any(excludes => excludes(cell)));
        keys["exclude"].Check(cells.Count > 0 || size == 0, () => "it leaves no trial in the grid");
        return [.. cells.Select(cell => cell with
        {
            Name = NameOf(cell),
            Entry = amendments.Where(each => each.Applies(cell)).Aggregate(cell.Entry, (entry, each) => entry.Then(each.Entry)),
        })];
    }

    private static TrialCell At(TrialCell cell, FactorLevel level, TrialEntry entry) =>
        cell with { Entry = cell.Entry.Then(entry), Levels = [.. cell.Levels, level] };

    /// <summary>Each <c>{factor}</c> becomes its level. The levels of the other factors follow, each after a hyphen.</summary>
    private static string NameOf(TrialCell cell)
    {
        var placed = Placeholder().Matches(cell.Name).Select(match => match.Groups[1].Value).ToList();
        var name = Placeholder().Replace(
            cell.Name, match => cell.Levels.FirstOrDefault(each => each.Factor == match.Groups[1].Value)?.Level ?? "");
        return name + string.Concat(cell.Levels.Where(each => !placed.Contains(each.Factor)).Select(each => $"-{each.Level}"));
    }

    /// <summary>A list of options, each a level of that name; or a map from each level to its options or its settings.</summary>
    private static OrderedDictionary<string, TrialEntry> ReadLevels(Setting factor, IReadOnlyDictionary<string, MapNode> options)
    {
        var levels = new OrderedDictionary<string, TrialEntry>();
        foreach (var (name, level) in factor.IsMap ? factor.Entries() : factor.Items().Select(item => (item.Text(), item)))
        {
            var entry = !factor.IsMap ? TrialEntry.Using(level.Node is ScalarNode ? [level] : [], options)
                : level.IsMap ? TrialEntry.Read(level, options)
                : TrialEntry.Using(level.Items(), options);
            level.Check(levels.TryAdd(name, entry), () => $"the level '{name}' is listed twice");
        }

        factor.Check(levels.Count > 0, () => "a factor needs at least one level");
        return levels;
    }

    /// <summary>A map from factors to levels chooses the cells that have one of those levels for each of those factors.</summary>
    private static Func<TrialCell, bool> ReadChoice(
        Setting choice, OrderedDictionary<string, OrderedDictionary<string, TrialEntry>> factors)
    {
        choice.Check(choice.Entries().Any(), () => "name at least one factor and its levels");
        var wanted = choice.Entries().Where(each => each.Value.IsKnown("factor", each.Key, factors.Keys)).ToDictionary(
            each => each.Key, each => each.Value.Items().Select(item => item.OneOf("level", factors[each.Key].Keys)).ToList());
        return cell => wanted.Count > 0 && cell.Levels.All(each => wanted.GetValueOrDefault(each.Factor)?.Contains(each.Level) ?? true);
    }

    [GeneratedRegex(@"\{([^{}]*)\}")]
    private static partial Regex Placeholder();
}
