using System.Globalization;
using IstPlatform.Modelling.Settings;

namespace IstPlatform.Studies.Schema;

/// <summary>Words a declaration, for the tables of settings and for the descriptions in the JSON Schema.</summary>
internal static class SettingWords
{
    /// <summary>A declaration, then its items and alternatives at any depth. The keys of a map are not among them.</summary>
    public static IEnumerable<Declaration> Parts(Declaration declared) =>
        declared.Alternatives.Append(declared.Item).OfType<Declaration>().SelectMany(Parts).Prepend(declared);

    public static string Meaning(Declaration declared) =>
        string.Join(' ', Parts(declared).Select(part => part.Meaning).Where(meaning => meaning.Length > 0).Distinct());

    public static string? Unit(Declaration declared) => Parts(declared).Select(part => part.Unit).FirstOrDefault(unit => unit is not null);

    /// <summary>Null where it has none. That of a map by name holds for each name that is left out.</summary>
    public static string? Default(Declaration declared) => Parts(declared)
        .Select(part => part.DefaultInWords ?? (part.Default is { } value ? $"`{Spelt(value)}`" : null))
        .FirstOrDefault(words => words is not null);

    /// <summary>What may be written, such as "a number from 0 to 1".</summary>
    /// <param name="wordMap">Words a map of fixed keys.</param>
    public static string Values(Declaration declared, Func<Declaration, string> wordMap) => declared.Type switch
    {
        SettingType.Number => declared.Range!.Wording + (declared.RangeInWords is { } within ? $" ({within})" : ""),
        SettingType.Flag => "`true` or `false`",
        SettingType.Text => "text",
        SettingType.Choice => Listed(declared.Choices, " or "),
        SettingType.Name => "a name",
        SettingType.Table => "a table" + (declared.Columns.Count > 0 ? $" of {Listed(declared.Columns, ", ")}" : "")
            + (declared.OptionalColumns.Count > 0 ? $", and in some cases {Listed(declared.OptionalColumns, ", ")}" : ""),
        SettingType.List => declared.Item!.Type switch
        {
            SettingType.Name => "one or more names",
            SettingType.Text => "a text, or a list of them",
            SettingType.List => $"a list of lists, each with {Values(declared.Item, wordMap)}",
            SettingType.Either => $"a list, of which each item is {Values(declared.Item, wordMap)}",
            _ => $"{Values(declared.Item, wordMap)}, or a list of them",
        },
        SettingType.ByName => $"a map from each {declared.Placeholder} to {Values(declared.Item!, wordMap)}",
        SettingType.Either => string.Join("; or ", declared.Alternatives.Select(each => Values(each, wordMap))),
        SettingType.Anything => "anything",
        _ => wordMap(declared),
    };

    private static string Listed(IReadOnlyList<string> words, string last) =>
        string.Concat(words.Select((word, i) => $"{(i == 0 ? "" : i < words.Count - 1 ? ", " : last)}`{word}`"));

    /// <summary>A small number has no exponent: 0.00004.</summary>
    private static string Spelt(Node value) => value switch
    {
        ListNode list => $"[{string.Join(", ", list.Items.Select(Spelt))}]",
        ScalarNode scalar when scalar.Text.Contains("E-0", StringComparison.Ordinal)
            && decimal.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var small) =>
            small.ToString(CultureInfo.InvariantCulture),
        _ => value.Describe(),
    };
}
