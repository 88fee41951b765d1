using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;

namespace IstPlatform.Studies.Tables;

/// <summary>
/// The study's <c>same_totals</c>: tables that split the same animals in different ways must agree wherever both have rows.
/// </summary>
internal static class TotalsCheck
{
    public static void Read(Setting checks, StudyContext context)
    {
        foreach (var check in checks.Items())
        {
            var column = check["column"].Text();
            string[] by = [.. check["by"].Items().Select(item => item.Text()).Distinct().Where(name => name != column)];
            var tables = check["tables"].Items().Select(item => Table.Open(item, context, Wanted(column, by))).OfType<Table>().ToList();

            // A total is wrong wherever a cell is, and that fault is the one to mend.
            if (context.Faults.Added == 0 && check["tables"].Check(tables.Count >= 2, () => "list at least two tables"))
            {
                var first = Totals(tables[0], column, by);
                tables.Skip(1).ToList().ForEach(other => Compare(tables[0], first, other, Totals(other, column, by), column));
            }
        }
    }

    /// <summary>Catches may be in a wide table. Its headers need not say what they stand for, unless the totals go by that.</summary>
    private static WantedColumn[] Wanted(string column, string[] by) =>
    [
        column == "catch" ? WantedColumn.Amount(column) with { IsSummed = true } : column,
        .. by.Select(key => new WantedColumn(key, key switch
        {
            "sex" => ColumnRole.Sex,
            "sub_area" or "area" or "fleet" or "fishery" or "hunt" => ColumnRole.Place,
            _ => ColumnRole.None,
        })),
    ];

    private static Dictionary<string, (Row Row, double Sum)> Totals(Table table, string column, string[] by) => table.Unchecked()
        .GroupBy(row => string.Join(", ", by.Select(name => $"{name} {row.Plain(name)}")))
        .ToDictionary(group => group.Key, group => (group.First(), group.Sum(row => row.Number(column, Allowed.Any) ?? 0)));

    private static void Compare(
        Table table, Dictionary<string, (Row Row, double Sum)> totals, Table other, Dictionary<string, (Row Row, double Sum)> others,
        string column)
    {
        foreach (var (subject, (row, sum)) in others)
        {
            if (totals.TryGetValue(subject, out var first) && Math.Abs(sum - first.Sum) > 1e-9 * Math.Abs(first.Sum))
            {
                var here = $"here{other.OfFilter}";
                row.Fault(FormattableString.Invariant($"the totals disagree: {column} for {subject} sums to {sum} {here}, ")
                    + FormattableString.Invariant($"but to {first.Sum} in {table.File} from line {first.Row.Line}"));
            }
        }
    }
}
