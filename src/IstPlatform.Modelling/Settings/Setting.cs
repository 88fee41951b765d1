using System.Globalization;
using System.Text.Json;

namespace IstPlatform.Modelling.Settings;

/// <summary>
/// One place in <c>study.yaml</c>, which may be empty. A wrong or missing value adds a fault and reads as a harmless stand-in,
/// so that a reader goes on and finds every fault. A key that no reader asks for is a fault too: see <see cref="CheckKeys"/>.
/// </summary>
/// <param name="line">That of the value, or of the map that lacks it.</param>
/// <param name="shape">Where to note what readers ask for, while the JSON Schema is being made.</param>
public sealed class Setting(Node? node, string path, int line, FaultList faults, Shape? shape = null)
{
    private readonly OrderedDictionary<string, Setting> asked = [];
    private List<Setting>? items;

    public Node? Node
    {
        get
        {
            shape?.IsTakenWhole = true;
            return node;
        }
    }

    public int Line => line;

    /// <summary>Its keys from the top of the settings, joined by points.</summary>
    public string Path => path;

    /// <summary>The last key of its path.</summary>
    public string Key => path[(path.LastIndexOf('.') + 1)..];

    public bool IsSet => node is not (null or NullNode);

    public bool IsMap => node is MapNode;

    /// <summary>This setting, or null where it is not set.</summary>
    public Setting? IfSet => IsSet ? this : null;

    public Setting this[string key]
    {
        get
        {
            if (!asked.TryGetValue(key, out var child))
            {
                var entry = AsMap()?.Find(key);
                var childLine = entry is null ? line : entry.Value is ScalarNode ? entry.Value.Line : entry.Line;
                var childFaults = IsSet && !IsMap ? new FaultList() : faults;
                asked[key] = child =
                    new Setting(entry?.Value, path.Length == 0 ? key : $"{path}.{key}", childLine, childFaults, shape?[key]);
            }

            return child;
        }
    }

    /// <summary>The entries of a map whose keys are names that the user chooses.</summary>
    public IEnumerable<(string Key, Setting Value)> Entries()
    {
        shape?.HasOwnKeys = true;
        return AsMap()?.Entries.Select(entry => (entry.Key, this[entry.Key])) ?? [];
    }

    /// <summary>The <see cref="Entries"/>, less those that have been switched off with <c>~</c>.</summary>
    public IEnumerable<(string Key, Setting Value)> SetEntries() => Entries().Where(entry => entry.Value.IsSet);

    /// <summary>The items of a list. A single value counts as a list of one.</summary>
    public IReadOnlyList<Setting> Items()
    {
        var itemShape = shape is null ? null : shape.Element ??= new Shape();
        return items ??= node is ListNode list
            ? [.. list.Items.Select(item => new Setting(item, path, item.Line, faults, itemShape))]
            : IsSet ? [new Setting(node, path, line, faults, itemShape)] : [];
    }

    public string Text(string? otherwise = null)
    {
        shape?.Requests.Add(new Request(ValueKind.Text, "", null));
        return node is ScalarNode scalar ? scalar.Text : Otherwise(otherwise, "text") ?? "";
    }

    public double Number(Allowed allowed, double? otherwise = null)
    {
        shape?.Requests.Add(new Request(ValueKind.Number, allowed.Wording, otherwise?.ToString(CultureInfo.InvariantCulture)));
        if (node is not ScalarNode scalar)
        {
            return Otherwise(otherwise, allowed.Wording) ?? allowed.Example;
        }

        if (double.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && allowed.Holds(value))
        {
            return value + 0.0; // -0 has other bits than 0, and so would give another key.
        }

        Fault($"{path} must be {allowed.Wording}, not '{scalar.Text}'");
        return allowed.Example;
    }

    public int Whole(int min, int max, int? otherwise = null) => (int)Number(Allowed.Whole(min, max), otherwise);

