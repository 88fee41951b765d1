using System.Text.RegularExpressions;
using IstPlatform.Studies.Tables.Xlsx;

namespace IstPlatform.Studies.Tables;

/// <summary>The words that people put around a table's data.</summary>
internal static partial class Labels
{
    /// <summary>A header or a sheet's name, less its case, spaces, hyphens and underscores.</summary>
    public static string Fold(string label) =>
        string.Concat(label.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('_' or '-'))).ToUpperInvariant();

    public static bool IsTotal(string cell) => cell.Length <= 20 && Total().IsMatch(cell);

    /// <summary>Whether it stands where a number could not be given.</summary>
    public static bool IsMissingNumber(string cell) =>
        cell is "NA" or "N/A" or "NaN" or WorksheetReader.NoStoredValue || SpreadsheetError().IsMatch(cell);

    public static bool IsNumberWithUnit(string cell) => cell.LastIndexOf(' ') is > 0 and var gap && CellNumber.IsNumber(cell[..gap]);

    /// <summary>A last row is a note if it starts like one, or is a lone label; a row of data has a number beside any name.</summary>
    public static bool IsNote(SheetRow row, int width)
    {
        var cells = Array.FindAll(row.Cells, cell => cell.Length > 0);
        var (first, hasNumber) = (cells[0], cells.Any(CellNumber.IsNumber));
        if (CellNumber.IsNumber(first) || SpreadsheetError().IsMatch(first) || (IsTotal(first) && hasNumber))
        {
            return false;
        }

        var isShortProse = cells.Length < width && first.Contains(' ') && !hasNumber;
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
