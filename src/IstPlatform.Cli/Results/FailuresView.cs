using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Results;

/// <summary>The replicates that gave no numbers, and those whose numbers need a remark.</summary>
internal static class FailuresView
{
    private const int MostListed = 15;

    public static void Print(Printer output, ListResultsResponse results)
    {
        output.List("Failures: these replicates gave no numbers, and no statistic uses them", Failures(results), MostListed);
        output.List("Notices: the statistics do use these replicates", Notices(results), MostListed);
    }

    /// <summary>A few lines, however much went wrong.</summary>
    public static void PrintBriefly(Printer output, ListResultsResponse results)
    {
        if (Failures(results).ToList() is [var first, ..] failures)
        {
            var more = failures.Count > 1 ? $" ({failures.Count} entries; the first)" : "";
            output.Paragraph($"Failures, which no statistic uses{more}: {first}", mostLines: 3);
        }

        var notices = results.Runs.SelectMany(run => run.Notices, (run, notice) => (run.Trial, notice.What))
            .GroupBy(each => each.What, each => each.Trial).Select(same => $"{same.Key} (in {Words.Some(same.Distinct(), 2)})").ToList();
        if (notices.Count > 0)
        {
            output.Paragraph($"Notices ({notices.Count}): {string.Join("; ", notices)}", mostLines: 3);
        }
    }

    public static IEnumerable<string> Failures(ListResultsResponse results)
    {
        var ofFits = results.Trials.SelectMany(trial => trial.FailedFits.GroupBy(failed => failed.Cause, failed => failed.Replicate)
            .Select(cause => $"{trial.Name}, conditioning: {cause.Key} ({Replicates([.. cause], trial.Fits)})"));

        // A failed fit fails in every variant too, and is listed once.
        var failedFits = results.Trials.SelectMany(trial => trial.FailedFits, (trial, failed) => (trial.Name, failed.Replicate))
            .ToHashSet();
        var ofRuns = results.Runs.SelectMany(run => run.Failures.Where(failed => !failedFits.Contains((run.Trial, failed.Replicate)))
            .GroupBy(failed => failed.Cause, failed => failed.Replicate)
            .Select(cause => $"{run.Trial}, {run.Variant}: {cause.Key} ({Replicates([.. cause], run.Replicates)})"));
        return ofFits.Concat(ofRuns);
    }

    /// <summary>What happens before management is the same under every variant of a trial, and is listed once.</summary>
    private static IEnumerable<string> Notices(ListResultsResponse results) =>
        from run in results.Runs
        from notice in run.Notices
        group run.Variant by (run.Trial, notice.Scope, notice.What, Which: Replicates([.. notice.Replicates], run.Replicates)) into same
        let variants = same.Count() > 1 && same.Count() == results.Runs.Count(run => run.Trial == same.Key.Trial)
            ? "every variant"
            : string.Join(" and ", same)
        let scope = same.Key.Scope is "" or "total" ? "" : $", {same.Key.Scope}"
        select $"{same.Key.Trial}, {variants}{scope}: {same.Key.What} ({same.Key.Which})";

    private static string Replicates(int[] numbers, int outOf) => $"{numbers.Length} of {outOf}: no. {Words.Some(numbers, 5)}";
}
