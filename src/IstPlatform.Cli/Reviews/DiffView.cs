using IstPlatform.Cli.Output;
using IstPlatform.Cli.Results;
using IstPlatform.Client.V1;
using IstPlatform.Reports;
using IstPlatform.Reports.Data;

namespace IstPlatform.Cli.Reviews;

/// <summary>What differs between two revisions, for a reader and as rows.</summary>
internal static class DiffView
{
    private static IEnumerable<(MovedResult Result, Point Point, double Before, double After)> Moves(RevisionDiff diff) =>
        diff.Moved.SelectMany(moved => moved.Points, (moved, point) => (moved, point, At(moved.Before, point), At(moved.After, point)));

    private static double At(Result result, Point point) => result.At((Modelling.Results.DistributionPoint)(point - 1));

    public static Records ToRecords(RevisionDiff diff) => new(
        ["kind", "subject", "trial", "variant", "scope", "point", "before", "after"],
        [
            .. diff.Changes.Select(each => new object?[]
            {
                "input", each.Subject, null, null, null, null, each.HasBefore ? each.Before : null, each.HasAfter ? each.After : null,
            }),
            .. Moves(diff).Select(each => new object?[]
            {
                "result", each.Result.After.Statistic, each.Result.Trial, each.Result.Variant, each.Result.After.Scope, each.Point,
                each.Before, each.After,
            }),
            .. diff.Flipped.Select(each => new object?[]
            {
                "verdict", null, each.After.Trial, each.After.Variant, null, null, each.Before.Grade, each.After.Grade,
            }),
            .. diff.Advice.Select(each => new object?[]
            {
                "advice", null, null, each.After.Variant, null, null, each.Before.Recommendation, each.After.Recommendation,
            }),
            .. diff.JudgedAdvice.Select(each => new object?[]
            {
                "judged_advice", null, null, each.After.Variant, null, null, each.Before.Recommendation, each.After.Recommendation,
            }),
            .. diff.Limits.SelectMany(LimitWording.Changed).Select(each => new object?[]
            {
                "limit", $"{each.Year}", null, each.Variant, each.Area, null, each.Before?.Limit, each.After?.Limit,
            }),
            .. diff.RunsOnlyAfter.Select(run => Row("run_only_after", run)),
            .. diff.RunsOnlyBefore.Select(run => Row("run_only_before", run)),
        ]);

    private static object?[] Row(string kind, RunName run) => [kind, null, run.Trial, run.Variant, null, null, null, null];

    public static void Print(Printer output, RevisionDiff diff)
    {
        var (before, after) = (diff.FromEdition, diff.ToEdition);
        output.Heading($"Review {after.Review}, from revision {before.Revision} to revision {after.Revision}");
        foreach (var edition in new[] { before, after }.Where(each => each.Partial).DistinctBy(each => each.Revision))
        {
            output.Line($"The results of revision {edition.Revision} are partial.");
        }

        PrintLimits(output, diff);
        output.List("Advice that changed", diff.Advice.Select(Describe));
        output.List("Advice after the committee's judgements that changed", diff.JudgedAdvice.Select(Describe));
        output.List("Verdicts that flipped", diff.Flipped.Select(each =>
            $"{each.After.Trial}, {each.After.Variant}: {VerdictsView.Marked(each.Before)} → {VerdictsView.Marked(each.After)} "
            + $"(margin {Words.Signed(each.Before.Margin, 3)} → {Words.Signed(each.After.Margin, 3)})"));
        output.List("Inputs", ChangeView.Describe(diff.Changes, diff.ChangedFiles).DefaultIfEmpty("the same in both"));
        output.Heading("Results");
        output.Paragraph($"Of {Words.Count(diff.ResultsCompared, "result")} that both have, {diff.ResultsChanged:N0} changed, "
            + $"and {diff.Moved.Count:N0} moved beyond Monte Carlo error.");
        if (Math.Min(before.Replicates, after.Replicates) < 59)
        {
            output.Paragraph("With so few replicates some moves cannot be told from chance: a median needs 6, and a 5% or 95% point 59.");
        }

        var table = new TextTable(
            5, Column.Text("Trial"), Column.Text("Variant"), Column.Text("Statistic"), Column.Text("Scope"), Column.Text("Point"),
            Column.Number("Before"), Column.Number("After"));
        foreach (var (moved, point, old, now) in Moves(diff))
        {
            table.Add(
                moved.Trial, moved.Variant, moved.After.Statistic, moved.After.Scope, Words.Name(point),
                Words.Short(old), Words.Short(now));
        }

        if (!table.IsEmpty)
        {
            output.Gap();
            output.Table(table);
        }

        output.List($"Runs with results only in revision {after.Revision}", ByTrial(diff.RunsOnlyAfter));
        output.List($"Runs with results only in revision {before.Revision}", ByTrial(diff.RunsOnlyBefore));
    }

    private static string Describe(ChangedAdvice pair) =>
        $"{pair.After.Variant}: {Wording.Name(pair.Before.Recommendation)} → {Wording.Name(pair.After.Recommendation)}";

    /// <summary>One table for each block.</summary>
    private static void PrintLimits(Printer output, RevisionDiff diff)
    {
        foreach (var block in diff.Limits.GroupBy(pair => (pair.After ?? pair.Before).FirstYear).OrderBy(block => block.Key))
        {
            var table = new TextTable(
                3, Column.Text("Variant"), Column.Text("Area"), Column.Number("Year"), Column.Number("Before"), Column.Number("After"));
            foreach (var (variant, area, year, before, after) in block.SelectMany(LimitWording.Changed))
            {
                table.Add(variant, area, $"{year}", Spell(before), Spell(after));
            }

            output.Heading($"Real catch limits from {block.Key} that changed");
            output.Table(table);
            foreach (var unset in block.Where(pair => pair.After is null))
            {
                output.Paragraph($"Revision {diff.ToEdition.Revision} has no limits under {unset.Before.Variant} yet. "
                    + "`ist limit --review` sets them.", "  - ");
            }

            output.Items([.. block.SelectMany(pair => Marks(pair.Before, diff.FromEdition).Concat(Marks(pair.After, diff.ToEdition)))]);
        }

        static string Spell(AreaLimit? limit) => limit is null ? "not set" : Words.Fixed(limit.Limit, 2);

        static IEnumerable<string> Marks(CatchLimits? limits, Edition edition) =>
            new[] { limits?.Adopted == true ? "ADOPTED." : null, limits?.Discredited }.Where(mark => mark?.Length > 0)
                .Select(mark => $"{limits!.Variant} in revision {edition.Revision}: {mark}");
    }

    private static IEnumerable<string> ByTrial(IEnumerable<RunName> runs) =>
        runs.GroupBy(run => run.Trial, run => run.Variant).Select(trial => $"{trial.Key}: {string.Join(", ", trial)}");
}
