using System.Globalization;
using System.Text.RegularExpressions;
using IstPlatform.Modelling.Settings;

namespace IstPlatform.Studies.Reading;

/// <summary>One trial or variant that an entry stands for.</summary>
/// <param name="OnlyIfDistinct">Whether to leave it out if another trial computes the same.</param>
internal sealed record GridCell(string Name, Entry Entry, IReadOnlyList<FactorLevel> Levels, bool OnlyIfDistinct = false);

/// <summary>Expands an entry with <c>factors</c> to the product of their levels. The first factor changes slowest.</summary>
/// <param name="what">"trial" or "variant".</param>
/// <param name="options">Null for variants, which use none.</param>
internal sealed partial class Grid(string what, IReadOnlyDictionary<string, MapNode>? options)
{
    public const int MostCells = 5000;

    private static readonly string[] GridKeys = ["factors", "exclude", "amend"];

    public static Grid OfVariants { get; } = new("variant", null);

    public static Grid OfTrials(IReadOnlyDictionary<string, MapNode> options) => new("trial", options);

    public List<GridCell> Expand(string name, Setting setting)
    {
        var keys = setting.With(setting.Layer());
        if (!keys["factors"].IsSet)
        {
            return [new GridCell(name, Read(setting), [])];
        }

        var factors = new OrderedDictionary<string, OrderedDictionary<string, Level>>(
            keys["factors"].Entries().Select(factor => KeyValuePair.Create(factor.Key, ReadLevels(factor.Key, factor.Value, setting))));
        var excluded = keys["exclude"].Items().Select(item => ReadChoice(item, factors)).ToList();
        var amendments = keys["amend"].Items()
            .Select(item => (Applies: ReadChoice(item["where"], factors), Entry: Read(item, "where"))).ToList();
        var start = options is null
            ? new GridCell(name, Read(setting, GridKeys), [])
            : new GridCell(name, Read(setting, [.. GridKeys, "distinct"]), [], keys["distinct"].Flag());
        foreach (Match placeholder in Placeholder().Matches(name))
        {
            setting.IsKnown("factor", placeholder.Groups[1].Value, factors.Keys);
        }

        var size = factors.Values.Aggregate(1.0, (product, levels) => product * levels.Count);
        if (!setting.Check(size <= MostCells, () => $"its factors make more than {MostCells} {what}s, the most that a study may have"))
        {
            return [];
        }

        List<GridCell> cells = [start];
        foreach (var (_, levels) in size == 0 ? [] : factors)
        {
            cells = [.. cells.SelectMany(cell => levels.Values.Select(level => At(cell, level)))];
        }

        cells.RemoveAll(cell => size == 0 || excluded.Any(excludes => excludes(cell)));
        keys["exclude"].Check(cells.Count > 0 || size == 0, () => $"it leaves no {what} in the grid");
        return [.. cells.Select(cell => cell with
        {
            Name = NameOf(cell),
            Entry = amendments.Where(each => each.Applies(cell)).Aggregate(cell.Entry, (entry, each) => entry.Then(each.Entry)),
        })];
    }

    private static GridCell At(GridCell cell, Level level) =>
        cell with { Entry = cell.Entry.Then(level.Entry), Levels = [.. cell.Levels, level.Place] };

    /// <summary>Each <c>{factor}</c> becomes its level. The levels of the other factors follow, each after a hyphen.</summary>
    private static string NameOf(GridCell cell)
    {
        var placed = Placeholder().Matches(cell.Name).Select(match => match.Groups[1].Value).ToList();
        var name = Placeholder().Replace(
            cell.Name, match => cell.Levels.FirstOrDefault(each => each.Factor == match.Groups[1].Value)?.Level ?? "");
        return name + string.Concat(cell.Levels.Where(each => !placed.Contains(each.Factor)).Select(each => $"-{each.Level}"));
    }

    /// <summary>Whether a declaration, or one of its forms, has a key.</summary>
    private static bool Has(Declaration declared, string key) =>
        declared.Keys.Any(each => each.Type == SettingType.Form ? Has(each, key) : each.Key == key);

    private Entry Read(Setting entry, params string[] otherKeys) =>
        options is null ? Entry.ReadVariant(entry, otherKeys) : Entry.Read(entry, options, otherKeys);

    /// <summary>A list of a setting's values or of options, each a level of that name; or a map from each level to its changes.</summary>
    private OrderedDictionary<string, Level> ReadLevels(string name, Setting factor, Setting grid)
    {
        var levels = new OrderedDictionary<string, Level>();
        var listsValues = !factor.IsMap && (options is null
            || ((name.Contains('.', StringComparison.Ordinal) || Has(grid.Declaration, name))
                && !factor.Items().Any(item => options.ContainsKey((item.Node as ScalarNode)?.Text ?? ""))));
        foreach (var (key, level) in factor.IsMap ? factor.Entries() : factor.Items().Select(item => (item.Text(), item)))
        {
            var entry = listsValues ? Read(grid.With(Node.At(name.Split('.'), level.Node!)))
                : (level.IsMap && factor.IsMap) || options is null ? Read(level)
                : Entry.Using(factor.IsMap ? level.Items() : level.Node is ScalarNode ? [level] : [], options);
            var isNumber = double.TryParse(key, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value);
            var place = new FactorLevel(name, key, listsValues && isNumber ? value : null);
            level.Check(levels.TryAdd(key, new Level(place, entry)), () => $"the level '{key}' is listed twice");
        }

        factor.Check(levels.Count > 0, () => "a factor needs at least one level");
        return levels;
    }

    /// <summary>A map from factors to levels chooses the cells that have one of those levels for each of those factors.</summary>
    private static Func<GridCell, bool> ReadChoice(
        Setting choice, OrderedDictionary<string, OrderedDictionary<string, Level>> factors)
    {
        choice.Check(choice.Entries().Any(), () => "name at least one factor and its levels");
        var wanted = choice.Entries().Where(each => each.Value.IsKnown("factor", each.Key, factors.Keys)).ToDictionary(
            each => each.Key, each => each.Value.Items().Select(item => item.OneOf("level", factors[each.Key].Keys)).ToList());
        return cell => wanted.Count > 0 && cell.Levels.All(each => wanted.GetValueOrDefault(each.Factor)?.Contains(each.Level) ?? true);
    }

    [GeneratedRegex(@"\{([^{}]*)\}")]
    private static partial Regex Placeholder();

    private sealed record Level(FactorLevel Place, Entry Entry);
}
