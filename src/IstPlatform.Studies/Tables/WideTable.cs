namespace IstPlatform.Studies.Tables;

/// <summary>
/// Reads a catch table that has a column for each area, each sex, or each pair such as "1W female", as if it had a row for each cell.
/// </summary>
internal static class WideTable
{
    private const string Catch = "catch";
    private const string Sex = "sex";

    private static readonly string[] Places = ["sub_area", "area", "fleet", "fishery"];

    public static string Advice(string spread) =>
        $"With no column '{spread}', each column of numbers is taken for one; list any other under 'ignore' in study.yaml";

    /// <summary>Whether a header is a sex, or ends with one.</summary>
    public static bool NamesSex(string label) =>
        label.Split(' ', '_')[^1].ToUpperInvariant() is "F" or "M" or "FEMALE" or "MALE" or "FEMALES" or "MALES";

    public static bool MayHaveColumnPerPlaceAndSex(WantedColumns wanted) =>
        wanted.Headers.ContainsKey(Catch) && wanted.Headers.ContainsKey(Sex) && Places.Any(wanted.Headers.ContainsKey);

    /// <summary>Where the wanted values are, for each column of catches. Null unless the table is wide.</summary>
    /// <param name="found">The wanted columns that the header has.</param>
    /// <param name="refuseUnnamed">Takes each column of numbers that has no header, but for a first one, which numbers the rows.</param>
    public static List<Dictionary<string, Column>>? Layouts(
        SheetRow header, List<SheetRow> body, WantedColumns wanted, Dictionary<string, Column> found, Action<int> refuseUnnamed)
    {
        var missing = wanted.Headers.Keys.Except(found.Keys).ToList();
        List<string> spread = [.. missing.Intersect(Places).Take(1), .. missing.Intersect([Sex])];
        if (!missing.Contains(Catch) || missing.Count != spread.Count + 1 || (spread.Count == 0 && !wanted.SumsPlaces))
        {
            return null;
        }

        var ignored = wanted.Ignored.Select(Labels.Fold).ToHashSet();
        var withNumbers = body.SelectMany(row => row.Cells.Index()).Where(cell => cell.Item.Length > 0)
            .GroupBy(cell => cell.Index, cell => cell.Item)
            .Where(cells => cells.Any(CellNumber.IsNumber) || cells.All(Labels.IsMissingNumber)
                || cells.Count(Labels.IsNumberWithUnit) == body.Count)
            .Select(cells => cells.Key).Except(found.Values.Select(column => column.Index)).Order().ToList();
        var layouts = new List<Dictionary<string, Column>>();
        foreach (var index in withNumbers.Where(index => IsData(header[index])))
        {
            if (Split(header[index], spread) is not { } names)
            {
                return null;
            }

            var columns = new Dictionary<string, Column>(found) { [Catch] = new(index, $"the catch under '{header[index]}'") };
            foreach (var (key, name) in spread.Zip(names))
            {
                columns[key] = new Column(index, wanted.Headers[key], new HeaderValue(header.Line, name));
            }

            layouts.Add(columns);
        }

        if (layouts.Count == 0)
        {
            return null;
        }

        var firstNamed = Array.FindIndex(header.Cells, label => label.Length > 0);
        withNumbers.FindAll(index => index > firstNamed && header[index].Length == 0).ForEach(refuseUnnamed);
        return layouts;

        bool IsData(string label) => label.Length > 0 && !Labels.IsTotal(label) && !ignored.Contains(Labels.Fold(label));
    }

    /// <summary>A sex is a header's last word. Null where a header must give a place and a sex, and is one word.</summary>
    private static string[]? Split(string label, List<string> spread)
    {
        var gap = label.AsSpan().LastIndexOfAny(' ', '_');
        return (spread.Count, gap > 0) switch
        {
            (2, true) => [label[..gap].TrimEnd(), label[(gap + 1)..]],
            (2, false) => null,
            (1, true) when spread[0] == Sex => [label[(gap + 1)..]],
            _ => [label],
        };
    }
}
