using System.Globalization;
using System.Text.RegularExpressions;

namespace IstPlatform.Studies.Tables;

/// <summary>Reads a number as people type it, and guesses nothing.</summary>
internal static partial class CellNumber
{
    /// <summary>True if some cell can only have a decimal comma, false if some can only have a point, null if neither or both.</summary>
    public static bool? DecimalMark(IEnumerable<string> cells)
    {
        var marks = cells.Where(cell => OneMark().IsMatch(cell) && !EitherReading().IsMatch(cell)).Select(cell => cell.Contains(',')).Distinct().ToList();
        return marks.Count == 1 ? marks[0] : null;
    }

    /// <param name="decimalComma">What the rest of the file shows.</param>
    /// <returns>The value, or why there is none where that is more than its not being a number.</returns>
    public static (double? Value, string? Doubt) Parse(string cell, bool? decimalComma)
    {
        if (int.TryParse(cell, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole))
        {
            return (whole, null);
        }

        var text = cell.Replace('\u2212', '-');
        if (EitherReading().IsMatch(text) && text.Contains(',') != decimalComma)
        {
            var (joined, divided) = (text.Remove(text.Length - 4, 1), text.Replace(',', '.') + "0");
            return (null, $"'{cell}' could have a thousands separator or a decimal mark; write {joined} or {divided}");
        }

        if (!OneMark().IsMatch(text) && Grouped().Match(text) is { Success: true } grouped)
        {
            text = text.Replace(grouped.Groups["group"].Value, "", StringComparison.Ordinal);
        }

        return (double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null, null);
    }

    [GeneratedRegex(@"^[-+]?[0-9]*[.,][0-9]+$")]
    private static partial Regex OneMark();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex EitherReading();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<group>[ ,.'\u00A0\u202F\u2019])[0-9]{3}(\k<group>[0-9]{3})*((?!\k<group>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