    public bool Flag(bool otherwise)
    {
        var spelt = node is ScalarNode scalar ? With(scalar with { Text = scalar.Text.ToLowerInvariant() }) : this;
        return spelt.OneOf(ValueKind.Flag, "value", ["true", "false", "yes", "no"], otherwise ? "true" : "false") is "true" or "yes";
    }

    /// <summary>One of some names; null, with a fault, if it is none of them.</summary>
    public string? OneOf(string what, IReadOnlyCollection<string> known, string? otherwise = null) =>
        OneOf(ValueKind.Name, what, known, otherwise);

    public T Choice<T>(T? otherwise = null)
        where T : struct, Enum
    {
        var names = Enum.GetValues<T>().ToDictionary(value => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()));
        var usual = names.FirstOrDefault(each => each.Value.Equals(otherwise)).Key;
        return names.GetValueOrDefault(OneOf(ValueKind.Choice, "value", names.Keys, usual) ?? "");
    }

    /// <summary>Checks a name found here, as a key or as a value.</summary>
    public bool IsKnown(string what, string name, IReadOnlyCollection<string> known)
    {
        shape?.KeyChoices.UnionWith(name == Key ? known : []);
        return Check(known.Contains(name), () => Suggestion.Unknown(what, name, known));
    }

    /// <summary>Adds a fault about this setting unless the condition holds, and returns the condition.</summary>
    public bool Check(bool condition, Func<string> cause)
    {
        if (!condition)
        {
            Fault($"{path}: {cause()}");
        }

        return condition;
    }

    /// <summary>Says that this setting is legal and probably wrong.</summary>
    /// <param name="trial">The trial under which it is; null where that does not depend on the trial.</param>
    public void Warn(string kind, string cause, string? trial = null) =>
        faults.Warn(kind, StudyFiles.Manifest, line, $"{path}: {cause}", trial);

    /// <summary>This map, whose keys are checked only once it has been laid over others. Empty where it is not set.</summary>
    public MapNode Layer()
    {
        shape?.IsLayer = true;
        Check(IsMap || !IsSet, () => $"expected keys and values, not '{node!.Describe()}'");
        return node as MapNode ?? new MapNode(line, []);
    }

    /// <summary>Another value in the same place, for a map that has been merged or has had keys taken out.</summary>
    public Setting With(Node other, string? otherPath = null, int? otherLine = null) =>
        new(other, otherPath ?? path, otherLine ?? line, faults, shape);

    /// <summary>Reports every key, here and below, that was not asked for in a map from which some key was.</summary>
    public void CheckKeys()
    {
        foreach (var entry in node is MapNode map && asked.Count > 0 ? map.Entries.Where(entry => !asked.ContainsKey(entry.Key)) : [])
        {
            faults.Add(StudyFiles.Manifest, entry.Line, Suggestion.Unknown("key", entry.Key, asked.Keys), isUnknownKey: true);
        }

        foreach (var child in asked.Values.Concat(items ?? []))
        {
            child.CheckKeys();
        }
    }

    private string? OneOf(ValueKind kind, string what, IReadOnlyCollection<string> known, string? otherwise)
    {
        shape?.Requests.Add(new Request(kind, string.Join('\n', known), otherwise));
        var text = node is ScalarNode scalar ? scalar.Text : Otherwise(otherwise, $"one of {string.Join(", ", known)}");
        return text is not null && Check(known.Contains(text), () => Suggestion.Unknown(what, text, known)) ? text : null;
    }

    private MapNode? AsMap()
    {
        if (IsSet && !IsMap)
        {
            Fault($"{path} must be a map of keys and values, not '{node!.Describe()}'");
        }

        return node as MapNode;
    }

    private T? Otherwise<T>(T? otherwise, string wording)
    {
        if (IsSet || otherwise is null)
        {
            Fault(IsSet ? $"{path} must be {wording}, not '{node!.Describe()}'" : $"{path} is missing; it must be {wording}");
        }

        return otherwise;
    }

    private void Fault(string cause) => faults.Add(StudyFiles.Manifest, line, cause);
}
