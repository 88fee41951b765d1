using System.Globalization;
using System.Text.RegularExpressions;

namespace IstPlatform.Modelling.Tables;

/// <summary>Reads a date in its usual spellings. The year must have four digits, and a time of day is dropped.</summary>
internal static partial class CellDate
{
    private static readonly string[] PlainFormats =
    [
        "yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "yyyyMMdd", "yyyy年M月d日", "d.M.yyyy", "d. M. yyyy",
        "d MMM yyyy", "d-MMM-yyyy", "d MMMM yyyy", "MMM d, yyyy", "MMMM d, yyyy", "MMM d yyyy", "MMMM d yyyy",
    ];

    /// <summary>True if only day-first reads the cell, false if only month-first does, and otherwise null.</summary>
    public static bool? OrderShown(string cell) => BothWays(WithoutTime(cell)) switch
    {
        (not null, null) => true,
        (null, not null) => false,
        _ => null,
    };

    /// <param name="isDayFirst">What the rest of the column shows. It is asked only where the cell could be read both ways.</param>
    /// <returns>The date, or why there is none where that is more than its not being a date.</returns>
    public static (DateOnly? Value, string? Doubt) Parse(string cell, Func<bool?> isDayFirst)
    {
        var text = WithoutTime(cell);
        var (dayFirst, monthFirst) = BothWays(text);
        if (dayFirst is null || monthFirst is null || dayFirst == monthFirst)
        {
            return (dayFirst ?? monthFirst ?? Exactly(text, PlainFormats), null);
        }

        return isDayFirst() is { } order
            ? (order ? dayFirst : monthFirst, null)
            : (null, $"the day and month of '{cell}' could be swapped; write {Iso(dayFirst.Value)} or {Iso(monthFirst.Value)}");
    }

    public static string Iso(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>Whether it is what a spreadsheet makes of a name such as 1-2, or of the fraction 1/2.</summary>
    public static bool IsSpreadsheetDate(string cell) => cell.Length is >= 5 and <= 10 && SpreadsheetDate().IsMatch(cell);

    /// <summary>Whether it is a date in figures, such as 2024-01-02 or 1/2/24, which could also pass for arithmetic.</summary>
    public static bool IsInFigures(string cell) => cell.Length is >= 6 and <= 10 && InFigures().IsMatch(cell);

    private static (DateOnly? DayFirst, DateOnly? MonthFirst) BothWays(string text) =>
        (Exactly(text, "d/M/yyyy", "d-M-yyyy"), Exactly(text, "M/d/yyyy", "M-d-yyyy"));

    private static DateOnly? Exactly(string text, params string[] formats) =>
        DateOnly.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;

    private static string WithoutTime(string cell) => cell.Length <= 50 ? Time().Replace(cell, "") : "";

    [GeneratedRegex(@"[ T][0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?( ?[AP]M|Z|[-+][0-9]{2}:[0-9]{2})?$")]
    private static partial Regex Time();

    [GeneratedRegex("^[0-9]{1,2}(-(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)|/[0-9]{1,2}/(19|20)[0-9]{2})$")]
    private static partial Regex SpreadsheetDate();

    [GeneratedRegex(@"^((19|20)[0-9]{2}(?<mark>[-/])[0-9]{1,2}\k<mark>[0-9]{1,2}"
        + @"|[0-9]{1,2}(?<mark>[-/])[0-9]{1,2}\k<mark>(19|20)?[0-9]{2})$")]
    private static partial Regex InFigures();
}
