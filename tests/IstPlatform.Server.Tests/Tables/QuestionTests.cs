using IstPlatform.Client;
using static IstPlatform.Server.Tests.Tables.StudyServer;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Tables;

/// <summary>
/// A study's own statistics, reference sets, objectives and tunings, each set against a count from the exported replicates.
/// </summary>
public sealed class QuestionTests(StudyServer studies)
{
    private const int Replicates = 20;

    private const string Design = """
        trials:
          M: {use: S, factors: {biology.msyr: [0.01, 0.02]}}
        variants:
          V0: {procedure: none}
          P: {procedure: rmp, factors: {cla.percentile: [0.3, 0.7]}}

        """;

    private const string Questions = """
        percentiles: [25]
        statistics:
          low: {series: mature_females, over: pristine_mature_females, year: 50, below: 0.72}
          recovered: {statistic: final_depletion, at_least: 0.7}
        reference_sets:
          both: {trials: {M-0.01: 1, M-0.02: 3}}
        objectives:
          recovery: {statistic: recovered, at_least: 0.8, trials: both}
          floor: {statistic: lowest_depletion, point: 10, at_least: 0.58, borderline: 0.3, trials: M-*}
        """;

    [Fact]
    public async Task Statistics_sets_and_verdicts_equal_those_counted_from_the_export_and_replay()
    {
        var server = await studies.GetAsync();
        await server.RunAsync(new V1.StartRunRequest { Study = Study("asked", "") });
        var run = await server.RunAsync(new V1.StartRunRequest { Study = Study("asked", Questions) });

        var results = await server.Client.ListAllResultsAsync(new() { Review = "asked" }, Stop);
        var verdicts = await server.Client.Results.GetVerdictsAsync(new() { Review = "asked" }, cancellationToken: Stop);
        var paths = (await server.RowsAsync(
            new V1.ExportReplicatesRequest { Review = "asked", What = V1.ReplicateValues.Trajectories, Years = { 50 } }))
            .ToLookup(row => (row["trial"], row["variant"], row["series"]), row => row.Number());
        var values = (await server.RowsAsync(new V1.ExportReplicatesRequest { Review = "asked", Trials = { "both" } }))
            .ToLookup(row => (row["trial"], row["variant"], row["statistic"]), row => row.Number());

        Assert.Equal(0, run.Run.Trials.Sum(trial => trial.ReplicatesComputed));
        foreach (var each in results.Runs.Where(each => each.Trial != "both"))
        {
            var (sizes, pristine) =
                (paths[(each.Trial, each.Variant, "mature_females")], paths[(each.Trial, each.Variant, "pristine_mature_females")]);
            Assert.Equal(sizes.Zip(pristine).Count(pair => pair.First / pair.Second < 0.72) / (double)Replicates,
                Of(each, "low").Probability.Value);
            var sorted = values[(each.Trial, each.Variant, "final_depletion")].Order().ToList();
            Assert.Equal([(10, sorted[1]), (25, sorted[4])],
                Of(each, "final_depletion").Percentiles.Select(one => (one.Percent, one.Point.Value)));
        }

        Assert.Contains(results.Runs, each => Of(each, "low").Mean is > 0 and < 1);
        foreach (var pooled in results.Runs.Where(each => each.Trial == "both"))
        {
            // A weight of 3 is the same as listing each of that trial's replicates three times.
            var all = new[] { "M-0.01", "M-0.02", "M-0.02", "M-0.02" }.SelectMany(
                trial => values[(trial, pooled.Variant, "final_depletion")])
                .Order().ToList();
            Assert.Equal((all[39] + all[40]) / 2, Of(pooled, "final_depletion").Median.Value);
            Assert.Equal(all.Count(value => value >= 0.7) / 80.0, Of(pooled, "recovered").Mean, 1e-15);
        }

        Assert.Equal(3 * 2, verdicts.Verdicts.Count);
        Assert.All(verdicts.Verdicts, verdict => Assert.Equal(
            verdict.Trial == "both"
                ? Of(results.Runs.Single(each => (each.Trial, each.Variant) == ("both", verdict.Variant)), "recovered").Mean >= 0.8
                    ? V1.Grade.Acceptable : V1.Grade.Unacceptable
                : values[(verdict.Trial, verdict.Variant, "lowest_depletion")].Order().ElementAt(1) switch
                {
                    >= 0.58 => V1.Grade.Acceptable,
                    >= 0.3 => V1.Grade.Borderline,
                    _ => V1.Grade.Unacceptable,
                },
            verdict.Grade));
        Assert.Equal([V1.Recommendation.Acceptable, V1.Recommendation.Rejected], verdicts.Advice.Select(advice => advice.Recommendation));

        var ofSet = await server.Client.Audit.ExplainResultAsync(new() { Id = Of(results.Runs[^1], "low").Id }, cancellationToken: Stop);
        var ofTrial = await server.Client.Audit.ExplainResultAsync(
            new() { Id = Of(results.Runs[1], "low").Id, Replicate = 2 }, cancellationToken: Stop);
        Assert.Equal("the probability that mature_females over pristine_mature_females in 50 is below 0.72", ofSet.Definition);
        Assert.Equal(["20 fits of M-0.01", "20 fits of M-0.02"],
            ofSet.Lineage.Where(step => step.Kind == "whale.conditioning").Select(step => step.What));
        Assert.True(ofTrial.Replicate.Identical);
        await AssertReplaysAsync(server, "asked");

        var page = await server.ReportFileAsync("asked", "index.html");
        Assert.All(
            ["Response to biology.msyr", "Response to cla.percentile", "Reference set both", "at least 0.58; B 0.3", "own statistics"],
            text => Assert.Contains(text, page, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_reference_set_has_results_only_once_all_its_trials_are_run()
    {
        var server = await studies.GetAsync();
        var half = await server.RunAsync(new V1.StartRunRequest { Study = Study("halves", Questions), Trials = { "M-0.01" } });
        var before = await server.Client.ListAllResultsAsync(new() { Review = "halves", Trials = { "both" } }, Stop);
        var whole = await server.RunAsync(new V1.StartRunRequest { Study = Study("halves", Questions), Trials = { "both" } });

        Assert.Equal((true, false), (half.Run.Partial, whole.Run.Partial));
        Assert.Empty(before.Runs);
        Assert.Equal(3, (await server.Client.ListAllResultsAsync(new() { Review = "halves", Trials = { "both" } }, Stop)).Runs.Count);
    }

    [Fact]
    public async Task A_trial_without_values_leaves_its_set_without_a_value_or_a_grade()
    {
        var server = await studies.GetAsync();
        var study = Submit("studies/single-stock", "short", 2, yaml => yaml[..yaml.IndexOf("\ntrials:", StringComparison.Ordinal)] + """

            trials: {long: {use: [S, msyr-1]}, short: {use: [S, msyr-1], years: {projected: 30}}}
            variants: {V: {procedure: rmp}}
            statistics: {late: {series: mature_females, year: 50, above: 0}}
            reference_sets: {both: {trials: "*"}}
            objectives: {alive: {statistic: late, at_least: 1, trials: [long, both]}}
            """);
        await server.RunAsync(new V1.StartRunRequest { Study = study });

        var runs = (await server.Client.ListAllResultsAsync(new() { Review = "short" }, Stop)).Runs;
        var verdicts = await server.Client.Results.GetVerdictsAsync(new() { Review = "short" }, cancellationToken: Stop);

        Assert.Equal([1, double.NaN, double.NaN], runs.Select(run => Of(run, "late").Mean));
        Assert.Equal("late has no value, because mature_females runs only from 0 to 30", Assert.Single(runs[1].Notices).What);
        Assert.Equal([V1.Grade.Acceptable, V1.Grade.Unspecified], verdicts.Verdicts.Select(verdict => verdict.Grade));
        Assert.Empty(verdicts.Advice);
    }

    [Fact]
    public async Task Tunings_over_sets_meet_their_aims_when_the_value_found_is_run_as_a_variant()
    {
        var server = await studies.GetAsync();
        var worst = await TuneAsync(new() { Trial = "M-*", Percentile = 30, Target = 0.68 });
        var chance = await TuneAsync(new() { Trial = "both", Statistic = "recovered", Target = 0.7 });
        var most = await TuneAsync(new() { Maximise = true, Tolerance = 0.005 });
        await AssertReplaysAsync(server, "tuned");
        var refused = await RefusedAsync(ErrorReasons.InvalidField, () => TuneAsync(new() { Maximise = true, Objectives = { "flor" } }));

        double[] found = [worst.ControlValue, chance.ControlValue, most.ControlValue, most.ControlValue + 0.005];
        var levels = string.Join(", ", found.Select((value, i) => FormattableString.Invariant($"{i}: {{cla: {{percentile: {value}}}}}")));
        await server.RunAsync(new V1.StartRunRequest
        {
            Study = Study("checked", Questions.Replace("[25]", "[30]", StringComparison.Ordinal), $"level: {{{levels}}}"),
        });
        var runs = (await server.Client.ListAllResultsAsync(new() { Review = "checked" }, Stop)).Runs.ToLookup(run => run.Variant);
        var grades = (await server.Client.Results.GetVerdictsAsync(new() { Review = "checked" }, cancellationToken: Stop)).Verdicts
            .ToLookup(verdict => verdict.Variant, verdict => verdict.Grade);

        Assert.Equal(0.68, runs["P-0"].Take(2).Min(run => Of(run, "final_depletion").Percentiles[1].Point.Value), 0.0005);
        Assert.Equal(0.7, Of(runs["P-1"].Last(), "recovered").Mean, 0.5 * 0.75 / Replicates);
        Assert.Equal(most.StatisticValue, runs["P-2"].Min(run => Of(run, "mean_catch").Median.Value));
        Assert.All(grades["P-2"], grade => Assert.Equal(V1.Grade.Acceptable, grade));
        Assert.Contains(grades["P-3"], grade => grade != V1.Grade.Acceptable);
        Assert.Contains("floor", refused.Status.Detail, StringComparison.Ordinal);

        async Task<V1.Tuning> TuneAsync(V1.TuningGoal goal)
        {
            var started = await server.Client.Runs.StartTuningAsync(
                new() { Study = Study("tuned", Questions), Goal = goal }, cancellationToken: Stop);
            var tuning = Succeeded(await server.WaitAsync(started)).Tuning.Tuning;
            Assert.Equal("", tuning.Failure);
            Assert.True((await server.Client.Audit.ExplainResultAsync(new() { Id = tuning.Steps[^1].ResultId }, cancellationToken: Stop))
                .Lineage.Count > 2);
            return tuning;
        }
    }

    private static V1.Result Of(V1.RunResults run, string statistic) => run.Results.First(result => result.Statistic == statistic);

    private static async Task AssertReplaysAsync(TestServer server, string review)
    {
        var verified = await server.Client.Audit.VerifyReviewAsync(new() { Review = review, ReplayAll = true }, cancellationToken: Stop);
        Assert.True(verified.Intact, $"{verified}");
        Assert.NotEmpty(verified.Replays);
    }

    /// <summary>The single-stock study's settings, with trials and variants of our own.</summary>
    private static V1.Submission Study(string review, string questions, string factor = "cla.percentile: [0.3, 0.7]") =>
        Submit("studies/single-stock", review, Replicates, yaml => yaml[..(yaml.IndexOf("\ntrials:", StringComparison.Ordinal) + 1)]
            + Design.Replace("cla.percentile: [0.3, 0.7]", factor, StringComparison.Ordinal) + questions);
}
