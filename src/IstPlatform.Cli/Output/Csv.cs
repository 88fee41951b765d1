using System.Collections;
using System.Globalization;
using Google.Protobuf.WellKnownTypes;
using IstPlatform.Reports.Files;

namespace IstPlatform.Cli.Output;

/// <summary>A command's answer under <c>--format csv</c>.</summary>
internal static class Csv
{
    private static readonly CsvDialect Dialect =
        new(True: "true", False: "false", Null: "", NaN: "NaN", text => Terminal.Plain(text, kept: "\n"));

    public static void Write(TextWriter writer, Records records)
    {
        using var csv = new CsvWriter(writer, Dialect);
        csv.WriteHeader(records.Columns);
        foreach (var row in records.Rows)
        {
            csv.WriteRow(Array.ConvertAll(row, value => value is null or string or bool or double or int or long ? value : Spell(value)));
        }
    }

    private static string Spell(object? value) => value switch
    {
        null => Dialect.Null,
        string text => text,
        bool truth => truth ? Dialect.True : Dialect.False,
        Timestamp time => Words.Iso(time),
        System.Enum choice => Words.Code(choice) ?? "",
        IEnumerable list => string.Join("; ", list.Cast<object>().Select(Spell)),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
