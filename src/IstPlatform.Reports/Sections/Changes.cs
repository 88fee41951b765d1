using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Documents;

namespace IstPlatform.Reports.Sections;

/// <summary>What differs from another revision, and what that did to the results.</summary>
public static class Changes
{
    private static readonly string[] Sides = ["Before", "After"];

    /// <param name="data">Of the revision that is compared with the other.</param>
    /// <param name="differing">Every result that differs at all.</param>
    /// <param name="listAddress">Where those of a trial are listed; null for nowhere.</param>
    public static Section Of(
        ReportData data, V1.RevisionDiff diff, IReadOnlyList<V1.MovedResult>? differing = null, Func<string, string>? listAddress = null) =>
        new("changes", $"Changes since revision {diff.FromEdition.Revision}",
    [
        new Paragraph($"Compared with: {Wording.Stamp(diff.FromEdition)}."),
        new Bullets([.. Summary(diff)]),
        .. LimitTables.Changed(diff.Limits).UnlessEmpty(),
        .. Advice("Changed advice", "Advice that changed", diff.Advice).UnlessEmpty(),
        .. Advice("Changed judged advice", "Advice after the committee's judgements that changed", diff.JudgedAdvice).UnlessEmpty(),
        .. Verdicts(diff).UnlessEmpty(),
        .. Tests(data, diff).UnlessEmpty(),
        .. Inputs(diff.Changes).UnlessEmpty(),
        .. Differing(data, differing ?? [], listAddress).UnlessEmpty(),
        .. Values(data, "Moved results", "Results that moved", diff.Moved).UnlessEmpty(),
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
    { Keys = 2, Note = Wording.GradeKey + Wording.Marks([.. diff.Flipped.SelectMany(each => new[] { each.Before, each.After })]) };

    /// <summary>The tests and objectives whose grade changed, and that gave the verdict its grade before or give it now.</summary>
    private static Table Tests(ReportData data, V1.RevisionDiff diff)
    {
        Cell[][] columns =
        [
            .. Table.Headed("Trial", "Variant", "Test"),
            .. Sides.SelectMany(side => new Cell[][] { [side, "Value"], [side, "Mark for B"], [side, "Mark for A"] }),
        ];
        return new Table("Changed tests", "The values behind those verdicts", columns, [.. diff.Flipped.SelectMany(Rows)]) { Keys = 2 };

        IEnumerable<Cell[]> Rows(V1.FlippedVerdict flipped)
        {
            var (before, after) = (TestsOf(flipped.Before), TestsOf(flipped.After));
            return after.Keys.Union(before.Keys)
                .Where(name => (before.GetValueOrDefault(name)?[0].Grade, after.GetValueOrDefault(name)?[0].Grade) is var (was, now)
                    && was != now && (was == flipped.Before.Grade || now == flipped.After.Grade))
                .Select(name => (Cell[])
                [
                    Cell.OfTrial(flipped.After.Trial), Cell.OfVariant(flipped.After.Variant), name,
                    .. before.GetValueOrDefault(name, ["", "", ""]), .. after.GetValueOrDefault(name, ["", "", ""]),
                ]);
        }

        Dictionary<string, Cell[]> TestsOf(V1.Verdict verdict) => verdict.Tests
            .Select(test => (Name: $"{data.Quantity(test.Statistic).Label}, 5%, stock {test.Stock}", test.Value, test.Grade,
                test.Borderline, test.Acceptable))
            .Concat(verdict.Objectives.Select(test =>
                (Name: $"Objective {test.Objective}", test.Value.Value, test.Grade, test.Borderline, Acceptable: test.Mark)))
            .DistinctBy(test => test.Name).ToDictionary(test => test.Name, test => new[]
            {
                Cell.Of(test.Value, 3, verdict.Id) with { Grade = test.Grade }, Cell.Of(test.Borderline, 3), Cell.Of(test.Acceptable, 3),
            });
    }

    private static Table Differing(ReportData data, IEnumerable<V1.MovedResult> differing, Func<string, string>? listAddress) => new(
        "Differing results", "Results that differ at all", Table.Headed("Trial", "Results", "Moved", "Variants", "Statistics"),
        [
            .. differing.GroupBy(each => each.Trial).Select(trial => new[]
            {
                Cell.OfTrial(trial.Key), Cell.Of(trial.Count(), 0) with { Address = listAddress?.Invoke(trial.Key) },
                Cell.Of(trial.Count(each => each.Points.Count > 0), 0), Wording.Some(trial.Select(each => each.Variant).Distinct()),
                Wording.Some(trial.Select(each => data.Quantity(each.After.Statistic).Label.Split(',')[0]).Distinct(), 6),
            }),
        ])
    { Note = "Moved: by more than Monte Carlo error." + (listAddress is null ? "" : " Each count of results leads to their values.") };

    public static Table Inputs(IEnumerable<V1.Change> changes) => new(
        "Changed inputs", "Inputs that changed", Table.Headed("What", "Before", "After", "Where"),
        [
            .. changes.Select(each => new Cell[]
            {
                each.Subject, each.HasBefore ? each.Before : "(none)", each.HasAfter ? each.After : "(none)",
                each.Line > 0 ? $"{each.File}, line {each.Line}" : each.File,
            }),
        ]);

    /// <summary>Some results, before and after.</summary>
    public static Table Values(ReportData data, string name, string title, IList<V1.MovedResult> results)
    {
        List<DistributionPoint> points = [DistributionPoint.P05, DistributionPoint.Median, DistributionPoint.P95];
        if (results.Any(moved => data.Quantity(moved.After.Statistic).Tally))
        {
            points.Add(DistributionPoint.Mean);
        }

        Cell[][] columns =
        [
            .. Table.Headed("Trial", "Variant", "Statistic", "Scope"),
            .. points.Select(point => Wording.Name(point)).SelectMany(point => new Cell[][] { [point, "Before"], [point, "After"] }),
        ];
        return new Table(name, title, columns, [.. results.Select(Row)])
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
