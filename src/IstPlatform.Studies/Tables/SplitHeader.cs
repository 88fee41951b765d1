namespace IstPlatform.Studies.Tables;

/// <summary>Recognises a header that runs over two rows, such as areas above sexes, so that its fault can say so.</summary>
internal static class SplitHeader
{
    /// <summary>The row next to the header that holds the rest of it, or null.</summary>
    /// <param name="found">The places of the wanted columns that the header has.</param>
    /// <param name="missing">The wanted headers that it lacks.</param>
    public static SheetRow? OtherRow(Sheet sheet, SheetRow header, List<int> found, IEnumerable<string> missing)
    {
        var above = sheet.Rows.FirstOrDefault(row => row.Line == header.Line - 1);
        var below = sheet.Rows.FirstOrDefault(row => row.Line > header.Line);
        var wanted = missing.Select(Labels.Fold).ToHashSet();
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

    public static string Fault(SheetRow header, SheetRow other, WantedColumns wanted) =>
        $"the header runs over two rows, lines {Math.Min(header.Line, other.Line)} and {Math.Max(header.Line, other.Line)}; "
        + $"make it one row, with no merged cells, that names the columns {string.Join(", ", wanted.Headers.Values)}"
        + (WideTable.MayHaveColumnPerPlaceAndSex(wanted) ? ". Or give each column of catches both its names, as in 'North female'" : "");
}
