using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Runs;

/// <summary>How much of each trial is computed and how much reused, in a plan or a run.</summary>
internal static class WorkView
{
    /// <param name="more">Further columns.</param>
    public static Records ToRecords(IEnumerable<TrialWork> trials, params (string Name, Func<TrialWork, object?> Value)[] more) => new(
        ["trial", "replicates_computed", "replicates_reused", "runs_computed", "runs_reused", .. more.Select(column => column.Name)],
        trials.Select(work => (object?[])
        [
            work.Trial, work.ReplicatesComputed, work.ReplicatesReused, work.RunsComputed, work.RunsReused,
            .. more.Select(column => column.Value(work)),
        ]));

    /// <summary>For example "400 replicates and 20 runs".</summary>
    public static string Computed(IReadOnlyCollection<TrialWork> trials) =>
        Amount(trials.Sum(work => work.ReplicatesComputed), trials.Sum(work => work.RunsComputed));

    public static string Reused(IReadOnlyCollection<TrialWork> trials) =>
        Amount(trials.Sum(work => work.ReplicatesReused), trials.Sum(work => work.RunsReused));

    private static string Amount(int replicates, int runs) =>
        replicates + runs == 0 ? "nothing" : $"{Words.Count(replicates, "replicate")} and {Words.Count(runs, "run")}";
}
