using System.Collections;
using System.Globalization;
using Google.Protobuf.WellKnownTypes;

namespace IstPlatform.Cli.Output;

/// <summary>Writes RFC 4180 with LF line ends. Numbers keep every bit, and text is safe to open in a spreadsheet.</summary>
internal static class Csv
{
    public static void Write(TextWriter writer, Records records)
    {
        writer.WriteLine(string.Join(',', records.Columns));
        foreach (var row in records.Rows)
        {
            writer.WriteLine(string.Join(',', row.Select(value => value is double or int or long ? Spell(value) : Quote(Spell(value)))));
        }
    }

    private static string Spell(object? value) => value switch
    {
        null => "",
        string text => text,
        bool truth => truth ? "true" : "false",
        Timestamp time => Words.Iso(time),
        System.Enum choice => Words.Code(choice) ?? "",
        IEnumerable list => string.Join("; ", list.Cast<object>().Select(Spell)),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    /// <summary>A spreadsheet runs a cell that starts with one of = + - @, unless an apostrophe comes first.</summary>
    private static string Quote(string text)
    {
        var safe = Terminal.Plain(text, kept: "\n");
        if (safe.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
        {
            safe = "'" + safe;
        }

        return safe.AsSpan().ContainsAny(",;\"\n") ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe;
    }
}
