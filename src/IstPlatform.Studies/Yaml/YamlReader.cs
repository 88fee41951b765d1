using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace IstPlatform.Studies.Yaml;

/// <summary>Parses <c>study.yaml</c> into nodes that know their lines.</summary>
internal sealed class YamlReader(string text, FaultList faults)
{
    public const int MostCharacters = 1 << 20;
    public const int DeepestNesting = 20;

    /// <summary>An alias counts as all the values that it stands for.</summary>
    public const int MostValues = 50_000;
    public const int MostKeys = 2000;

    private readonly Parser parser = new(new StringReader(text));
    private readonly Dictionary<string, (Node Node, int Values, int Height)> anchors = [];
    private int values;
    private int deepest;

    /// <summary>Null, with a fault, where the text is not one YAML map.</summary>
    public MapNode? Read()
    {
        try
        {
            Require(text.Length <= MostCharacters, $"it is longer than {MostCharacters} characters");
            parser.Consume<StreamStart>();
            Require(parser.TryConsume<DocumentStart>(out _), "it is empty; `ist new` makes a study to start from");
            var root = ReadNode(0);
            parser.Consume<DocumentEnd>();
            Require(parser.Accept<StreamEnd>(out _), "a second document begins here; a study has one");
            return root as MapNode
                ?? throw new YamlException(new Mark(0, 1, 1), Mark.Empty, "expected settings such as name:, model: and trials:");
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var (line, cause) = SyntaxFault.Explain(error, text, (int)(parser.Current?.End.Line ?? 1));
            faults.Add(StudyFiles.Manifest, line, cause);
            return null;
        }
    }

    private Node ReadNode(int depth)
    {
        var line = (int)(parser.Current?.Start.Line ?? 1);
        if (parser.Accept<AnchorAlias>(out var alias))
        {
            Require(anchors.TryGetValue(alias.Value.Value, out var known),
                $"no anchor '&{alias.Value}' comes before this alias; if you mean the text \"*{alias.Value}\", put it in quotes");
            Count(known.Values, depth + known.Height);
            parser.MoveNext();
            return known.Node;
        }

        var (anchor, before, deepestBefore) = ((parser.Current as NodeEvent)?.Anchor ?? AnchorName.Empty, values, deepest);
        deepest = 0;
        Count(1, depth);
        Node node = parser.TryConsume<Scalar>(out var scalar)
            ? scalar.Style == ScalarStyle.Plain && scalar.Value is "" or "~" or "null"
                ? new NullNode(line)
                : new ScalarNode(line, scalar.Value)
            : parser.TryConsume<SequenceStart>(out _) ? ReadList(line, depth) : ReadMap(line, depth);
        if (!anchor.IsEmpty)
        {
            anchors[anchor.Value] = (node, values - before, deepest - depth);
        }

        deepest = Math.Max(deepest, deepestBefore);
        return node;
    }

    private ListNode ReadList(int line, int depth)
    {
        var items = new List<Node>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
        }

        return new ListNode(line, items);
    }

    private MapNode ReadMap(int line, int depth)
    {
        var entries = new OrderedDictionary<string, MapEntry>();
        var inBraces = parser.Consume<MappingStart>().Style == MappingStyle.Flow;
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            Require(entries.Count < MostKeys, $"a map may have at most {MostKeys} entries");
            Require(parser.TryConsume<Scalar>(out var key), "the name before a colon must be plain text");
            var entry = new MapEntry(key!.Value, (int)key.Start.Line, ReadNode(depth + 1));
            if (inBraces && entry.Value is NullNode && !text.AsSpan((int)key.End.Index).TrimStart().StartsWith(':'))
            {
                faults.Add(StudyFiles.Manifest, entry.Line, LoneKey(entry.Key));
            }
            else if (!entries.TryAdd(entry.Key, entry))
            {
                faults.Add(StudyFiles.Manifest, entry.Line, $"duplicate name '{entry.Key}'; it is also on line {entries[entry.Key].Line}");
            }
        }

        return new MapNode(line, [.. entries.Values]);
    }

    /// <summary>YAML would take it for a key that is switched off, and so read {catch: 1,200} as a catch of 1.</summary>
    private static string LoneKey(string key) => key switch
    {
        _ when key.Contains(':') => $"'{key}' needs a space after its colon",
        [>= '0' and <= '9', ..] => $"'{key}' has no name; write a number with a decimal point and no comma",
        _ => $"'{key}' has no value; within braces write name: value, and put text that holds a comma in quotes",
    };

    private void Count(int more, int depth)
    {
        deepest = Math.Max(deepest, depth);
        Require(depth <= DeepestNesting, $"it is nested more than {DeepestNesting} deep");
        Require((values += more) <= MostValues, $"it holds more than {MostValues} values, counting those that aliases stand for");
    }

    private void Require(bool condition, string cause)
    {
        if (!condition)
        {
            throw new YamlException(parser.Current?.Start ?? Mark.Empty, Mark.Empty, cause);
        }
    }
}
