namespace IstPlatform.Modelling.Settings;

/// <summary>What a setting holds. <see cref="Declare"/> has a method for each.</summary>
public enum SettingType
{
    Number,
    Flag,
    Text,
    Choice,
    Name,
    Table,
    List,
    Map,
    ByName,
    Form,
    Either,
    Anything,
}

/// <summary>
/// One setting as data. Its reader takes the default and the range from here, as do the JSON Schema and the tables of settings.
/// <see cref="Declare"/> makes one.
/// </summary>
public sealed record Declaration
{
    private readonly Dictionary<string, Declaration?> byKey = [];

    internal Declaration(SettingType type, string key, string meaning) => (Type, Key, Meaning) = (type, key, meaning);

    public SettingType Type { get; }

    public string Key { get; init; }

    /// <summary>Whole sentences.</summary>
    public string Meaning { get; init; }

    /// <summary>Such as "years". Null for a number that has none.</summary>
    public string? Unit { get; internal init; }

    public Allowed? Range { get; internal init; }

    /// <summary>The range where it depends on other settings, and so is passed by the reader.</summary>
    public string? RangeInWords { get; internal init; }

    public Node? Default { get; internal init; }

    /// <summary>What holds where the setting is left out, if that is no fixed value.</summary>
    public string? DefaultInWords { get; internal init; }

    /// <summary>The words of a choice, or the usual names in a map by name.</summary>
    public IReadOnlyList<string> Choices { get; internal init; } = [];

    /// <summary>The keys and forms of a map. Those of a table are the keys with which a study refers to one.</summary>
    public IReadOnlyList<Declaration> Keys
    {
        get;
        internal init
        {
            (field, byKey) = (value, []);
            foreach (var (key, inner) in value.Where(each => each.Type == SettingType.Form).SelectMany(form => form.byKey))
            {
                byKey[key] = byKey.TryGetValue(key, out var other) && !ReferenceEquals(other, inner) ? null : inner;
            }

            foreach (var own in value.Where(each => each.Type != SettingType.Form).Reverse())
            {
                byKey[own.Key] = own;
            }
        }
    } = [];

    /// <summary>Each item of a list, or each value of a map by name.</summary>
    public Declaration? Item { get; internal init; }

    /// <summary>What stands for the keys of a map by name in a table of settings, such as AREA.</summary>
    public string? Placeholder { get; internal init; }

    public IReadOnlyList<Declaration> Alternatives { get; internal init; } = [];

    public IReadOnlyList<string> Columns { get; internal init; } = [];

    /// <summary>The columns that a table needs only in some cases, or not at all.</summary>
    public IReadOnlyList<string> OptionalColumns { get; internal init; } = [];

    /// <summary>Says what holds where the setting is left out: "none", "the first year". The reader passes any such default.</summary>
    public Declaration Otherwise(string words) => this with { DefaultInWords = words };

    /// <summary>Says how other settings narrow the range of a number: "up to the plus group". The reader passes that range.</summary>
    public Declaration Within(string words) => this with { RangeInWords = words };

    /// <summary>Null where there is no such key, or where forms declare it differently and none of them is given.</summary>
    internal Declaration? Child(string key, Declaration? form = null) => Type switch
    {
        SettingType.Anything => this,
        SettingType.ByName => Item,
        SettingType.Either => Alternatives.Select(each => each.Child(key, form)).FirstOrDefault(child => child is not null),
        _ => form?.byKey.GetValueOrDefault(key) ?? byKey.GetValueOrDefault(key),
    };

    /// <summary>This, or the first of its alternatives that has one of some types.</summary>
    internal Declaration? As(params ReadOnlySpan<SettingType> types)
    {
        foreach (var type in types)
        {
            if (Type == type)
            {
                return this;
            }
        }

        foreach (var alternative in Alternatives)
        {
            if (alternative.As(types) is { } found)
            {
                return found;
            }
        }

        return null;
    }
}
