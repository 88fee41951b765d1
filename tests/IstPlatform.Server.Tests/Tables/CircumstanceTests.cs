using Google.Protobuf;
using Grpc.Core;
using static IstPlatform.Server.Tests.Tables.StudyServer;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Tables;

/// <summary>New real data against what an adopted revision projected, each counted again from the exported trajectories.</summary>
public sealed class CircumstanceTests(StudyServer studies)
{
    private const string Tuna = """
        trials:
          low: {recruitment: {steepness: 0.45}}
          high: {recruitment: {steepness: 0.7}, retrospective: 1}
          posterior: {hierarchy: {level: 4}, posterior: {chains: 2, draws: 10}, on_request: true}
        variants:
          zero: {procedure: none}
          blocks: {procedure: cpue_trend, schedule: {block_years: 3}}
          fixed: {procedure: fixed, catch: 9000}
        reference_sets:
          both: {trials: [low, high], by_likelihood: true}
        exceptional_circumstances: {interval: 80}
        """;

    [Fact]
    public async Task A_new_index_value_is_set_against_a_reference_set_with_its_likelihood_weights()
    {
        var server = await studies.GetAsync();
        V1.Submission Study() =>
            Submit("studies/tuna", "watched", 30, yaml => yaml[..yaml.IndexOf("\ntrials:", StringComparison.Ordinal)] + $"\n{Tuna}\n");
        await server.RunAsync(new V1.StartRunRequest { Study = Study() });
        Assert.Contains("No revision has been adopted", Assert.Single((await CheckAsync(server, "watched")).Remarks));
        await AdoptAsync(server, "watched", "blocks");
        await server.RunAsync(
            new V1.StartRunRequest { Study = With(Study(), "cpue.csv", "b-ratio,2002,1e-6\nb-ratio,2003,0.5\nb-ratio,2030,1\n") });

        var found = await CheckAsync(server, "watched");

        var fits = await server.Client.Results.CompareFitsAsync(new() { Review = "watched" }, cancellationToken: Stop);
        var odds = Math.Exp(fits.Trials[1].Parts[0].Median - fits.Trials[0].Parts[0].Median);
        Assert.Equal(odds, fits.Sets[0].Members[0].Weight / fits.Sets[0].Members[1].Weight, 1e-9);
        var rows = await ValuesAsync(server, "watched", "blocks", "index", 2003);
        double Below(string trial) => rows.Count(row => row["trial"] == trial && row.Number() < 0.5) / 30.0;
        Assert.Equal((1, "blocks", "both", 80), (found.AdoptedRevision, found.Variant, Assert.Single(found.Trials), found.Interval));
        Assert.Equal(100 * ((odds * Below("low")) + Below("high")) / (1 + odds), found.Observations[1].Percentile, 1e-9);
        Assert.Equal([(V1.Position.Below, 60), (V1.Position.NotProjected, 0)],
            found.Observations.Where(each => each.Year != 2003).Select(each => (each.Position, each.Replicates)));

        // The synthetic samples were drawn at their input sizes.
        var goodness = await server.RowsAsync(new V1.ExportFitsRequest { Review = "watched", Trials = { "high" }, Goodness = true });
        Assert.All(goodness.Where(row => row["part"] == "mean_length" && row["scope"] != "all"),
            row => Assert.InRange(row.Number("effective_size") / row.Number("input_size"), 0.8, 1.3));
        var report = await server.ReportFileAsync("watched", "index.html");
        Assert.All(new[] { "Retrospective analysis", "Kobe plot", "What more catch costs", "With the likelihood" },
            title => Assert.Contains(title, report));

        var refusal = await Assert.ThrowsAsync<RpcException>(() =>
            server.RunAsync(new V1.StartRunRequest { Study = Study(), Trials = { "posterior" } }));
        Assert.Contains("too few for 30 replicates", refusal.Status.Detail);
    }

