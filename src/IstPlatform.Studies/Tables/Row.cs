using System.Globalization;
using IstPlatform.Studies.Reading;

namespace IstPlatform.Studies.Tables;

/// <summary>One row of a table, by column name. A wrong cell adds a fault and reads as null.</summary>
internal sealed class Row(Sheet sheet, SheetRow row, IReadOnlyDictionary<string, (int Index, string Name)> columns, FaultList faults)
{
    private static readonly string[] DateFormats = ["yyyy-M-d", "yyyy/M/d", "yyyy-M-d HH:mm:ss", "yyyy-M-dTHH:mm:ss", "d MMM yyyy", "d-MMM-yyyy", "MMM d, yyyy", "d MMMM yyyy", "MMMM d, yyyy"];

    public int Line => row.Line;

    public string Text(string column) => row.Cells.ElementAtOrDefault(columns[column].Index) ?? "";

    /// <summary>The cell's text, with a number in its plainest spelling, so that 165.0 is 165.</summary>
    public string Plain(string column) => Plain(Text(column), sheet.DecimalComma);

    public static string Plain(string text, bool? decimalComma = false) =>
        text.Length > 0 && !char.IsLetter(text[0]) && CellNumber.Parse(text, decimalComma).Value is { } number ? number.ToString(CultureInfo.InvariantCulture) : text;

    public double? Number(string column, Allowed allowed)
    {
        var text = Text(column);
        var (value, doubt) = CellNumber.Parse(text, sheet.DecimalComma);
        if (value is { } number && allowed.Holds(number))
        {
            return number;
        }

        var name = columns[column].Name;
        Fault(doubt is not null ? $"{name}: {doubt}"
            : text.Length == 0 ? $"{name} is empty; it must be {allowed.Wording}"
            : value < 0 && !allowed.Holds(-1) ? $"{name} is negative: {text}"
            : $"{name} must be {allowed.Wording}, not '{text}'");
        return null;
    }

    public int? Year(string column) => (int?)Number(column, Allowed.Year);

    /// <summary>A year, or the year of a date. Only the year is used, so the order of day and month does not matter.</summary>
    public int? YearOfDate(string column) =>
        DateTime.TryParseExact(Text(column), [.. DateFormats, "d/M/yyyy", "M/d/yyyy", "d.M.yyyy", "d-M-yyyy"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date.Year : (int?)Number(column, Allowed.Year with { Wording = "a year, or a date with a four-digit year" });

    public string? OneOf(string column, string what, IReadOnlyCollection<string> known)
    {
        var name = known.Contains(Text(column)) ? Text(column) : known.FirstOrDefault(each => Plain(each, decimalComma: false) == Plain(column));
        if (name is null)
        {
            Fault(Suggestion.Unknown(what, Text(column), known));
        }

        return name;
    }

    public void Fault(string cause) => faults.Add(sheet.File, row.Line, cause);
}
