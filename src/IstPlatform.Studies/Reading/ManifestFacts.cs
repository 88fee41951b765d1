using IstPlatform.Studies.Changes;
using IstPlatform.Studies.Files;
using IstPlatform.Studies.Yaml;

namespace IstPlatform.Studies.Reading;

/// <summary>Names each value of <c>study.yaml</c> as a reader would: "trial Br01, weight", "setting biology.msyl".</summary>
internal static class ManifestFacts
{
    public static IEnumerable<Fact> Of(MapNode root, long seed, int replicates) => root.Without("seed", "replicates").Entries
        .SelectMany(entry => entry.Key switch
        {
            "trials" => Named(Topic.Trial, "trial", entry),
            "variants" => Named(Topic.Variant, "variant", entry),
            "options" => Named(Topic.Setting, "option", entry),
            "settings" => Children(entry).SelectMany(child => Leaves(Topic.Setting, $"setting {child.Key}", child)),
            _ => Leaves(Topic.Setting, entry.Key, entry),
        })
        .Prepend(Overridable(root, "replicates", replicates))
        .Prepend(Overridable(root, "seed", seed));

    private static Fact Overridable(MapNode root, string key, long value) =>
        new(Topic.Setting, key, FormattableString.Invariant($"{value}"), StudyFiles.Manifest, root.Find(key)?.Line ?? 0);

    private static IEnumerable<Fact> Named(Topic topic, string kind, MapEntry list) => Children(list).SelectMany(item => Children(item).Count == 0
        ? [new Fact(topic, $"{kind} {item.Key}", "with no settings of its own", StudyFiles.Manifest, item.Line)]
        : Children(item).SelectMany(child => Leaves(topic, $"{kind} {item.Key}, {child.Key}", child)));

    private static IEnumerable<Fact> Leaves(Topic topic, string subject, MapEntry entry) => Children(entry).Count > 0
        ? Children(entry).SelectMany(child => Leaves(topic, $"{subject}.{child.Key}", child))
        : [new Fact(topic, subject, entry.Value.Describe(), StudyFiles.Manifest, entry.Line)];

    private static IReadOnlyList<MapEntry> Children(MapEntry entry) => (entry.Value as MapNode)?.Entries ?? [];
}
