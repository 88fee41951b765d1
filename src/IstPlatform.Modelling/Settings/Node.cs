using System.Globalization;

namespace IstPlatform.Modelling.Settings;

/// <summary>A value in <c>study.yaml</c>. Scalars stay text until a reader says what they are, so 2, 1E and 0.60 can be names.</summary>
public abstract record Node(int Line)
{
    /// <summary>Lays one value over another: maps merge key by key, and anything else replaces what was there.</summary>
    public static Node Merge(Node under, Node over)
    {
        if (under is not MapNode lower || over is not MapNode upper)
        {
            return over;
        }

        var entries = lower.Entries.Select(
            entry => upper.Find(entry.Key) is { } later ? later with { Value = Merge(entry.Value, later.Value) } : entry);
        return new MapNode(lower.Entries.Count > 0 ? lower.Line : upper.Line,
            [.. entries, .. upper.Entries.Where(entry => lower.Find(entry.Key) is null)]);
    }

    /// <summary>Maps within maps that hold one value under a path of keys.</summary>
    internal static Node At(IEnumerable<string> path, Node value) =>
        path.Reverse().Aggregate(value, (inner, key) => new MapNode(value.Line, [new MapEntry(key, value.Line, inner)]));

    /// <summary>The value on one line, the same however its numbers are spelt and its keys ordered.</summary>
    public string Describe() => this switch
    {
        ScalarNode scalar => double.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number.ToString(CultureInfo.InvariantCulture) : scalar.Text,
        ListNode list => $"[{string.Join(", ", list.Items.Select(item => item.Describe()))}]",
        MapNode map =>
            $"{{{string.Join(", ", map.Entries.Select(entry => $"{entry.Key}: {entry.Value.Describe()}").Order(StringComparer.Ordinal))}}}",
        _ => "null",
    };
}

/// <summary>An empty value, <c>~</c> or <c>null</c>. Laid over a setting, it switches that setting off.</summary>
public sealed record NullNode(int Line) : Node(Line);

/// <summary>A number, word or text, as it was written.</summary>
public sealed record ScalarNode(int Line, string Text) : Node(Line);

/// <summary>A list of values.</summary>
public sealed record ListNode(int Line, IReadOnlyList<Node> Items) : Node(Line);

/// <summary>A key of a map, with its line and its value.</summary>
public sealed record MapEntry(string Key, int Line, Node Value);

/// <summary>Keys and their values, in the order written.</summary>
public sealed record MapNode(int Line, IReadOnlyList<MapEntry> Entries) : Node(Line)
{
    public MapEntry? Find(string key) => Entries.FirstOrDefault(entry => entry.Key == key);

    public MapNode Without(params string[] keys) => this with { Entries = [.. Entries.Where(entry => !keys.Contains(entry.Key))] };
}
