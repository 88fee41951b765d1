namespace IstPlatform.Modelling.Settings;

public enum ValueKind
{
    Text,
    Number,
    Flag,

    /// <summary>One of a fixed set of words.</summary>
    Choice,

    /// <summary>One of some names, which may depend on the study.</summary>
    Name,
}

/// <summary>One way in which a reader has asked for a value.</summary>
/// <param name="Detail">What a number must be, or the allowed words with a line end between them.</param>
public sealed record Request(ValueKind Kind, string Detail, string? Default);

/// <summary>All that readers have asked of one place in <c>study.yaml</c>. The JSON Schema is made from it.</summary>
public sealed class Shape
{
    public OrderedDictionary<string, Shape> Keys { get; } = [];

    /// <summary>Of its items, if it has been read as a list.</summary>
    public Shape? Element { get; set; }

    public HashSet<Request> Requests { get; } = [];

    /// <summary>Whether it has been read as a map whose keys the user chooses.</summary>
    public bool HasOwnKeys { get; set; }

    /// <summary>The names that its own key has been checked against.</summary>
    public HashSet<string> KeyChoices { get; } = [];

    /// <summary>Whether it is laid over other maps, whose readers then ask for more keys.</summary>
    public bool IsLayer { get; set; }

    /// <summary>Whether a reader has taken the value itself, and so may accept more than it asked for.</summary>
    public bool IsTakenWhole { get; set; }

    public Shape this[string key] => Keys.TryGetValue(key, out var known) ? known : Keys[key] = new Shape();
}
