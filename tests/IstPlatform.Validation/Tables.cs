using System.Text;
using IstPlatform.Modelling.Advice;

namespace IstPlatform.Validation;

/// <summary>The tables of the page, in Markdown.</summary>
internal static class Tables
{
    private static readonly string[] Variants = ["V0", "V1", "V2", "V3", "V4"];

    public static string Agreement(Comparison ours)
    {
        (string Name, Func<Pair, bool> Holds, string Aim)[] kinds =
        [
            ("Median depletions, within 0.05", pair => pair.IsMedianDepletion, "90%"),
            ("The same, where the true boundary is not at 155°E", pair => pair.IsMedianDepletion && !IsAt155(pair), ""),
            ("5% and 95% points of depletion, within 0.07", pair => pair.Published.IsDepletion && !pair.IsMedianDepletion, ""),
            ("Median total catches of Table D3, within 15%", IsHeadlineCatch, "85%"),
            ("The same of Tables D2 and D4", pair => pair.IsMedianTotalCatch && !IsHeadlineCatch(pair), ""),
            ("All other catches, within 15% or one whale", IsOtherCatch, ""),
        ];
        return Table(["Figures", "Agree", "Aim"], kinds.Select(kind => new[] { kind.Name, Share(ours, kind.Holds), kind.Aim }));

        static bool IsAt155(Pair pair) => pair.Published.Trial is "Br07" or "Br08" or "Br11" or "Br20" or "Br22";
    }

    public static string ByTrial(Comparison ours) => Table(
        ["Trial", "Median depletions", "Their 5% points", "Median total catches"],
        ours.Pairs.GroupBy(pair => pair.Published.Trial).Select(trial => new[]
        {
            trial.Key,
            Count(trial.Where(pair => pair.IsMedianDepletion)),
            Count(trial.Where(pair => pair.IsLowerDepletion)),
            Count(trial.Where(IsHeadlineCatch)),
        }));

    public static string Verdicts(Comparison ours) => Table(
        ["Trial", .. Variants[1..]],
        Published.Verdicts.Where(each => ours.Verdicts.GetValueOrDefault((each.Trial, each.Variant)) is { Tested: true })
            .OrderBy(each => each.Trial).GroupBy(each => each.Trial)
            .Select(trial => trial.Select(each => VerdictCell(ours.Verdicts[(each.Trial, each.Variant)], each)).Prepend(trial.Key)));

    public static string Readings(IEnumerable<(Reading Reading, Comparison Results)> all) => Table(
        ["", "Median depletions", "5% points", "Total catches", "Other catches", "Verdicts", "V2 is U on", "V1, V3 or V4 is U on"],
        all.Select(each => new[]
        {
            each.Reading.Description,
            Percent(each.Results, pair => pair.IsMedianDepletion),
            Percent(each.Results, pair => pair.IsLowerDepletion),
            Percent(each.Results, IsHeadlineCatch),
            Percent(each.Results, IsOtherCatch),
            VerdictsAgreeing(each.Results),
            Graded(each.Results, Grade.Unacceptable, "V2"),
            Graded(each.Results, Grade.Unacceptable, "V1", "V3", "V4"),
        }));

    /// <summary>The trials, Br13 aside, on which one of some variants has a grade.</summary>
    public static string Graded(Comparison results, Grade grade, params string[] variants) =>
        results.Verdicts.Where(each => each.Key.Trial != "Br13" && variants.Contains(each.Key.Variant) && each.Value.Grade == grade)
            .Select(each => each.Key.Trial).Distinct().Order().ToList() is [_, ..] trials ? string.Join(", ", trials) : "none";

    /// <summary>Of the tested verdicts, less those of Br13 and the disputed ones.</summary>
    public static string VerdictsAgreeing(Comparison results)
    {
        var scored = Published.Verdicts.Where(each => each is { Disputed: false, Trial: not "Br13" })
            .Select(each => (Theirs: each.Grade, Ours: results.Verdicts.GetValueOrDefault((each.Trial, each.Variant))))
            .Where(each => each.Ours is { Tested: true }).ToList();
        return $"{scored.Count(each => each.Ours!.Grade == each.Theirs)} of {scored.Count}";
    }

    public static string EveryFigure(Comparison ours) =>
        string.Join("\n\n", ours.Pairs.GroupBy(pair => pair.Published.Trial).Select(trial =>
        $"<details><summary>{trial.Key}</summary>\n\n"
        + Table(
            ["Table", "Statistic", "Scope", "Point", .. Variants],
            trial.GroupBy(pair => (pair.Published.Table, pair.Published.Statistic, pair.Scope, pair.Published.Point))
                .Select(row => (string[])
            [
                row.Key.Table, row.Key.Statistic, row.Key.Scope, row.Key.Point.ToString().ToLowerInvariant(),
                .. Variants.Select(variant => FigureCell(row.FirstOrDefault(pair => pair.Published.Variant == variant))),
            ]))
        + "\n\n</details>"));

    public static string Table(string[] header, IEnumerable<IEnumerable<string>> rows)
    {
        var text = new StringBuilder($"| {string.Join(" | ", header)} |\n|{string.Concat(header.Select(_ => "---|"))}");
        foreach (var row in rows)
        {
            text.Append("\n| ").AppendJoin(" | ", row).Append(" |");
        }

        return text.ToString();
    }

    private static bool IsHeadlineCatch(Pair pair) => pair.IsMedianTotalCatch && pair.Published.Table == "D3";

    private static bool IsOtherCatch(Pair pair) => !pair.Published.IsDepletion && !pair.IsMedianTotalCatch;

    private static string Count(IEnumerable<Pair> pairs) => $"{pairs.Count(pair => pair.Agrees)} of {pairs.Count()}";

    private static string Share(Comparison results, Func<Pair, bool> kind) =>
        $"{Percent(results, kind)} ({Count(results.Pairs.Where(pair => pair.Counts).Where(kind))})";

    private static string Percent(Comparison results, Func<Pair, bool> kind) =>
        $"{results.Pairs.Where(pair => pair.Counts).Where(kind).Average(pair => pair.Agrees ? 100.0 : 0):F0}%";

    private static string VerdictCell(Verdict ours, PublishedVerdict theirs) =>
        Marked($"{$"{ours.Grade}"[0]} ({$"{theirs.Grade}"[0]}{(theirs.Disputed ? "?" : "")})", ours.Grade == theirs.Grade)
        + $" {ours.Margin:+0.000;−0.000}, {100 * ours.ChangeProbability:F0}%";

    private static string FigureCell(Pair? pair) => pair switch
    {
        null => "",
        { Published.IsDepletion: true } => Marked($"{pair.Ours:F2} ({pair.Published.Value:F2})", pair.Agrees),
        _ => Marked($"{pair.Ours:F0} ({pair.Published.Value})", pair.Agrees),
    };

    private static string Marked(string text, bool agrees) => agrees ? text : $"**{text}**";
}
