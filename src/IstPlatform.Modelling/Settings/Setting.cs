using System.Globalization;

namespace IstPlatform.Modelling.Settings;

/// <summary>
/// One place in <c>study.yaml</c>, which may be empty. A wrong or missing value adds a fault and reads as a harmless stand-in,
/// so that a reader goes on and finds every fault. A key that no reader asks for is a fault too: see <see cref="CheckKeys"/>.
/// Defaults and ranges come from its <see cref="Declaration"/>, and to ask for what is not declared throws.
/// </summary>
public sealed class Setting
{
    private static readonly string[] FlagWords = ["true", "false", "yes", "no"];

    private readonly OrderedDictionary<string, Setting> asked = [];
    private readonly Node? node;
    private readonly string path;
    private readonly int line;
    private readonly FaultList faults;
    private readonly Action<Declaration>? onAsked;
    private List<Setting>? items;
    private Declaration? form;
    private bool ignoresKeys;

    /// <param name="line">That of the value, or of the map that lacks it.</param>
    /// <param name="onAsked">Is told of each declaration that a reader asks for, here and below.</param>
    internal Setting(Node? node, string path, int line, FaultList faults, Declaration declaration, Action<Declaration>? onAsked = null)
    {
        (this.node, this.path, this.line, this.faults, Declaration, this.onAsked) = (node, path, line, faults, declaration, onAsked);
        onAsked?.Invoke(declaration);
    }

    public Declaration Declaration { get; }

    public Node? Node => node;

    public int Line => line;

    /// <summary>Its keys from the top of the settings, joined by points.</summary>
    public string Path => path;

    /// <summary>The last key of its path.</summary>
    public string Key => path[(path.LastIndexOf('.') + 1)..];

    public bool IsSet => node is not (null or NullNode);

    public bool IsMap => node is MapNode;

    /// <summary>This setting, or null where it is not set.</summary>
    public Setting? IfSet => IsSet ? this : null;

    /// <summary>The map that holds it; null at the top.</summary>
    internal Setting? Parent { get; init; }

    public Setting this[string key]
    {
        get
        {
            if (!asked.TryGetValue(key, out var child))
            {
                var entry = AsMap()?.Find(key);
                var childLine = entry is null ? line : entry.Value is ScalarNode ? entry.Value.Line : entry.Line;
                var childFaults = IsSet && !IsMap ? new FaultList() : faults;
                var declared = Declaration.Child(key, form) ?? throw Undeclared($"the setting '{key}'");
                var childPath = path.Length == 0 ? key : $"{path}.{key}";
                asked[key] = child = new Setting(entry?.Value, childPath, childLine, childFaults, declared, onAsked) { Parent = this };
            }

            return child;
        }
    }

    /// <summary>Says which of its declared forms this map has, and gives the map back.</summary>
    public Setting As(string formName)
    {
        form = Declared(SettingType.Map).Keys.FirstOrDefault(each => each.Type == SettingType.Form && each.Key == formName)
            ?? throw Undeclared($"the form '{formName}'");
        return this;
    }

    /// <summary>The entries of a map whose keys are names that the user chooses.</summary>
    public IEnumerable<(string Key, Setting Value)> Entries() => AsMap()?.Entries.Select(entry => (entry.Key, this[entry.Key])) ?? [];

    /// <summary>The <see cref="Entries"/>, less those that have been switched off with <c>~</c>.</summary>
    public IEnumerable<(string Key, Setting Value)> SetEntries() => Entries().Where(entry => entry.Value.IsSet);

    /// <summary>The items of a list, or of its default. A single value counts as a list of one.</summary>
    public IReadOnlyList<Setting> Items()
    {
        var declared = Declared(SettingType.List);
        Setting Item(Node item, int itemLine) => new(item, path, itemLine, faults, declared.Item!, onAsked) { Parent = Parent };
        return items ??= (IsSet ? node : declared.Default) switch
        {
            null => [],
            ListNode list => [.. list.Items.Select(item => Item(item, IsSet ? item.Line : line))],
            var only => [Item(only, line)],
        };
    }

    /// <param name="otherwise">A default that depends on other settings.</param>
    public string Text(string? otherwise = null) =>
        node is ScalarNode scalar ? scalar.Text : Otherwise(Passed(otherwise) ?? DefaultOf(Declaration), "text") ?? "";

