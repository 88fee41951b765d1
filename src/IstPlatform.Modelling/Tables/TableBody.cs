namespace IstPlatform.Modelling.Tables;

/// <summary>The rows of a table, one for each amount where it is wide.</summary>
/// <param name="Keys">The columns that they have.</param>
internal sealed record TableBody(IReadOnlyList<Row> Rows, string[] Keys)
{
    /// <summary>Finds a table within a sheet. Every other line is listed as a title or a note, or is refused.</summary>
    /// <returns>Null, with a fault, where a column is missing or doubled.</returns>
    public static TableBody? Find(Sheet sheet, IReadOnlyList<WantedColumn> wanted, ColumnMapping mapping, FaultList faults)
    {
        if (TableHeader.Find(sheet, wanted, mapping) is not { } header)
        {
            faults.Add(sheet.File, 0, $"it is empty; it needs the columns {TableHeader.Needed(wanted, mapping)}");
            return null;
        }

        var below = header.Sheet.Rows.SkipWhile(row => row.Line <= header.Row.Line).ToList();
        var plain = below[..(below.FindLastIndex(row => !Labels.IsNote(row, header.Row.Cells.Length, header.Sheet.IsSpaced)) + 1)];
        var pattern = new RowPattern(header, plain);
        var body = below[..(plain.Count + below[plain.Count..].FindLastIndex(pattern.CouldBeData) + 1)];
        var misfits = body.Select(row => (Row: row, Cause: pattern.OtherSeparator(row))).Where(each => each.Cause is not null).ToList();
        misfits.ForEach(each => faults.Add(
            sheet.File, each.Row.Line, each.Cause + (plain.Contains(each.Row) ? "" : ", or start the line with '# ' if it is a note")));
        foreach (var row in below.Skip(body.Count))
        {
            faults.Ignore(new IgnoredLine(sheet.File, row.Line, "note", header.Sheet.ProseOf(row)));
        }

        body = [.. body.Except(misfits.Select(each => each.Row))];
        if ((misfits.Count > 0 && body.Count == 0) || Layouts(header, body, faults) is not { } layouts)
        {
            return null;
        }

        foreach (var row in header.Sheet.Rows.TakeWhile(row => row.Line < header.Row.Line))
        {
            if (pattern.CouldBeData(row))
            {
                faults.Add(sheet.File, row.Line, $"this row could be data, but is above the header on line {header.Row.Line}; "
                    + "move it below, or start it with '# ' if it is a title");
            }
            else
            {
                faults.Ignore(new IgnoredLine(sheet.File, row.Line, "title", header.Sheet.ProseOf(row)));
            }
        }

        var lastRead = layouts.SelectMany(columns => columns.Values).Select(column => column.Index).Where(index => index != Column.Nowhere);
        RefuseShiftedRows(header, body, lastRead.DefaultIfEmpty().Max(), faults);
        return misfits.Count > 0 ? null : new TableBody(
            [.. body.SelectMany(row => layouts.Select(columns => new Row(header.Sheet, row, columns, faults)))], [.. layouts[0].Keys]);
    }

    /// <summary>Where each wanted value is: once for a long table, and once for each column of amounts in a wide one.</summary>
    private static List<Dictionary<string, Column>>? Layouts(TableHeader header, List<SheetRow> body, FaultList faults)
    {
        var (file, line) = (header.Sheet.File, header.Row.Line);
        var layouts = header.Completed(new(header.Found)) is { } all ? [all] : new WideTable(header, body).Layouts(faults);
        if (layouts is null && body.Count == 0 && header.FoundPlaces.Count > 0)
        {
            faults.Add(file, line, "there are no rows below this header");
            return null;
        }

        if ((layouts is null || header.Causes.Count > 0) && SplitHeader.OtherRow(header) is { } other)
        {
            faults.Add(file, Math.Min(line, other.Line), SplitHeader.Fault(header, other));
            return null;
        }

        if (layouts is null)
        {
            header.Causes.AddRange(header.Missing.Where(column => !column.IsOptional && column.Otherwise is null).Select(column =>
                $"there is no column '{header.Mapping.HeaderOf(column.Key)}' "
                + $"(the header has: {string.Join(", ", header.Row.Cells.Take(20))})"));
        }
        else if (Sheet.Excess((int)Math.Min(int.MaxValue, (long)body.Count * layouts.Count), 0, 0) is { } excess)
        {
            header.Causes.Add($"{excess}, counting one for each cell of catch");
        }
        else
        {
            header.CheckDefaults(layouts[0], body);
            foreach (var (key, near) in header.NearMisses())
            {
                faults.Warn(WarningKinds.DoubtfulSetting, file, line, $"the column '{near}' is not read, but may be meant as '{key}'; "
                    + $"give it as the header of {key} under 'columns', or list it under 'ignore'");
            }
        }

        header.Causes.ForEach(cause => faults.Add(file, line, cause));
        return header.Causes.Count > 0 ? null : layouts;
    }

    /// <summary>
    /// A separator within a number moves the later cells on: past the header's end, or into an empty column that is not read.
    /// Between spaces an empty cell moves them back. A workbook's cells cannot shift, so a remark beside the table does no harm there.
    /// </summary>
    private static void RefuseShiftedRows(TableHeader header, List<SheetRow> body, int lastRead, FaultList faults)
    {
        var (sheet, count) = (header.Sheet, header.Row.Cells.Length);
        var othersMatchHeader = body.Exists(row => row.Cells.Length == count);
        foreach (var row in body.Where(row => row.Types is null && row.Cells.Length != count))
        {
            if (sheet.IsSpaced || Width(row) > count
                || (row.Cells.Length > count && othersMatchHeader && CellNumber.IsNumber(row[lastRead + 1])))
            {
                faults.Add(sheet.File, row.Line, $"it has {row.Cells.Length} cells, but the header has {count}; " + (sheet.IsSpaced
                    ? "where spaces separate the columns, leave no cell empty, and quote a name that has a space"
                    : "look for a comma within a number"));
            }
        }
    }

    private static int Width(SheetRow row) => Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;
}
