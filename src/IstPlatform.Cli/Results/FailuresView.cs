using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Results;

/// <summary>The replicates that gave no numbers, and those whose numbers need a remark.</summary>
internal static class FailuresView
{
    private const int MostListed = 40;

    public static void Print(Printer output, ListResultsResponse results)
    {
        output.List("Failures: these replicates gave no numbers, and no statistic uses them", Failures(results), MostListed);
        output.List("Notices: the statistics do use these replicates", Notices(results), MostListed);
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

    private static IEnumerable<string> Notices(ListResultsResponse results) =>
        results.Runs.SelectMany(run => run.Notices, (run, notice) =>
            $"{run.Trial}, {run.Variant}{(notice.Scope.Length > 0 ? ", " + notice.Scope : "")}: {notice.What} "
            + $"({Replicates([.. notice.Replicates], run.Replicates)})");

    private static string Replicates(int[] numbers, int outOf) => $"{numbers.Length} of {outOf}: no. {Words.Some(numbers, 5)}";
}
