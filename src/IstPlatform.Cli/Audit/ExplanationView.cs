using IstPlatform.Cli.Limits;
using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;
using IstPlatform.Reports;

namespace IstPlatform.Cli.Audit;

/// <summary>An explanation for a reader, from the result down to the data.</summary>
internal static class ExplanationView
{
    private const int MostChangesShown = 20;

    public static void Print(Printer output, Explanation found, bool rows)
    {
        var (edition, statistic) = (found.Edition, found.Result is { } result ? $"{result.Statistic} of {result.Scope}, from " : "");
        output.Heading($"{found.Id}: {statistic}{found.Description}");
        PrintSubject(output, found);
        output.Gap();
        output.Paragraph(
            $"Review {edition.Review}, model {edition.Model}, seed {edition.Seed}, {Words.Count(edition.Replicates, "replicate")}. "
            + $"First sealed in {found.FirstSeal.Code}; the latest revision that has it is {edition.Revision}.");
        PrintLineage(output, found.Lineage);
        output.List("Decisions supplied from outside", found.OutsideCode);
        PrintRevision(output, $"Revision {found.Revision.Number}, under which it was computed", found.Revision);
        PrintSources(output, found, rows);
        foreach (var amendment in found.Amendments.Where(each => each.Number != found.Revision.Number))
        {
            PrintRevision(output, $"Revision {amendment.Number} amended those rows", amendment);
        }

        foreach (var change in found.SettingChanges.Where(each => each.Number != found.Revision.Number))
        {
            PrintRevision(output, $"Revision {change.Number} changed its settings", change);
        }

        if (found.Replicate is { } replicate)
        {
            PrintReplicate(output, replicate, found);
        }

        output.List("Caveats", found.Caveats);
        output.Notes(edition.Notes);
        output.Seal(edition);
    }

    /// <summary>For example: 2-5, 9, 11-12.</summary>
    private static string Ranges(IEnumerable<int> lines) => Words.Some(lines.Distinct().Order().Index()
        .GroupBy(each => each.Item - each.Index, each => each.Item)
        .Select(run => run.Count() == 1 ? $"{run.Min()}" : $"{run.Min()}-{run.Max()}"), 4);

    private static void PrintSubject(Printer output, Explanation found)
    {
        if (found.Result is not null || found.Run is not null)
        {
            output.Table(Statistics(found.Run?.Results ?? [found.Result!]));
            foreach (var (name, point) in found.Result?.Percentiles.Select(each => (ObjectiveWording.Percent(each.Percent), each.Point))
                .Append(("Probability", found.Result.Probability)).Where(each => each.Item2 is not null) ?? [])
            {
                output.Line($"{name}: {Words.Short(point.Value)}, with a Monte Carlo error from {Words.Short(point.Low)} to "
                    + $"{Words.Short(point.High)}");
            }

            if (found.Definition.Length > 0)
            {
                output.Paragraph($"The study defines it as {found.Definition}.");
            }
        }
        else if (found.Verdict is { } verdict)
        {
            output.Line($"Verdict {Words.Name(verdict.Grade)}{(verdict.Tested ? "" : ", without a test")}");
            if (verdict.UnsoundConditioning.Length > 0)
            {
                output.Paragraph($"The conditioning is unsound: {verdict.UnsoundConditioning}.");
            }

            output.Items([.. verdict.Tests.Select(test =>
                $"{test.Statistic} of {test.Stock}: {Words.Short(test.Value)} is {Words.Name(test.Grade)}, against "
                + $"{Words.Short(test.Acceptable)} for A and {Words.Short(test.Borderline)} for B")]);
            if (verdict.Objectives.Count > 0)
            {
                output.Table(ObjectiveWording.Tests("Objectives", [verdict]));
            }
        }
        else if (found.Limits is { } limits)
        {
            limits.Limits.Where(each => each.Id == found.Id).ToList()
                .ForEach(each => output.Line($"The limit for {each.Area} in {each.Year} is {Words.Short(each.Limit)}."));
            RealLimitsView.PrintWithBasis(output, limits);
        }
        else if (found.Tuning is { Goal: var goal } tuning)
        {
            output.Paragraph($"At {goal.Control} = {Words.Short(tuning.ControlValue)}, {goal.Statistic} is "
                + $"{Words.Short(tuning.StatisticValue)}. The aim is {ObjectiveWording.Aim(goal)}. {Words.Capital(tuning.Failure)}");
        }
    }

