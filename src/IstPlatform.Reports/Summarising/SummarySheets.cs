using IstPlatform.Reports.Data;
using IstPlatform.Reports.Documents;
using IstPlatform.Reports.Sections;
using static IstPlatform.Reports.Wording;

namespace IstPlatform.Reports.Summarising;

/// <summary>
/// Two printed pages for those who decide. Every list and text in it has a limit, so that any study fits, and says what it leaves to the
/// full report.
/// </summary>
public static class SummarySheets
{
    public const string Title = "Summary";

    private const int MostCaveats = 4;
    private const int LettersInLine = 100;

    /// <summary>The sum of the sizes of the type in a full page's lines. A fuller summary is printed smaller.</summary>
    private const float PagePixels = 670;
    private const float LargestType = 13.5f;
    private const float SmallestType = 9.3f;

    /// <param name="sinceAdoption">What differs from the revision of <see cref="SummaryChanges.EarlierAdoption"/>; null for none.</param>
    public static Block[] Of(ReportData data, V1.RevisionDiff? sinceAdoption)
    {
        Block[] first =
        [
            .. Caveats(data),
            new Section("question", "The question", [.. Question(data)]),
            new Section("advice", "The advice", [.. SummaryAdvice.Of(data)]),
            new Section("limits", "The limits", [.. SummaryLimits.Of(data.Listed.Limits)]),
        ];
        Block[] second =
        [
            new Section("changes", "What changed since the last adopted revision", [.. SummaryChanges.Of(data, sinceAdoption)]),
            new Section("trade-off", "The main trade-off", [.. SummaryTradeOff.Of(data)]),
            new Section("seal", "The seal", [.. Seal(data.Edition)]),
        ];
        var size = Math.Clamp(PagePixels / Math.Max(first.Sum(Lines), second.Sum(Lines)), SmallestType, LargestType);
        var style = new Markup().Add($"<style>@page{{size:A4 portrait}}@media print{{:root{{font-size:{size}px}}}}</style>");
        return
        [
            new Fragment(style), Tag("<div class=\"summary\"><div class=\"sheet\">"), .. first,
            Tag("</div><div class=\"sheet\">"), .. second, Tag("</div></div>"),
        ];
    }

    /// <summary>About how many lines it takes in the largest type.</summary>
    private static int Lines(Block block) => block switch
    {
        Section section => 2 + section.Blocks.Sum(Lines),
        Paragraph paragraph => 1 + (paragraph.Text.Length / LettersInLine),
        Alert alert => Lines(new Paragraph(alert.Heading + alert.Text)),
        Bullets bullets => bullets.Items.Sum(item => Lines(new Paragraph(item))),
        Table table => 4 + table.Rows.Sum(row => 1 + (3 * row.Max(cell => cell.Text.Length) / LettersInLine)),
        Plotting.Figure => 20,
        _ => 3,
    };

    private static Fragment Tag(string markup) => new(new Markup().AddTrusted(markup));

    /// <summary>Partial results and synthetic inputs come first, then what went wrong in the run, then doubtful input.</summary>
    private static IEnumerable<Block> Caveats(ReportData data)
    {
        var ofEdition = EditionNotes.Alerts(data.Edition).ToList();
        var grave = ofEdition.Count - data.Edition.Warnings.DistinctBy(warning => warning.Kind).Count();
        List<Alert> all = [.. ofEdition[..grave], .. Warnings.Of(data, data.Trials, null), .. ofEdition[grave..]];
        var shown = all.Count > MostCaveats ? all[..(MostCaveats - 1)] : all;
        return
        [
            .. shown.Select(each => new Alert(Cut(each.Heading, 90), Cut(each.Text, 200 - Math.Min(90, each.Heading.Length)))),
            .. all.Count > shown.Count ? new[] { new Alert($"The full report has {all.Count - shown.Count} more warnings.", "") } : [],
        ];
    }

    private static IEnumerable<Block> Question(ReportData data)
    {
        var trials = data.Projected.Count;
        var objectives = data.Verdicts.Verdicts.SelectMany(verdict => verdict.Objectives).Select(test => test.Objective)
            .Distinct().ToList();
        string?[] standards =
        [
            data.Verdicts.Verdicts.Any(verdict => verdict.Tests.Count > 0) ? "thresholds for the conservation of each stock" : null,
            objectives.Count > 0 ? $"the study's objectives ({Cut(Some(objectives, 4), 60)})" : null,
        ];
        var standard = string.Join(" and ", standards.OfType<string>());
        yield return new Paragraph(Cut(data.Layout?.Question ?? (data.Verdicts.Verdicts.Count > 0
            ? "Which ways of managing are acceptable, and what does each give?"
            : "How do the variants compare?"), 230));
        yield return new Paragraph(trials == 0
            ? "There are no results yet."
            : $"{Count(data.Variants.Count, "variant")} {(data.Variants.Count == 1 ? "was" : "were")} simulated on "
                + $"{Count(trials, "trial")}. "
                + "A trial is one hypothesis about the population."
                + (data.Counted.Count < trials ? $" The advice rests on {data.Counted.Count} of them." : "")
                + (standard.Length > 0 ? $" Variants are graded against {standard}." : ""));
    }

    private static Block[] Seal(V1.Edition edition) => edition.Seal is not { } seal
        ? [new Paragraph("This revision is not sealed, because no run of it has ended.")]
        :
        [
            new Facts(
            [
                ("For the minutes", new Cell(seal.Code) { Code = true }), ("Sealed", Time(seal.CreateTime)),
                ("Covers", $"{Number(seal.RunsCovered, 0)} of {Count(seal.RunsRequired, "run")} of revision {edition.Revision}"),
            ]),
            new Paragraph(
                "The seal is a digest of the review's whole history until then. Anyone who has the review or its bundle can check "
                + $"that nothing has been altered since: ist verify {edition.Review} --expect {seal.Code}"),
        ];
}
