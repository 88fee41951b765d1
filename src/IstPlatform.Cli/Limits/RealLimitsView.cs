using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;
using IstPlatform.Reports;

namespace IstPlatform.Cli.Limits;

/// <summary>A review's real catch limits by area and year, what they rest on, and each rule's step on the way to them.</summary>
internal static class RealLimitsView
{
    public static void Print(Printer output, LimitsResponse response)
    {
        var (edition, limits) = (response.Edition, response.Limits);
        var records = new Records(
            ["area", "year", "limit", "id", "variant", "kind"],
            limits.Limits.Select(each => new object[] { each.Area, each.Year, each.Limit, each.Id, limits.Variant, each.Kind }));
        output.Answer(
            () => PrintWhole(output, edition, limits),
            () => records,
            () => edition.ToJson(
                ("id", limits.Id), ("variant", limits.Variant), ("year", limits.Year), ("first_year", limits.FirstYear),
                ("limits", records), ("standing", limits.Standing), ("adopted", limits.Adopted), ("remarks", limits.Remarks),
                ("used", limits.Used), ("left_out", limits.LeftOut), ("steps", limits.Steps)));
        if (output.Format == Format.Csv)
        {
            var notes = limits.Steps.Where(step => step.Note.Length > 0).Select(step => $"{step.Item}: {step.Note}").Distinct();
            LimitWording.Remarks(limits).Concat(LimitWording.LeftOut(limits).Select(text => $"Left out: {text}")).Concat(notes)
                .ToList().ForEach(Messages.Line);
        }
    }

    /// <summary>One table for each block, with the adopted limits marked.</summary>
    public static void PrintBlocks(Printer output, IEnumerable<CatchLimits> all)
    {
        foreach (var block in LimitBlock.Of(all))
        {
            output.Heading($"Real catch limits for {block.Span}");
            PrintTable(output, block);
            foreach (var set in block.Sets)
            {
                output.Paragraph($"{set.Variant} from {set.FirstYear}: id {set.Id}. {set.Discredited}".TrimEnd(), "  - ");
            }
        }
    }

    /// <summary>The limits of one variant, and all that a reader must know of them.</summary>
    public static void PrintWithBasis(Printer output, CatchLimits limits)
    {
        output.Gap();
        LimitBlock.Of([limits]).ForEach(block => PrintTable(output, block));
        output.List("Remarks", LimitWording.Remarks(limits));
        output.List("Data used", LimitWording.Used(limits));
        output.List("Real surveys left out", LimitWording.LeftOut(limits));
        if (limits.Steps.Count > 0)
        {
            output.Heading("Each rule's step");
            output.Table(Steps(limits.Steps));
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

    private static void PrintTable(Printer output, LimitBlock block)
    {
        var table = new TextTable(
            2, [Column.Text("Variant"), Column.Text("Area"), .. block.Years.Select(year => Column.Number($"{year}")), Column.Text("")]);
        foreach (var row in block.Rows)
        {
            table.Add([row.Limits.Variant, row.Area, .. row.ByYear.Select(Spell), row.Mark]);
        }

        output.Table(table);
        if (block.Key.Length > 0)
        {
            output.Line(block.Key);
        }

        static string Spell(AreaLimit? limit) =>
            limit is null ? "" : Words.Fixed(limit.Limit, 2) + (LimitBlock.IsAgreed(limit) ? LimitBlock.AgreedMark : "");
    }

    private static void PrintWhole(Printer output, Edition edition, CatchLimits limits)
    {
        output.Heading($"Catch limits under {limits.Variant} from {limits.FirstYear}");
        output.Line($"Review {edition.Review}, revision {edition.Revision}, on its real catches and surveys.");
        PrintWithBasis(output, limits);
        output.Notes(edition.Notes);
        output.Gap();
        output.Line($"Id   {limits.Id}");
        output.Line($"Seal {edition.Seal?.Code}");
    }
}
