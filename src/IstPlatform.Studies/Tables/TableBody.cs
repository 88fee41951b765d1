using IstPlatform.Studies.Reading;

namespace IstPlatform.Studies.Tables;

/// <summary>What a reader wants of a sheet.</summary>
/// <param name="Headers">The header of each wanted column, by the reader's name for it.</param>
/// <param name="Ignored">Columns of numbers that a wide table holds beside its catches.</param>
/// <param name="SumsPlaces">Whether it only sums the catches, and so needs no name for a wide table's columns.</param>
internal sealed record WantedColumns(Dictionary<string, string> Headers, IReadOnlyList<string> Ignored, bool SumsPlaces = false);

/// <summary>Finds a table within a sheet: below any title, and above any note.</summary>
internal static class TableBody
{
    private const int MostTitleRows = 30;

    /// <summary>The row near the top that has most of some headers; null in an empty sheet.</summary>
    public static SheetRow? Header(Sheet sheet, IEnumerable<string> headers)
    {
        var wanted = headers.Select(Labels.Fold).ToHashSet();
        return sheet.Rows.Take(MostTitleRows).MaxBy(row => row.Cells.Select(Labels.Fold).Distinct().Count(wanted.Contains));
    }

    /// <summary>Whether the row that has most of some headers has this one too.</summary>
    public static bool Names(Sheet sheet, IEnumerable<string> headers, string label) =>
        Header(sheet, headers)?.Cells.Any(cell => Labels.Fold(cell) == Labels.Fold(label)) == true;

    /// <returns>Null, with a fault, where a column is missing or doubled.</returns>
    public static IReadOnlyList<Row>? Find(Sheet sheet, WantedColumns wanted, FaultList faults)
    {
        if (Header(sheet, wanted.Headers.Values) is not { } header)
        {
            faults.Add(sheet.File, 0, $"it is empty; it needs the columns {string.Join(", ", wanted.Headers.Values)}");
            return null;
        }

        var before = faults.Added;
        var body = sheet.Rows.SkipWhile(row => row.Line <= header.Line).ToList();
        body = body[..(body.FindLastIndex(row => !Labels.IsNote(row, header.Cells.Length)) + 1)];
        var found = FindColumns(sheet, header, wanted.Headers, faults);
        var layouts = found.Count == wanted.Headers.Count ? [found] : WideTable.Layouts(header, body, wanted, found, RefuseUnnamed);
        if (layouts is null && body.Count == 0 && found.Count > 0)
        {
            faults.Add(sheet.File, header.Line, "there are no rows below this header");
            return null;
        }

        string[] missing = [.. wanted.Headers.Where(each => !found.ContainsKey(each.Key)).Select(each => each.Value)];
        if ((layouts is null || faults.Added > before)
            && SplitHeader.OtherRow(sheet, header, [.. found.Values.Select(column => column.Index)], missing) is { } other)
        {
            faults.Add(sheet.File, Math.Min(header.Line, other.Line), SplitHeader.Fault(header, other, wanted));
            return null;
        }

        foreach (var name in layouts is null ? missing : [])
        {
            faults.Add(
                sheet.File, header.Line, $"there is no column '{name}' (the header has: {string.Join(", ", header.Cells.Take(20))})");
        }

        if (Sheet.Excess((int)Math.Min(int.MaxValue, (long)body.Count * (layouts?.Count ?? 0)), 0, 0) is { } excess)
        {
            faults.Add(sheet.File, header.Line, $"{excess}, counting one for each cell of catch");
        }

        if (layouts is null || faults.Added > before)
        {
            return null;
        }

        var lastRead = layouts.SelectMany(columns => columns.Values).Select(column => column.Index).DefaultIfEmpty().Max();
        RefuseShiftedRows(sheet, header, body, lastRead, faults);
        return [.. body.SelectMany(row => layouts.Select(columns => new Row(sheet, row, columns, faults)))];

        void RefuseUnnamed(int column) => faults.Add(
            sheet.File, header.Line, $"column {Sheet.Letters(column)} has numbers but no header; name it, or delete it");
    }

    /// <summary>
    /// A separator within a number moves the later cells on: past the header's end, or into an empty column that is not read.
    /// A workbook's cells cannot shift, so a remark beside the table does no harm there.
    /// </summary>
    private static void RefuseShiftedRows(Sheet sheet, SheetRow header, List<SheetRow> body, int lastRead, FaultList faults)
    {
        var count = header.Cells.Length;
        var othersMatchHeader = body.Exists(row => row.Cells.Length == count);
        foreach (var row in body.Where(row => row.Types is null && row.Cells.Length > count))
        {
            if (Width(row) > count || (othersMatchHeader && CellNumber.IsNumber(row[lastRead + 1])))
            {
                faults.Add(
                    sheet.File, row.Line, $"it has {row.Cells.Length} cells, but the header has {count}; look for a comma within a number");
            }
        }
    }

    private static int Width(SheetRow row) => Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;

    private static Dictionary<string, Column> FindColumns(
        Sheet sheet, SheetRow header, Dictionary<string, string> headers, FaultList faults)
    {
        var places = header.Cells.Index().ToLookup(cell => Labels.Fold(cell.Item), cell => cell.Index);
        var found = new Dictionary<string, Column>();
        foreach (var (key, name) in headers.Where(each => places.Contains(Labels.Fold(each.Value))))
        {
            var indices = places[Labels.Fold(name)].ToList();
            found[key] = new Column(indices[0], name);
            if (indices.Count > 1)
            {
                faults.Add(sheet.File, header.Line, $"the column '{name}' appears {indices.Count} times");
            }
        }

        return found;
    }
}
