namespace IstPlatform.Modelling.Tables;

/// <summary>Recognises a header that runs over two rows, such as areas above sexes, so that its fault can say so.</summary>
internal static class SplitHeader
{
    /// <summary>The row next to the header that holds the rest of it, or null.</summary>
    public static SheetRow? OtherRow(TableHeader table)
    {
        var (sheet, header, found) = (table.Sheet, table.Row, table.FoundPlaces);
        var above = sheet.Rows.FirstOrDefault(row => row.Line == header.Line - 1);
        var below = sheet.Rows.FirstOrDefault(row => row.Line > header.Line);
        var wanted = table.Missing.Select(column => Labels.Fold(table.Mapping.HeaderOf(column.Key))).ToHashSet();
        var labels = header.Cells.Where(cell => cell.Length > 0).Select(Labels.Fold).ToList();
        var repeats = labels.Distinct().Count() < labels.Count;

        // A row of data has numbers, and a title starts in the first column.
        var isLabelsBelow = below is not null
            && (!below.Cells.Any(CellNumber.IsNumber) || (found.Count > 0 && found.TrueForAll(column => below[column].Length == 0)));
        var isLabelsAbove = above is not null && above.Cells.Skip(1).Any(cell => cell.Length > 0);
        return isLabelsBelow && Completes(below!) ? below : isLabelsAbove && Completes(above!) ? above : null;

        // It tells repeated labels apart, fills a gap that a merged cell leaves, or gives all or half of a missing name.
        bool Completes(SheetRow other) => repeats || other.Cells.Index().Any(cell => cell.Item.Length > 0
            && ((cell.Index > 0 && header[cell.Index].Length == 0) || NamesMissing(cell.Item, header[cell.Index])));

        bool NamesMissing(string cell, string label) => wanted.Overlaps(new[] { cell, cell + label, label + cell }.Select(Labels.Fold));
    }

    public static string Fault(TableHeader header, SheetRow other) =>
        $"the header runs over two rows, lines {Math.Min(header.Row.Line, other.Line)} and {Math.Max(header.Row.Line, other.Line)}; "
        + $"make it one row, with no merged cells, that names the columns {TableHeader.Needed(header.Wanted, header.Mapping)}"
        + (new[] { ColumnRole.Amount, ColumnRole.Place, ColumnRole.Sex }.All(role => header.Wanted.Any(column => column.Role == role))
            ? ". Or give each column of catches both its names, as in 'North female'"
            : "");
}
