using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Documents;

namespace IstPlatform.Reports.Sections;

/// <summary>What differs from another revision, and what that did to the results.</summary>
public static class Changes
{
    /// <param name="data">Of the revision that is compared with the other.</param>
    public static Section Of(ReportData data, V1.RevisionDiff diff) => new("changes", $"Changes since revision {diff.FromEdition.Revision}",
    [
        new Paragraph($"Compared with: {Wording.Stamp(diff.FromEdition)}."),
        new Bullets([.. Summary(diff)]),
        .. LimitTables.Changed(diff.Limits).UnlessEmpty(),
        .. Advice("Changed advice", "Advice that changed", diff.Advice).UnlessEmpty(),
        .. Advice("Changed judged advice", "Advice after the committee's judgements that changed", diff.JudgedAdvice).UnlessEmpty(),
        .. Verdicts(diff).UnlessEmpty(),
        .. Inputs(diff.Changes).UnlessEmpty(),
        .. Moved(data, diff).UnlessEmpty(),
    ]);

    private static IEnumerable<string> Summary(V1.RevisionDiff diff)
    {
        yield return $"Inputs: {Wording.Count(diff.Changes.Count, "change")}"
            + (diff.ChangedFiles.Count > 0 ? $", in {Wording.Some(diff.ChangedFiles)}." : ".");
        yield return $"Results: {Wording.Number(diff.ResultsChanged, 0)} of the {Wording.Number(diff.ResultsCompared, 0)} "
            + $"that both have differ, and {Wording.Number(diff.Moved.Count, 0)} of those moved beyond Monte Carlo error.";
        yield return $"Verdicts: {diff.Flipped.Count} changed.";
        yield return diff.FromEdition.Partial || diff.ToEdition.Partial
            ? "Advice: not compared, as partial results give none."
            : $"Advice: changed on {Wording.Count(diff.Advice.Count, "variant")}.";
        foreach (var (runs, edition) in new[] { (diff.RunsOnlyAfter, diff.ToEdition), (diff.RunsOnlyBefore, diff.FromEdition) })
        {
            if (runs.Count > 0)
            {
                yield return $"Only in revision {edition.Revision}: {Wording.Some(runs.Select(run => $"{run.Variant} on {run.Trial}"))}.";
            }
        }
    }

    private static Table Advice(string name, string title, IEnumerable<V1.ChangedAdvice> changed) =>
        new(name, title, Table.Headed("Variant", "Before", "After", "Why"),
    [
        .. changed.Select(each => new[]
        {
            Cell.OfVariant(each.After.Variant), Wording.Name(each.Before.Recommendation),
            new Cell(Wording.Name(each.After.Recommendation)) { Strong = true }, each.After.Reason,
        }),
    ]);

    private static Table Verdicts(V1.RevisionDiff diff) => new(
        "Changed verdicts", "Verdicts that changed", Table.Headed("Trial", "Variant", "Before", "After"),
        [
            .. diff.Flipped.Select(each =>
                new[] { Cell.OfTrial(each.After.Trial), Cell.OfVariant(each.After.Variant), Cell.Of(each.Before), Cell.Of(each.After) }),
        ])
    { Keys = 2, Note = AdviceTables.GradeKey + Wording.Marks([.. diff.Flipped.SelectMany(each => new[] { each.Before, each.After })]) };

    private static Table Inputs(IEnumerable<V1.Change> changes) => new(
        "Changed inputs", "Inputs that changed", Table.Headed("What", "Before", "After", "Where"),
        [
            .. changes.Select(each => new Cell[]
            {
                each.Subject, each.HasBefore ? each.Before : "(none)", each.HasAfter ? each.After : "(none)",
                each.Line > 0 ? $"{each.File}, line {each.Line}" : each.File,
            }),
        ]);

    private static Table Moved(ReportData data, V1.RevisionDiff diff)
    {
        List<DistributionPoint> points = [DistributionPoint.P05, DistributionPoint.Median, DistributionPoint.P95];
        if (diff.Moved.Any(moved => data.Quantity(moved.After.Statistic).Tally))
        {
            points.Add(DistributionPoint.Mean);
        }

        Cell[][] columns =
        [
            .. Table.Headed("Trial", "Variant", "Statistic", "Scope"),
            .. points.Select(point => Wording.Name(point)).SelectMany(point => new Cell[][] { [point, "Before"], [point, "After"] }),
        ];
        return new Table("Moved results", "Results that moved", columns, [.. diff.Moved.Select(Row)])
        {
            Keys = 2,
            Note = "Bold: the 95% intervals for the Monte Carlo error of the two values do not overlap.",
        };

        Cell[] Row(V1.MovedResult moved)
        {
            var quantity = data.Quantity(moved.After.Statistic);
            return
            [
                Cell.OfTrial(moved.Trial), Cell.OfVariant(moved.Variant), quantity.WithUnit(),
                data.ScopeName(quantity.Name, moved.After.Scope),
                .. points.SelectMany(point => new[]
                {
                    Cell.Of(moved.Before, point, quantity),
                    Cell.Of(moved.After, point, quantity) with { Strong = moved.Points.Contains((V1.Point)(point + 1)) },
                }),
            ];
        }
    }
}
