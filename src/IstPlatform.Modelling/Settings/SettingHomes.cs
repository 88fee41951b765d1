namespace IstPlatform.Modelling.Settings;

/// <summary>Finds the maps of <c>study.yaml</c> that take a setting of some name.</summary>
internal static class SettingHomes
{
    private const int MostListed = 3;

    /// <summary>Those nearest to one map, other than itself, in words: "under 'surveys'". A path within it starts there.</summary>
    public static List<string> Near(Setting map, string name)
    {
        var homes = new List<Home>();
        for (var (outer, up) = (map, 0); outer is not null; outer = outer.Parent, up++)
        {
            homes.AddRange(Within(outer, up).Where(home => home.Setting.Key == name));
        }

        var others = homes.OrderBy(home => home.Steps).DistinctBy(home => home.Setting, ReferenceEqualityComparer.Instance)
            .Where(home => home.Steps > 0).ToList();
        return [.. others.Where(home => home.Steps <= others[0].Steps + 1).Select(home => home.Place).Distinct().Take(MostListed)];
    }

    /// <summary>Every setting at or below a map, the outer ones first. The columns of its tables are left out.</summary>
    private static IEnumerable<Home> Within(Setting top, int steps)
    {
        var seen = new HashSet<Declaration>(ReferenceEqualityComparer.Instance);
        var waiting = new Queue<(Declaration Declared, string Path, int Steps)>([(top.Declaration, steps == 0 ? "" : top.Path, steps)]);
        while (waiting.TryDequeue(out var next))
        {
            foreach (var (setting, path, isOfTable) in Children(next.Declared, next.Path).Where(child => seen.Add(child.Setting)))
            {
                var place = path.Length > 0 ? $"under '{path}'"
                    : top.Parent is null ? "at the top level"
                    : "directly under 'settings', or directly in a trial or an option";
                yield return new Home(setting, place, next.Steps);
                if (!isOfTable || next.Steps == 0)
                {
                    waiting.Enqueue((setting, Joined(path, setting.Key), next.Steps + 1));
                }
            }
        }
    }

    private static IEnumerable<(Declaration Setting, string Path, bool IsOfTable)> Children(Declaration declared, string path) =>
        declared.Type switch
        {
            SettingType.List => Children(declared.Item!, path),
            SettingType.ByName => Children(declared.Item!, Joined(path, declared.Placeholder!)),
            SettingType.Either => declared.Alternatives.SelectMany(each => Children(each, path)),
            _ => declared.Keys.SelectMany(
                each => each.Type == SettingType.Form ? Children(each, path) : [(each, path, declared.Type == SettingType.Table)]),
        };

    private static string Joined(string path, string name) => path.Length == 0 ? name : $"{path}.{name}";

    /// <param name="Steps">How many maps one must leave or enter to get there.</param>
    private sealed record Home(Declaration Setting, string Place, int Steps);
}
