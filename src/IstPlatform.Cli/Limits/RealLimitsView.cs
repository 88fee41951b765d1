using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Limits;

/// <summary>A review's real catch limits by area and year, and each rule's step on the way to them.</summary>
internal static class RealLimitsView
{
    public static void Print(Printer output, LimitsResponse response)
    {
        var (edition, limits) = (response.Edition, response.Limits);
        var records = new Records(
            ["area", "year", "limit", "id", "variant"],
            limits.Limits.Select(each => new object[] { each.Area, each.Year, each.Limit, each.Id, limits.Variant }));
        output.Answer(
            () => PrintTables(output, edition, limits),
            () => records,
            () => edition.ToJson(
                ("id", limits.Id), ("variant", limits.Variant), ("year", limits.Year), ("limits", records), ("steps", limits.Steps)));
        if (output.Format == Format.Csv)
        {
            foreach (var (item, note) in limits.Steps.Where(step => step.Note.Length > 0).Select(step => (step.Item, step.Note)).Distinct())
            {
                Messages.Line($"{item}: {note}");
            }
        }
    }

    /// <summary>A year-by-year account.</summary>
    public static TextTable Steps(IEnumerable<Detail> steps)
    {
        var table = new TextTable(
            3, Column.Number("Year"), Column.Text("Scope"), Column.Text("Step"), Column.Number("Value"), Column.Text("Note"));
        foreach (var step in steps)
        {
            table.Add($"{step.Year}", step.Scope, step.Item, Words.Short(step.Value), step.Note);
        }

        return table;
    }

    private static void PrintTables(Printer output, Edition edition, CatchLimits limits)
    {
        output.Heading($"Catch limits under {limits.Variant} from {limits.Year}");
        output.Line($"Review {edition.Review}, revision {edition.Revision}, on its real catches and surveys.");
        var years = limits.Limits.Select(limit => limit.Year).Distinct().Order().ToList();
        var table = new TextTable(1, [Column.Text("Area"), .. years.Select(year => Column.Number($"{year}"))]);
        foreach (var area in limits.Limits.GroupBy(limit => limit.Area))
        {
            table.Add([area.Key, .. years.Select(year =>
                area.FirstOrDefault(each => each.Year == year) is { } set ? Words.Fixed(set.Limit, 2) : "")]);
        }

        output.Gap();
        output.Table(table);
        output.Heading("Each rule's step");
        output.Table(Steps(limits.Steps));
        output.Notes(edition.Notes);
        output.Gap();
        output.Line($"Id   {limits.Id}");
        output.Line($"Seal {edition.Seal?.Code}");
    }
}