    /// <param name="within">A range that depends on other settings.</param>
    /// <param name="otherwise">A default that depends on other settings.</param>
    public double Number(Allowed? within = null, double? otherwise = null)
    {
        var declared = Declared(SettingType.Number);
        var allowed = within is null ? declared.Range!
            : declared.RangeInWords is null ? throw Undeclared("a range of its own") : within;
        otherwise = Passed(otherwise);
        if (node is not ScalarNode scalar)
        {
            otherwise ??= DefaultOf(declared) is { } usual ? double.Parse(usual, CultureInfo.InvariantCulture) : null;
            return Otherwise(otherwise, allowed.Wording) ?? allowed.Example;
        }

        if (double.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && allowed.Holds(value))
        {
            if (allowed.DoubtOf(value) is { } doubt)
            {
                Warn(WarningKinds.DoubtfulSetting, doubt);
            }

            return value + 0.0; // -0 has other bits than 0, and so would give another key.
        }

        Fault($"{path} must be {allowed.WordingFor(value)}, not '{scalar.Text}'");
        return allowed.Example;
    }

    /// <param name="otherwise">A default that depends on other settings.</param>
    public int Whole(int? otherwise = null) => (int)Number(null, otherwise);

    /// <summary>A whole number whose range depends on other settings.</summary>
    public int Whole(int min, int max, int? otherwise = null) => (int)Number(Allowed.Whole(min, max), otherwise);

    public bool Flag()
    {
        var spelt = node is ScalarNode scalar ? With(scalar with { Text = scalar.Text.ToLowerInvariant() }) : this;
        return spelt.OneOf("value", FlagWords) is "true" or "yes";
    }

    /// <summary>One of some names; null, with a fault, if it is none of them.</summary>
    /// <param name="what">What the fault calls such a name.</param>
    /// <param name="otherwise">A default that depends on other settings.</param>
    public string? OneOf(string what, IReadOnlyCollection<string> known, string? otherwise = null)
    {
        otherwise = Passed(otherwise) ?? DefaultOf(Declaration);
        var text = node is ScalarNode scalar ? scalar.Text : Otherwise(otherwise, $"one of {string.Join(", ", known)}");
        return text is not null && Check(known.Contains(text), () => Suggestion.Unknown(what, text, known)) ? text : null;
    }

    /// <summary>One of the declared words; null, with a fault, if it is none of them.</summary>
    /// <param name="what">What the fault calls such a word.</param>
    public string? Choice(string what = "value") => OneOf(what, Declared(SettingType.Choice).Choices);

    /// <param name="otherwise">A default that depends on other settings.</param>
    public T Choice<T>(T? otherwise = null)
        where T : struct, Enum
    {
        var names = Enum.GetValues<T>().ToDictionary(Declare.WordOf);
        return names.GetValueOrDefault(OneOf("value", names.Keys, otherwise is { } usual ? Declare.WordOf(usual) : null) ?? "");
    }

    /// <summary>Checks a name found here, as a key or as a value.</summary>
    public bool IsKnown(string what, string name, IReadOnlyCollection<string> known) =>
        Check(known.Contains(name), () => Suggestion.Unknown(what, name, known));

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
        Check(IsMap || !IsSet, () => $"expected names and values, not '{node!.Describe()}'");
        return node as MapNode ?? new MapNode(line, []);
    }

    /// <summary>Another value in the same place, for a map that has been merged or has had keys taken out.</summary>
    public Setting With(Node other, string? otherPath = null, int? otherLine = null) =>
        new(other, otherPath ?? path, otherLine ?? line, faults, Declaration, onAsked) { form = form, Parent = Parent };

    /// <summary>Leaves this map's keys unchecked, after a fault that kept a reader from asking for them.</summary>
    public void IgnoreKeys() => ignoresKeys = true;

    /// <summary>Reports every key, here and below, that was not asked for in a map from which some key was.</summary>
    public void CheckKeys()
    {
        var entries = node is MapNode map && asked.Count > 0 && !ignoresKeys ? map.Entries : [];
        foreach (var entry in entries.Where(entry => !asked.ContainsKey(entry.Key)))
        {
            faults.AddUnknown(entry, () => UnknownSetting.Of(entry, this, asked.Keys));
        }

        foreach (var child in asked.Values.Concat(items ?? []))
        {
            child.CheckKeys();
        }
    }

    private static string? DefaultOf(Declaration declared) => (declared.Default as ScalarNode)?.Text;

    private Declaration Declared(SettingType type) => Declaration.As(type) ?? throw Undeclared($"a value of the type {type}");

    /// <summary>A reader may pass a default only where the declaration words one, so that the two cannot disagree unseen.</summary>
    private T? Passed<T>(T? otherwise) =>
        otherwise is null || Declaration.DefaultInWords is not null ? otherwise : throw Undeclared("a default of its own");

    private InvalidOperationException Undeclared(string what) =>
        new($"The model's reader asks {(path.Length == 0 ? "its settings" : path)} for {what}, which the model does not declare there.");

    private MapNode? AsMap()
    {
        if (IsSet && !IsMap)
        {
            Fault($"{path} must be a map of names and values, not '{node!.Describe()}'");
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

    private void Fault(string cause)
    {
        if (node is null)
        {
            faults.AddOfAbsent(this, cause);
        }
        else
        {
            faults.Add(StudyFiles.Manifest, line, cause);
        }
    }
}
