using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Whales.Projecting;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads how a sub-area's yearly catch is shared among months and sexes. Shares are relative, so numbers caught will do.</summary>
internal static class CatchSplit
{
    /// <param name="places">The sub-areas, or the areas.</param>
    /// <returns>By place, in order of month. Without a season the table has no column <c>month</c>.</returns>
    public static ILookup<int, CatchShare> Read(Setting setting, string what, string[] places, Frame frame, StudyContext context)
    {
        Cell? ReadRow(Row row)
        {
            var month = frame.Season?.Within(row, "month");
            return (row.OneOf("sub_area", "sub-area", places), TableRows.Sex(row), row.Number("share", Allowed.NotNegative))
                is ({ } place, { } sex, var share)
                && (month is not null || frame.Season is null) ? new Cell(Array.IndexOf(places, place), month, sex, share ?? 0) : null;
        }

        var kind = new RowKind<Cell>(Topic.Data, ReadRow,
            (of, row, each) => $"split of the catch{of.Qualifiers(row)}, sub-area {places[each.SubArea]}"
            + $"{(each.Month is null ? "" : $", month {row.Plain("month")}")}, {each.Sex}s", "share");
        var place = WantedColumn.Place("sub_area", places);
        return TableRows.Read(setting, $"split of the {what}",
            frame.Season is null ? [place, "sex"] : [place, "month", "sex"], kind, frame, context, string.Join(',', places))
            .Select(each => each.Value).Where(cell => cell.Share > 0)
            .GroupBy(cell => (cell.SubArea, cell.Month)).OrderBy(cells => cells.Key)
            .ToLookup(cells => cells.Key.SubArea,
                cells => new CatchShare(cells.Key.Month, Of(cells, TableRows.Female), Of(cells, TableRows.Male)));
    }

    public static CatchShare[] Normalised(IEnumerable<CatchShare> shares)
    {
        var listed = shares.ToList();
        var sum = listed.Sum(each => each.Female + each.Male);
        return [.. listed.Select(each => each with { Female = each.Female / sum, Male = each.Male / sum })];
    }

    private static double Of(IEnumerable<Cell> cells, string sex) => cells.FirstOrDefault(cell => cell.Sex == sex).Share;

    private readonly record struct Cell(int SubArea, int? Month, string Sex, double Share);
}
