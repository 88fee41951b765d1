using IstPlatform.Studies.Files;
using IstPlatform.Studies.Reading;
using IstPlatform.Studies.Yaml;

namespace IstPlatform.Studies.Tests.Schema;

/// <summary>
/// Finds out what the readers of one model ask for. It reads the model's bundled trials, and then changed copies of them that set each
/// key met so far, and each word that a key takes, since a reader asks for some keys only when another is set.
/// </summary>
internal sealed class ReaderSurvey
{
    public const string AnyKey = "*";

    private const int Deepest = 9;

    private static readonly MapNode Empty = new(1, []);

    private readonly HashSet<string> tried = [];

    public Shape Root { get; } = new();

    /// <summary>By the name of each model that a bundled study uses.</summary>
    public static SortedDictionary<string, Shape> OfBundledStudies()
    {
        var surveys = new Dictionary<string, ReaderSurvey>();
        foreach (var name in BundledStudies.Names)
        {
            var (reading, manifest, context) = StudyReader.Open(new StudyFiles(BundledStudies.Load(name).Files), new StudyOverrides());
            surveys.TryAdd(reading.Study!.Model, new ReaderSurvey());
            surveys[reading.Study.Model].Add(manifest!, context!, reading.Study);
        }

        return new(surveys.ToDictionary(each => each.Key, each => each.Value.Root), StringComparer.Ordinal);
    }

    /// <summary>Whether names are a reader's own words, as far as their spelling tells, and not a study's.</summary>
    public static bool AreWords(IEnumerable<string> names) =>
        names.All(name => name.Length > 1 && name.All(letter => char.IsAsciiLetterLower(letter) || letter == '_'));

    /// <summary>A copy with a value at a path. A list on the way gives way to its first item, as one value counts as a list.</summary>
    private static Node With(Node? node, ReadOnlySpan<string> path, Node value)
    {
        if (path.IsEmpty)
        {
            return value;
        }

        var map = (node is ListNode { Items: [var first, ..] } ? first : node) as MapNode ?? Empty;
        var entry = new MapEntry(path[0], 1, With(map.Find(path[0])?.Value, path[1..], value));
        return map with { Entries = [.. map.Without(path[0]).Entries, entry] };
    }

    private static IEnumerable<(string[] Path, Node Value, string Id)> Probes(Shape shape, string[] path, string id)
    {
        yield return (path, Empty, $"{id} map");
        yield return (path, new ScalarNode(1, "1"), $"{id} scalar");
        var choices = shape.Requests.Where(each => each.Kind >= ValueKind.Flag).Select(each => each.Detail.Split('\n')).Where(AreWords);
        foreach (var word in path is ["model"] ? [] : choices.SelectMany(words => words))
        {
            yield return (path, new ScalarNode(1, word), $"{id} = {word}");
        }

        var wordKeys = shape.Keys.Values.Select(child => child.KeyChoices).Where(AreWords).SelectMany(words => words).ToHashSet();
        foreach (var key in shape.HasOwnKeys ? wordKeys.Order(StringComparer.Ordinal).Append("X") : [])
        {
            yield return ([.. path, key], Empty, $"{id}.{key} new");
        }

        var inner = shape.Keys.Where(_ => path.Length < Deepest).SelectMany(each =>
            Probes(each.Value, [.. path, each.Key], $"{id}.{(shape.HasOwnKeys && !wordKeys.Contains(each.Key) ? AnyKey : each.Key)}"));
        foreach (var probe in inner.Concat(shape.Element is null ? [] : Probes(shape.Element, path, $"{id}[]")))
        {
            yield return probe;
        }
    }

    private void Add(MapNode manifest, StudyContext context, Study study)
    {
        var lone = (MapNode)With(manifest.Without("trials", "options"), ["trials", "T"], Empty);
        var settings = context.TrialSettings;

        // The cells of a grid differ in their values far more than in their keys.
        var trials = study.Trials.Select(trial => settings[trial.Name]).DistinctBy(KeysOf);
        var waiting = new Queue<Node>(trials.Select(each => With(lone, ["settings"], each)));
        while (waiting.TryDequeue(out var document))
        {
            StudyReader.Read(new Setting(document, "", 1, context.Faults, Root), new StudyOverrides(), (_, _) => context);
            foreach (var (path, value, _) in Probes(Root, [], "").Where(probe => probe.Path.Length > 0 && tried.Add(probe.Id)))
            {
                waiting.Enqueue(With(document, path, value));
            }
        }

        static string KeysOf(Node node) => node is MapNode map
            ? $"{{{string.Join(',', map.Entries.Select(entry => entry.Key + KeysOf(entry.Value)))}}}"
            : node.GetType().Name;
    }
}
