using IstPlatform.Cli.Output;
using IstPlatform.Cli.Results;
using IstPlatform.Client.V1;
using IstPlatform.Reports;

namespace IstPlatform.Cli.Runs;

/// <summary>Shorter forms of the verdicts and the advice, for a run whose full tables would be too long.</summary>
internal static class BriefVerdictsView
{
    private const int MostBlocks = 4;
    private const int MostVariants = 10;
    private const int MostTrialsNamed = 4;

    /// <summary>Ways to show the verdicts, from the fullest to the shortest.</summary>
    public static IEnumerable<Action<Printer>> Forms(IReadOnlyList<Verdict> verdicts)
    {
        yield return output => VerdictsView.PrintGrades(output, verdicts);
        foreach (var table in Enumerable.Range(2, MostBlocks - 1).Select(blocks => SideBySide(verdicts, blocks)))
        {
            if (table.Fits(Terminal.Width))
            {
                yield return output => Print(output, table, verdicts);
            }
        }

        yield return output => Print(output, Counts(verdicts), verdicts);
    }

    /// <summary>A line for each variant, and one for each other part of the advice.</summary>
    public static void PrintAdvice(Printer output, VerdictTable table)
    {
        var lines = table.Advice.Take(MostVariants)
            .Select(VerdictsView.Describe).ToList();
        if (table.Advice.Count > MostVariants)
        {
            lines.Add($"{Words.Count(table.Advice.Count - MostVariants, "more variant")}, which `ist verdicts` gives");
        }

        if (table.JudgedAdvice.Where(judged => !table.Advice.Contains(judged)).ToList() is [_, ..] changed)
        {
            lines.Add("After the committee's judgements: "
                + Words.Some(changed.Select(advice => $"{advice.Variant} {VerdictsView.Describe(advice.Recommendation)}")));
        }

        if (Wording.Unsound(table.Verdicts).ToList() is [_, ..] flaws)
        {
            lines.Add($"Unsound conditioning: {string.Join(' ', flaws)}");
        }

        lines.AddRange(table.FurtherAdvice.Select(further => $"{further.Title}: {further.Reason}"));
        if (table.Acts.Count > 0)
        {
            lines.Add($"The committee has made {Words.Count(table.Acts.Count, "act")}, which `ist verdicts` sets beside this advice.");
        }

        if (lines.Count > 0)
        {
            output.Heading("Advice");
            lines.ForEach(line => output.Paragraph(line, "  - ", mostLines: 1));
        }
    }

    private static void Print(Printer output, TextTable table, IReadOnlyList<Verdict> verdicts)
    {
        output.Heading("Verdicts");
        output.Table(table);
        output.Paragraph($"A acceptable, B borderline, U unacceptable.{Wording.Marks(verdicts)}");
    }

    /// <summary>The table by trial and variant, cut into blocks that stand side by side like the columns of a newspaper.</summary>
    private static TextTable SideBySide(IReadOnlyList<Verdict> verdicts, int blocks)
    {
        var variants = verdicts.Select(verdict => verdict.Variant).Distinct().ToList();
        string[] headers = ["Trial", "Weight", .. variants];
        var rows = verdicts.GroupBy(verdict => verdict.Trial).Select(trial => (string[])
        [
            trial.Key, Words.Name(trial.First().Weight),
            .. variants.Select(variant => Letter(trial.FirstOrDefault(verdict => verdict.Variant == variant))),
        ]).ToList();
        var parts = rows.Chunk((rows.Count + blocks - 1) / blocks).ToList();
        var table = new TextTable(0, Joined(parts.Select(_ => headers)).Select(header => Column.Text(header)));
        for (var line = 0; line < parts[0].Length; line++)
        {
            table.Add(Joined(parts.Select(part => part.ElementAtOrDefault(line) ?? Array.ConvertAll(headers, _ => ""))));
        }

        return table;

        static IEnumerable<string> Joined(IEnumerable<string[]> cells) => cells.SelectMany(block => block.Prepend("|")).Skip(1);
    }

    /// <summary>A row for each variant, with the number of trials that have each grade.</summary>
    private static TextTable Counts(IReadOnlyList<Verdict> verdicts)
    {
        var grades = new[] { Grade.Acceptable, Grade.Borderline, Grade.Unacceptable }.Union(verdicts.Select(each => each.Grade)).ToList();
        var table = new TextTable(
            1, [Column.Text("Variant"), .. grades.Select(grade => Column.Number(Words.Name(grade))), Column.Text("Trials that are not A")]);
        foreach (var variant in verdicts.GroupBy(verdict => verdict.Variant))
        {
            var doubtful = variant.Where(verdict => verdict.Grade != Grade.Acceptable).OrderBy(verdict => verdict.Weight)
                .ThenByDescending(verdict => verdict.Grade).Select(verdict => $"{verdict.Trial} {Letter(verdict)}");
            table.Add(
            [
                variant.Key, .. grades.Select(grade => $"{variant.Count(verdict => verdict.Grade == grade)}"),
                Words.Some(doubtful, MostTrialsNamed),
            ]);
        }

        return table;
    }

    private static string Letter(Verdict? verdict) => verdict is null ? "" : VerdictsView.Marked(verdict)
        + (verdict.Judgement is { Lapsed: false } judged ? $" ({Words.Name(judged.JudgeVerdict.Grade)})" : "");
}