    [Fact]
    public async Task A_new_whale_survey_is_set_against_the_surveys_of_the_trials_whether_or_not_it_was_planned()
    {
        var server = await studies.GetAsync();
        V1.Submission Study() =>
            Submit("studies/brydes", "surveyed", 20, yaml => yaml[..yaml.IndexOf("\ntrials:", StringComparison.Ordinal)]
            + "\ntrials:\n  T: {use: [one-stock, msyr-1], years: {projected: 12}, verdicts: ~}\nvariants:\n  V2: {procedure: rmp}\n");
        await server.RunAsync(new V1.StartRunRequest { Study = Study() });
        await AdoptAsync(server, "surveyed", "");
        var planned = (await ValuesAsync(server, "surveyed", "V2", "survey_estimate")).Where(row => row["scope"] == "1W")
            .GroupBy(row => (int)row.Number("year")).First();
        var sorted = planned.Select(row => row.Number()).Order().ToList();
        var added = FormattableString.Invariant($"1W,{planned.Key},{(sorted[4] + sorted[5]) / 2},0.3\n1W,{planned.Key + 1},900000,0.3\n");
        await server.RunAsync(new V1.StartRunRequest { Study = With(Study(), "abundance.csv", added) });

        var found = (await CheckAsync(server, "surveyed")).Observations;

        Assert.Equal((V1.Position.Within, sorted[0], sorted[^1]), (found[0].Position, found[0].Low, found[0].High));
        Assert.Equal(25, found[0].Percentile, 1e-9);
        Assert.Equal((V1.Position.Above, 20, "abundance.csv"), (found[1].Position, found[1].Replicates, found[1].File));
    }

    [Fact]
    public async Task A_trial_on_request_counts_towards_a_quota_only_if_it_is_requested()
    {
        var server = await studies.GetAsync();
        var study = Submit("studies/tuna", "counted", 100_000, yaml => yaml[..yaml.IndexOf("\ntrials:", StringComparison.Ordinal)]
            + "\ntrials:\n  usual: {}\n  more: {on_request: true, factors: {future.data_lag: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], "
                + "future.depensation: [0, 0.1, 0.2]}}"
            + "\nvariants:\n  F: {procedure: fixed, factors: {catch: [1, 2, 3, 4, 5, 6]}}\nreference_sets: {all: {trials: more*}}\n");
        using var ann = server.ConnectWith(await server.TokenAsync("counted-ann"));

        var plan = await ann.Runs.PlanRunAsync(new() { Study = study }, cancellationToken: Stop);
        var refusal = await Assert.ThrowsAsync<RpcException>(async () =>
            await ann.Runs.PlanRunAsync(new() { Study = study, Trials = { "all" } }, cancellationToken: Stop));

        Assert.Equal("usual", Assert.Single(plan.Trials).Trial);
        Assert.Contains("use fewer replicates", refusal.Status.Detail);
    }

    private static V1.Submission With(V1.Submission study, string path, string rows)
    {
        var file = study.Files.Single(each => each.Path == path);
        file.Content = ByteString.CopyFromUtf8(file.Content.ToStringUtf8() + rows);
        return study;
    }

    private static async Task<V1.Circumstances> CheckAsync(TestServer server, string review) =>
        await server.Client.Results.CheckCircumstancesAsync(new() { Review = review }, cancellationToken: Stop);

    private static async Task AdoptAsync(TestServer server, string review, string variant) => await server.Client.Reviews.RecordActAsync(
        new()
        {
            Review = review,
            RequestId = Guid.NewGuid().ToString(),
            Act = new() { Reason = "agreed", AdoptRevision = new() { Variant = variant } }
        }, cancellationToken: Stop);

    private static Task<List<Dictionary<string, string>>> ValuesAsync(
        TestServer server, string review, string variant, string series, params int[] years) =>
        server.RowsAsync(new V1.ExportReplicatesRequest
        {
            Review = review,
            What = V1.ReplicateValues.Trajectories,
            Variants = { variant },
            Series = { series },
            Years = { years },
        });
}
