using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;
using IstPlatform.Reports;
using Doubt = IstPlatform.Modelling.Advice.Doubt;

namespace IstPlatform.Cli.Results;

/// <summary>The tables of verdicts, and the advice that follows from them.</summary>
internal static class VerdictsView
{
    /// <summary>A letter for each trial and variant.</summary>
    public static void PrintGrades(Printer output, IReadOnlyList<Verdict> verdicts)
    {
        if (verdicts.Count > 0)
        {
            output.Heading("Verdicts");
            output.Table(ByTrialAndVariant(verdicts, variant => [Column.Text(variant)], verdict => [Letter(verdict)]));
            output.Paragraph($"{Wording.GradeKey}{Wording.Marks(verdicts)} `ist verdicts` gives the margins and the evidence.");
        }
    }

    /// <summary>The same, with each verdict's margin and its chance of changing.</summary>
    public static void PrintMargins(Printer output, IReadOnlyList<Verdict> verdicts)
    {
        var flips = verdicts.Any(verdict => verdict.Objectives.Count == 0);
        output.Gap();
        output.Table(ByTrialAndVariant(
            verdicts,
            variant => new[] { Column.Text("", variant), Column.Number("margin", variant),
                Column.Number("flip", variant) }[..(flips ? 3 : 2)],
            verdict => (verdict.Tested
                ? [Letter(verdict), Words.Signed(verdict.Margin, 3), Words.Percent(verdict.ChangeProbability)]
                : new[] { Letter(verdict), "", "" })[..(flips ? 3 : 2)]));
        output.Gap();
        output.Paragraph($"{Wording.GradeKey}{Wording.Marks(verdicts)} "
            + "The margin is how far the deciding statistic lies on the good side of the acceptable threshold. "
            + (flips ? "Flip is how often other random numbers would give another verdict. " : "")
                + "Trials of low weight are left out of the advice.");
    }

    /// <summary>Each objective beside its mark, and the lower 5% point of each statistic of each stock beside its thresholds.</summary>
    public static void PrintEvidence(Printer output, string heading, IReadOnlyCollection<Verdict> verdicts)
    {
        if (ObjectiveWording.Tests($"{heading}: objectives", verdicts) is { Rows.Count: > 0 } objectives)
        {
            output.Table(objectives);
        }

        var table = new TextTable(
            4, Column.Text("Trial"), Column.Text("Variant"), Column.Text("Stock"), Column.Text("Statistic"), Column.Number("5%"),
            Column.Number("B", "Threshold"), Column.Number("A", "Threshold"), Column.Text("Grade"));
        foreach (var verdict in verdicts)
        {
            foreach (var test in verdict.Tests)
            {
                table.Add(
                    verdict.Trial, verdict.Variant, test.Stock, test.Statistic, Words.Fixed(test.Value, 3), Words.Fixed(test.Borderline, 3),
                    Words.Fixed(test.Acceptable, 3), Words.Name(test.Grade));
            }
        }

        if (!table.IsEmpty)
        {
            output.Heading(heading);
            output.Table(table);
            output.Paragraph(Wording.GradeRule);
        }
    }

    /// <summary>How many replicates would settle each verdict that other random numbers might change.</summary>
    public static void PrintDoubts(Printer output, VerdictTable all)
    {
        static bool IsDoubtful(Verdict verdict) => verdict.ChangeProbability > Doubt.Settled;
        var trials = all.Verdicts.Where(IsDoubtful).Select(verdict => verdict.Trial).ToHashSet();
        if (trials.Count > 0)
        {
            output.Heading("Replicates that would settle the doubtful verdicts");
            output.Table(ByTrialAndVariant(
                [.. all.Verdicts.Where(verdict => trials.Contains(verdict.Trial))], variant => [Column.Number(variant)], verdict =>
                [
                    Doubt.ReplicatesToSettle(verdict.ChangeProbability, all.Edition.Replicates) is { } needed ? Words.Fixed(needed, 0)
                        : IsDoubtful(verdict) ? "too close" : "",
                ]));
            output.Paragraph($"With about so many, in place of {all.Edition.Replicates}, flip would fall to {Words.Percent(Doubt.Settled)} "
                + "if the margin stayed as it is. It may well move, so look again after `ist run --replicates N`. "
                + "A verdict that is too close lies so near a threshold that these results give no number.");
        }
    }

    public static void PrintAdvice(Printer output, VerdictTable verdicts)
    {
        output.List("Unsound conditioning", Wording.Unsound(verdicts.Verdicts));
        output.List("Advice", verdicts.Advice.Select(Describe));
        output.List("Advice after the committee's judgements", verdicts.JudgedAdvice.Select(Describe));
        FurtherAdviceView.Print(output, verdicts.FurtherAdvice, "");
        FurtherAdviceView.Print(output, verdicts.JudgedFurtherAdvice, ", after the committee's judgements");
        output.List("The committee's acts", verdicts.Acts.Select(Describe));
    }

    public static string Marked(Verdict verdict) => Words.Name(verdict.Grade) + Wording.Mark(verdict);

    public static string Describe(Recommendation recommendation) => Wording.Name(recommendation);

    public static string Describe(Advice advice) => $"{advice.Variant}: {Describe(advice.Recommendation)} ({advice.Reason})";

    public static string Describe(Act act) =>
        $"{(act.Lapsed ? "LAPSED: " : "")}{act.Description}, by {act.Author} on revision {act.Revision}, "
        + $"{Words.Time(act.CreateTime)}: {act.Reason}";

    private static TextTable ByTrialAndVariant(
        IReadOnlyList<Verdict> verdicts, Func<string, Column[]> columns, Func<Verdict, string[]> cells)
    {
        var variants = verdicts.Select(verdict => verdict.Variant).Distinct().ToList();
        var table = new TextTable(2, [Column.Text("Trial"), Column.Text("Weight"), .. variants.SelectMany(columns)]);
        foreach (var trial in verdicts.GroupBy(verdict => verdict.Trial))
        {
            table.Add(
            [
                trial.Key,
                Words.Name(trial.First().Weight),
                .. variants.SelectMany(variant => trial.FirstOrDefault(verdict => verdict.Variant == variant) is { } found
                    ? cells(found)
                    : columns(variant).Select(_ => "")),
            ]);
        }

        return table;
    }

    private static string Letter(Verdict verdict) =>
        Marked(verdict) + (verdict.Judgement is { Lapsed: false } judged ? $" ({Words.Name(judged.JudgeVerdict.Grade)})" : "");
}
