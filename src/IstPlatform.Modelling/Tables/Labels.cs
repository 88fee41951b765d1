using System.Text.RegularExpressions;

namespace IstPlatform.Modelling.Tables;

/// <summary>The words that people put around a table's data.</summary>
internal static partial class Labels
{
    /// <summary>A header or a sheet's name, less its case, spaces, hyphens and underscores.</summary>
    public static string Fold(string label) =>
        string.Concat(label.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('_' or '-'))).ToUpperInvariant();

    public static bool IsTotal(string cell) => cell.Length <= 20 && Total().IsMatch(cell);

    public static bool IsSex(string cell) =>
        cell.ToUpperInvariant() is "F" or "M" or "FEMALE" or "MALE" or "FEMALES" or "MALES" || IsUnknownSex(cell);

    public static bool IsUnknownSex(string cell) => cell.ToUpperInvariant() is "U" or "UNKNOWN" or "UNSEXED";

    /// <summary>Whether it stands where a number could not be given.</summary>
    public static bool IsMissingNumber(string cell) =>
        cell is "NA" or "N/A" or "NaN" or Sheet.NoStoredValue || SpreadsheetError().IsMatch(cell);

    public static bool IsNumberWithUnit(string cell) => cell.LastIndexOf(' ') is > 0 and var gap && CellNumber.IsNumber(cell[..gap]);

    /// <summary>
    /// A last row looks like a note if it starts like one, or is a lone label; a row of data has a number beside any name.
    /// <see cref="RowPattern"/> has the last word.
    /// </summary>
    /// <param name="isSpaced">Whether spaces separate the columns, so that each word of a note is a cell.</param>
    public static bool IsNote(SheetRow row, int width, bool isSpaced)
    {
        var cells = Array.FindAll(row.Cells, cell => cell.Length > 0);
        var (first, hasNumber) = (cells[0], cells.Any(CellNumber.IsNumber));
        if (CellNumber.IsNumber(first) || SpreadsheetError().IsMatch(first) || (IsTotal(first) && hasNumber))
        {
            return false;
        }

        var isShortProse = isSpaced ? cells.Length != width || !hasNumber : cells.Length < width && first.Contains(' ') && !hasNumber;
        return cells.Length == 1 || isShortProse || NoteStart().IsMatch(first);
    }

    [GeneratedRegex(
        @"^((grand |sub-?)?total[set]?|sum(me|ma)?|gesamt|i alt|итого|всего|合計|計|합계)\s*:?$", RegexOptions.IgnoreCase)]
    private static partial Regex Total();

    [GeneratedRegex(@"^(#|\*|(notes?|sources?|nb)\s*:)", RegexOptions.IgnoreCase)]
    private static partial Regex NoteStart();

    [GeneratedRegex("^(#[A-Z/0]+[!?]?|##+)$")]
    private static partial Regex SpreadsheetError();
}
