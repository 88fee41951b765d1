using IstPlatform.Studies.Reading;

namespace IstPlatform.Studies.Tables;

/// <summary>Finds a table within a sheet: below any title, and above any note.</summary>
internal static class TableBody
{
    private const int MostTitleRows = 30;

    /// <param name="names">The header of each wanted column. Case, spaces, hyphens and underscores make no difference.</param>
    /// <returns>Null, with a fault, where a column is missing or doubled.</returns>
    public static IReadOnlyList<Row>? Find(Sheet sheet, Dictionary<string, string> names, FaultList faults)
    {
        var wanted = names.Values.Select(Fold).ToHashSet();
        if (sheet.Rows.Take(MostTitleRows).MaxBy(row => row.Cells.Select(Fold).Distinct().Count(wanted.Contains)) is not { } header)
        {
            faults.Add(sheet.File, 0, $"it is empty; it needs the columns {string.Join(", ", names.Values)}");
            return null;
        }

        var before = faults.Added;
        var columns = names.ToDictionary(each => each.Key, each => (Index(sheet, header, each.Value, faults), each.Value));
        if (faults.Added > before)
        {
            return null;
        }

        var body = sheet.Rows.SkipWhile(row => row.Line <= header.Line).ToList();
        var end = body.FindLastIndex(row => !IsNote(row, header.Cells.Length)) + 1;
        var width = Array.FindLastIndex(header.Cells, cell => cell.Length > 0) + 1;
        var rows = new List<Row>(end);
        foreach (var row in body.Take(end))
        {
            if (Array.FindLastIndex(row.Cells, cell => cell.Length > 0) >= Math.Max(width, header.Cells.Length))
            {
                faults.Add(sheet.File, row.Line, $"it has {row.Cells.Length} cells, but the header has {width}; look for a comma within a number");
            }

            rows.Add(new Row(sheet, row, columns, faults));
        }

        return rows;
    }

    private static int Index(Sheet sheet, SheetRow header, string name, FaultList faults)
    {
        var found = header.Cells.Index().Where(cell => Fold(cell.Item) == Fold(name)).Select(cell => cell.Index).ToList();
        if (found.Count != 1)
        {
            faults.Add(sheet.File, header.Line, found.Count > 1
                ? $"the column '{name}' appears {found.Count} times"
                : $"there is no column '{name}' (the header has: {string.Join(", ", header.Cells.Take(20))})");
        }

        return found.FirstOrDefault();
    }

    /// <summary>A last row is a note if it starts with # or a sentence, or is a lone label; a row of data has a number beside any name.</summary>
    private static bool IsNote(SheetRow row, int width)
    {
        var cells = row.Cells.Where(cell => cell.Length > 0).ToList();
        bool IsNumber(string cell) => CellNumber.Parse(cell, null) is not (null, null);
        return cells[0][0] == '#' || (!IsNumber(cells[0]) && (cells.Count == 1 || (cells.Count < width && cells[0].Contains(' ') && !cells.Any(IsNumber))));
    }

    private static string Fold(string header) => string.Concat(header.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('_' or '-'))).ToUpperInvariant();
}
