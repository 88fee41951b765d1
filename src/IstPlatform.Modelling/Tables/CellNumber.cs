using System.Globalization;
using System.Text.RegularExpressions;

namespace IstPlatform.Modelling.Tables;

/// <summary>What a file shows about the one mark in a cell such as 1,234. Null where it shows nothing.</summary>
internal readonly record struct NumberMarks(char? Decimal, char? Thousands)
{
    public static NumberMarks Point => new('.', null);

    public static NumberMarks Unknown => default;
}

/// <summary>Reads a number as people type it, and guesses nothing.</summary>
internal static partial class CellNumber
{
    /// <summary>The decimal mark that a cell's writer must use: a comma for 12,5 and for 1.234.567; null for 1,234 and for text.</summary>
    public static char? DecimalMarkShown(string cell)
    {
        var last = cell.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0 || EitherReading().IsMatch(cell))
        {
            return null;
        }

        if (OneMark().IsMatch(cell))
        {
            return cell[last];
        }

        var grouped = Grouped().Match(cell);
        var endsInGroup = grouped.Groups["group"].ValueSpan.Contains(cell[last]);
        var otherMark = cell[last] == '.' ? ',' : '.';
        return grouped.Success ? (endsInGroup ? otherMark : cell[last]) : null;
    }

    public static bool HasUngroupedThousands(string cell) => Ungrouped().IsMatch(cell);

    /// <summary>Whether it is a number under some reading.</summary>
    public static bool IsNumber(string cell) => Parse(cell, NumberMarks.Unknown) is not (null, null);

    /// <returns>The value, or why there is none where that is more than its not being a number.</returns>
    public static (double? Value, string? Doubt) Parse(string cell, NumberMarks marks)
    {
        if (int.TryParse(cell, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole))
        {
            return (whole, null);
        }

        var text = cell.Replace('\u2212', '-');
        if (EitherReading().IsMatch(text) && text[^4] != marks.Decimal)
        {
            var (joined, divided) = (text.Remove(text.Length - 4, 1), text.Replace(',', '.') + "0");
            return text[^4] == marks.Thousands
                ? Parse(joined, marks)
                : (null, $"'{cell}' could have a thousands separator or a decimal mark; write {joined} or {divided}");
        }

        if (!OneMark().IsMatch(text) && Grouped().Match(text) is { Success: true } grouped)
        {
            text = text.Replace(grouped.Groups["group"].Value, "", StringComparison.Ordinal);
        }

        // Adding 0 turns -0.0 into 0, which has other bits and so would give another key.
        var isNumber = double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return (isNumber && double.IsFinite(value) ? value + 0.0 : null, null);
    }

    [GeneratedRegex(@"^[-+\u2212]?[0-9]*[.,][0-9]+$")]
    private static partial Regex OneMark();

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex EitherReading();

    [GeneratedRegex(@"^[-+\u2212]?[0-9]{4,}([.,][0-9]+)?$")]
    private static partial Regex Ungrouped();

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}(?<group>[ ,.'\u00A0\u2009\u202F\u2019])[0-9]{3}"
        + @"(\k<group>[0-9]{3})*((?!\k<group>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
