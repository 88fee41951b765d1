using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;

namespace IstPlatform.Studies.Tests.Schema;

/// <summary>
/// Finds out what the readers of one model ask for. It reads the model's bundled trials, and then changed copies of them that set each
/// key met so far, and each word that a key takes, since a reader asks for some keys only when another is set.
/// </summary>
internal sealed class ReaderSurvey
{
    private const int Deepest = 9;

    private static readonly MapNode Empty = new(1, []);

    private readonly HashSet<string> tried = [];
    private readonly Dictionary<Shape, int> sizes = [];
    private readonly Dictionary<Shape, Place> places = [];

    public Shape Root { get; } = new();

    /// <summary>By the name of each model that a bundled study uses.</summary>
    public static SortedDictionary<string, Shape> OfBundledStudies()
    {
        var surveys = new Dictionary<string, ReaderSurvey>();
        foreach (var name in BundledStudies.Names)
        {
            var (reading, manifest, context) =
                new StudyReader().Open(new StudyFiles(BundledStudies.Load(name).Files), new StudyOverrides());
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

    /// <summary>The keys of a map of the user's own that are the reader's words all the same, such as kinds of likelihood.</summary>
    private static SortedSet<string> WordKeys(Shape shape) =>
        new(shape.Keys.Values.Select(child => child.KeyChoices).Where(AreWords).SelectMany(words => words), StringComparer.Ordinal);

    /// <summary>Variants are read once for each trial, so a probe of anything else keeps only the first.</summary>
    private static Node WithFewVariants(Node document, string[] path) =>
        path[0] is not ("variants" or "report")
        && ((MapNode)document).Find("variants")?.Value is MapNode { Entries: [var first, _, ..] } variants
            ? With(document, ["variants"], variants with { Entries = [first] })
            : document;

    private static IEnumerable<(string[] Path, Node Value, string Id)> Probes(Place place)
    {
        var (shape, path, id) = place;
        yield return (path, Empty, $"{id} map");
        if (shape.Requests.Count == 0 || shape.Keys.Count > 0)
        {
            yield return (path, new ScalarNode(1, "1"), $"{id} scalar");
        }

        var choices = shape.Requests.Where(each => each.Kind >= ValueKind.Flag).Select(each => each.Detail.Split('\n')).Where(AreWords);
        foreach (var word in path is ["model"] ? [] : choices.SelectMany(words => words))
        {
            yield return (path, new ScalarNode(1, word), $"{id} = {word}");
        }

        foreach (var key in shape.HasOwnKeys ? WordKeys(shape).Append("X") : [])
        {
            yield return ([.. path, key], Empty, $"{id}.{key} new");
        }
    }

    /// <summary>Lists the places of which readers have asked something new since the last call.</summary>
    private void FindGrown(Place place, List<Place> grown)
    {
        var shape = place.Shape;
        var size = shape.Requests.Count + shape.Keys.Count + (shape.HasOwnKeys ? 1 : 0);
        if (sizes.GetValueOrDefault(shape, -1) != size)
        {
            sizes[shape] = size;
            grown.Add(place);
        }

        foreach (var (key, child) in shape.Keys)
        {
            if (!places.TryGetValue(child, out var inner))
            {
                var isOwnKey = shape.HasOwnKeys && !WordKeys(shape).Contains(key);
                places[child] = inner = new Place(child, [.. place.Path, key], $"{place.Id}.{(isOwnKey ? "*" : key)}");
            }

            FindGrown(inner, grown);
        }

        if (shape.Element is { } element)
        {
            FindGrown(new Place(element, place.Path, $"{place.Id}[]"), grown);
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
            new StudyReader().Read(new Setting(document, "", 1, context.Faults, Root), new StudyOverrides(), (_, _) => context);
            var grown = new List<Place>();
            FindGrown(new Place(Root, [], ""), grown);
            var probes = grown.Where(place => place.Path.Length is > 0 and <= Deepest).SelectMany(Probes);
            foreach (var (path, value, _) in probes.Where(probe => tried.Add(probe.Id)))
            {
                waiting.Enqueue(With(WithFewVariants(document, path), path, value));
            }
        }

        static string KeysOf(Node node) => node is MapNode map
            ? $"{{{string.Join(',', map.Entries.Select(entry => entry.Key + KeysOf(entry.Value)))}}}"
            : node.GetType().Name;
    }

    /// <param name="Id">The same for places that differ only in a name that the user chooses.</param>
    private sealed record Place(Shape Shape, string[] Path, string Id);
}
