using System.Globalization;
using System.Text.Json;

namespace IstPlatform.Modelling.Settings;

/// <summary>
/// Declares settings. Each has a key and a meaning in whole sentences. One with no default is required, unless
/// <see cref="Declaration.Otherwise"/> says what holds without it.
/// </summary>
public static class Declare
{
    private static readonly Declaration[] TableKeys =
    [
        Text("file", "The table is in this file, or in this sheet of the study's workbook."),
        Text("sheet", "The table is in this sheet of the file.").Otherwise("the only sheet, or the one that is named as the setting is"),
        ByName("COLUMN", Text("where", "Only the rows that have this value in this column are used.")).Otherwise("all rows"),
        List(Text("ignore", "These columns of a wide table hold no amounts.")).Otherwise("none"),
    ];

    private static readonly Declaration Header = Text("columns", "The file has this header for the column.").Otherwise("the column's name");

    private static readonly Declaration Supplied =
        Text("supply", "Every row has this value in the column, which the file lacks.").Otherwise("none");

    public static Declaration Number(string key, string meaning, Allowed range, double? otherwise = null, string? unit = null) =>
        new(SettingType.Number, key, meaning) { Range = range, Default = otherwise is { } value ? Scalar(value) : null, Unit = unit };

    public static Declaration Whole(string key, string meaning, long min, long max, long? otherwise = null, string? unit = null) =>
        Number(key, meaning, Allowed.Whole(min, max), otherwise, unit);

    public static Declaration Flag(string key, string meaning, bool otherwise) =>
        new(SettingType.Flag, key, meaning) { Default = Scalar(otherwise ? "true" : "false") };

    public static Declaration Text(string key, string meaning, string? otherwise = null) =>
        new(SettingType.Text, key, meaning) { Default = Scalar(otherwise) };

    /// <summary>One of a fixed set of words.</summary>
    public static Declaration Choice(string key, string meaning, IReadOnlyList<string> choices, string? otherwise = null) =>
        new(SettingType.Choice, key, meaning) { Choices = choices, Default = Scalar(otherwise) };

    /// <summary>One of the members of an enum, written in snake case.</summary>
    public static Declaration Choice<T>(string key, string meaning, T? otherwise = null)
        where T : struct, Enum =>
        Choice(key, meaning, [.. Enum.GetValues<T>().Select(WordOf)], otherwise is { } value ? WordOf(value) : null);

    /// <summary>The name of something that the study has, such as a stock. <see cref="Setting.OneOf"/> reads it.</summary>
    public static Declaration Name(string key, string meaning) => new(SettingType.Name, key, meaning);

    /// <summary>A file's name, or a map that also chooses its rows and names its columns. <see cref="Tables.Table"/> reads it.</summary>
    /// <param name="columns">Null where the study says which they are.</param>
    /// <param name="optional">The columns that it needs only in some cases, or not at all.</param>
    public static Declaration Table(string key, string meaning, IReadOnlyList<string>? columns, IReadOnlyList<string>? optional = null)
    {
        string[] all = [.. columns ?? [], .. optional ?? []];
        Declaration ByColumn(Declaration value) => columns is null
            ? ByName("COLUMN", value)
            : Map(value.Key, value.Meaning, [.. all.Select(column => value with { Key = column })]);
        return new(SettingType.Table, key, meaning)
        {
            Columns = columns ?? [],
            OptionalColumns = optional ?? [],
            Keys = columns is [] && optional is null ? TableKeys : [.. TableKeys, ByColumn(Header), ByColumn(Supplied)],
        };
    }

    /// <summary>Any number of an item, under the item's key and meaning. A single value counts as a list of one.</summary>
    public static Declaration List(Declaration item, IReadOnlyList<double>? otherwise = null) =>
        new(SettingType.List, item.Key, item.Meaning)
        {
            Item = item,
            Default = otherwise is null ? null : new ListNode(0, [.. otherwise.Select(Scalar)]),
        };

    /// <summary>A map of fixed keys.</summary>
    public static Declaration Map(string key, string meaning, params IReadOnlyList<Declaration> keys) =>
        new(SettingType.Map, key, meaning) { Keys = keys };

    /// <summary>A map from names that the user chooses to values of one kind, under the value's key and meaning.</summary>
    /// <param name="placeholder">What stands for a name in a table of settings, such as STOCK.</param>
    /// <param name="usualNames">Names that an editor offers.</param>
    public static Declaration ByName(string placeholder, Declaration value, IReadOnlyList<string>? usualNames = null) =>
        new(SettingType.ByName, value.Key, value.Meaning) { Item = value, Placeholder = placeholder, Choices = usualNames ?? [] };

    /// <summary>
    /// Keys that a map takes only in some case, such as those of one procedure. It stands among the map's keys. Where forms declare
    /// one key differently, the reader names its form with <see cref="Setting.As"/>.
    /// </summary>
    public static Declaration Form(string name, string meaning, params IReadOnlyList<Declaration> keys) =>
        new(SettingType.Form, name, meaning) { Keys = keys };

    /// <summary>
    /// A setting that may be a value, a list or a map, such as a number or a map of bounds. It has the key and meaning of the first.
    /// </summary>
    public static Declaration Either(Declaration first, params IReadOnlyList<Declaration> others) =>
        new(SettingType.Either, first.Key, first.Meaning) { Alternatives = [first, .. others] };

    /// <summary>A value that is handed on unchecked, as <see cref="Setting.Node"/>.</summary>
    public static Declaration Anything(string key, string meaning) => new(SettingType.Anything, key, meaning);

    internal static string WordOf<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    private static ScalarNode Scalar(double value) => new(0, value.ToString(CultureInfo.InvariantCulture));

    private static ScalarNode? Scalar(string? text) => text is null ? null : new(0, text);
}