    private static TextTable Statistics(IEnumerable<Result> results)
    {
        var table = new TextTable(2, Column.Text("Statistic"), Column.Text("Scope"), Column.Number("5%"), Column.Number("Median"),
            Column.Number("95%"), Column.Number("Mean"), Column.Number("Replicates"));
        foreach (var each in results)
        {
            table.Add(each.Statistic, each.Scope, Words.Short(each.P05.Value), Words.Short(each.Median.Value), Words.Short(each.P95.Value),
                Words.Short(each.Mean), $"{each.ReplicatesUsed}");
        }

        return table;
    }

    private static void PrintLineage(Printer output, IReadOnlyList<LineageStep> lineage)
    {
        var table = new TextTable(
            1, Column.Text("What"), Column.Text("Computation"), Column.Number("Version"), Column.Text("Key"), Column.Text("Operation"));
        lineage.ToList().ForEach(step => table.Add(step.What, step.Kind, $"{step.Version}", step.Key[..12], step.OperationId));
        output.Heading("How it was computed");
        output.Table(table);
        output.List("Operations", lineage.OrderByDescending(step => step.CreateTime).DistinctBy(step => step.OperationId).Select(step =>
            $"{step.OperationId}: revision {step.Revision}, by {step.Author}, {Words.Time(step.CreateTime)}, release {step.Release}, "
            + $"trace {step.TraceId}"));
        output.List("Engines", lineage.GroupBy(step => (step.Engine, step.Release), step => step.Kind).Select(kinds =>
            $"{(kinds.Key.Engine.Length > 0 ? kinds.Key.Engine : "None recorded")}, of release {kinds.Key.Release}: "
            + Words.Some(kinds.Distinct())));
    }

    private static void PrintRevision(Printer output, string heading, Revision revision)
    {
        output.Heading(heading);
        output.Line($"  {Words.Time(revision.CreateTime)}, by {revision.Author}");
        output.Paragraph(revision.Reason, "  Reason: ");
        output.Items([.. revision.Changes.Select(change => change.Description)], MostChangesShown);
    }

    private static void PrintSources(Printer output, Explanation found, bool rows)
    {
        var table = new TextTable(1, Column.Text("Use"), Column.Text("File"), Column.Text("Where"),
            Column.Number("Rows"), Column.Text("Lines"));
        found.Sources.ToList().ForEach(each => table.Add(each.Use, each.File, each.Filter, $"{each.Lines.Count}", Ranges(each.Lines)));
        if (!table.IsEmpty)
        {
            output.Heading($"Data rows, in the files of revision {found.Revision.Number}{(rows ? "" : " (--rows lists them)")}");
            output.Table(table);
        }

        output.List("Settings", found.Settings.Where(_ => rows).Select(each => $"study.yaml:{each.Line}: {each.Subject}: {each.Value}"));
        foreach (var source in rows ? found.Sources : [])
        {
            output.List(
                Words.Capital(source.Use), source.Data.Select(datum => $"{source.File}:{datum.Line}: {datum.Subject}: {datum.Value}"));
        }
    }

    private static void PrintReplicate(Printer output, ReplicateAccount replicate, Explanation found)
    {
        output.Heading(
            $"Replicate {replicate.Number}, projected again: {(replicate.Identical ? "every bit is" : "it is NOT")} as on record");
        if (replicate.Engine is { } engine)
        {
            output.Paragraph($"{engine.Description}.");
        }

        if (replicate.Failure.Length > 0)
        {
            output.Paragraph(replicate.Failure, "  Failed: ");
        }

        var own = replicate.Measures.Where(
            each => found.Result is not { } asked || (asked.Statistic, asked.Scope) == (each.Name, each.Scope));
        output.List("Its value", own.Select(each => $"{each.Name} of {each.Scope}: {Words.Short(each.Value)}"));
        output.List("Its fitted parameters", replicate.Parameters.Select(each => $"{each.Name}: {Words.Short(each.Value)}"), most: 40);
        if (found.Details.Count > 0)
        {
            output.Heading("Year by year");
            output.Table(RealLimitsView.Steps(found.Details));
        }
    }
}
