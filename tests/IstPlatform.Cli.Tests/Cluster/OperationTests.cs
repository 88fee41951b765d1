using System.Text.Json;
using System.Text.RegularExpressions;

namespace IstPlatform.Cli.Tests.Cluster;

/// <summary>What docs/operations.md promises, on two silo processes.</summary>
[Trait("Tier", "Long")]
public sealed partial class OperationTests
{
    private static readonly string[] Run = ["run", "single-stock", "--trials", "T1-D1,T1-R1,T1-S1"];

    [Fact]
    public async Task A_run_on_two_silos_is_one_readable_trace_exports_what_a_local_run_does_and_its_backup_restores()
    {
        using var workspace = await Workspace.WithDatabaseAsync();
        using var collector = new Collector();
        var token = await workspace.TokenAsync("tester");
        workspace.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Address;
        workspace.Variables["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        workspace.Variables["OTEL_METRIC_EXPORT_INTERVAL"] = workspace.Variables["OTEL_BSP_SCHEDULE_DELAY"] = "500";
        workspace.Variables["OTEL_BLRP_SCHEDULE_DELAY"] = "500";
        await using var first = await Served.JoinAsync(workspace);
        await using var second = await Served.JoinAsync(workspace);

        workspace.Copy("single-stock");
        var run = await workspace.JsonAsync([.. Run, "--server", second.Address, "--token", token]);

        // 3 trials of 100 replicates, each fitted once and projected under 3 variants.
        await Waiting.UntilAsync(
            "the collector had it all", () => Replicates(collector).Sum() == 1200 && collector.Spans.Any(span => span.Name == "operation"));
        await Waiting.UntilAsync("the collector had the outcome", () => collector.Logs.Any(log => log.Attributes.ContainsKey("Outcome")));
        await first.StopAsync();
        await second.StopAsync();
        AssertMetrics(collector);
        AssertTrace(collector);
        workspace.Variables.Remove("OTEL_EXPORTER_OTLP_ENDPOINT");
        await AssertAsLocalAsync(workspace, run);
        await AssertRestoresAsync(workspace, run.GetProperty("seal").GetString()!);
    }

    private static List<long> Replicates(Collector collector) =>
        [.. collector.Metrics.Where(metric => metric.Key.Name == "ist.replicates").Select(metric => metric.Value)];

    private static void AssertMetrics(Collector collector)
    {
        Assert.Equal(2, Replicates(collector).Count(count => count > 0));
        HashSet<string> others = ["ist.queue.length", "ist.workers.busy", "ist.commit.delay", "ist.computation.duration", "ist.operations"];
        Assert.Superset(others, collector.Metrics.Keys.Select(key => key.Name).ToHashSet());
    }

    private static void AssertTrace(Collector collector)
    {
        var operation = collector.Spans.Single(span => span.Name == "operation");
        var trace = collector.Spans.Where(span => span.Trace == operation.Trace).ToDictionary(span => span.Id);
        var statements = trace.Values.Where(span => span.Attributes.ContainsKey("db.query.text")).ToList();

        // Grains share commits, and a commit has one parent, so which calls lead to SQL is a matter of timing.
        Assert.Contains(statements.Select(PathTo), path => path is [var call, .., var grain, { Name: "commit" }, _]
            && IsTheCall(call) && grain.Name.Contains("Grain/", StringComparison.Ordinal));
        Assert.Contains(
            trace.Values, span => span.Name.EndsWith("Grain/ConditionAsync", StringComparison.Ordinal) && IsTheCall(PathTo(span)[0]));
        Assert.Equal(2, trace.Values.DistinctBy(span => span.Instance).Count());
        Assert.Equal(["T1-D1", "T1-R1", "T1-S1"],
            trace.Values.Where(span => span.Name == "trial").Select(span => span.Attributes["ist.trial"]).Order());
        Assert.InRange(trace.Count, 20, 300);
        Assert.InRange(collector.Spans.DistinctBy(span => span.Trace).Count(), 1, 10);

        var ended = collector.Logs.Single(log => log.Attributes.GetValueOrDefault("Outcome") == "Succeeded");
        Assert.Equal((operation.Trace, operation.Attributes["ist.operation"]), (ended.Trace, ended.Attributes["Operation"]));

        static bool IsTheCall(Span span) => span.Name.EndsWith("RunService/StartRun", StringComparison.Ordinal);

        List<Span> PathTo(Span span) => trace.TryGetValue(span.Parent, out var parent) ? [.. PathTo(parent), span] : [span];
    }

    /// <summary>Reviews share no work, so a second one is computed from nothing, by one process.</summary>
    private static async Task AssertAsLocalAsync(Workspace workspace, JsonElement onCluster)
    {
        var local = await workspace.JsonAsync([.. Run, "--review", "local"]);
        var results = await Task.WhenAll(workspace.JsonAsync("results", "single-stock"), workspace.JsonAsync("results", "local"));

        Assert.Equal(Anonymous(onCluster), Anonymous(local));
        Assert.Equal(3 * 3, results[0].GetProperty("results").EnumerateArray()
            .DistinctBy(row => $"{row.GetProperty("trial")} {row.GetProperty("variant")}").Count());
        Assert.Equal(Anonymous(results[0]), Anonymous(results[1]));

        static string Anonymous(JsonElement answer) => Identity().Replace(answer.GetRawText(), "$1");
    }

    [GeneratedRegex("""("(?:id|review|review_id|seal|operation|trace_id)": ?)"[^"]*"(?=,|\s*})""")]
    private static partial Regex Identity();

    /// <summary>The commands of docs/operations.md. A restored ledger has its seals, and takes new work.</summary>
    private static async Task AssertRestoresAsync(Workspace workspace, string seal)
    {
        var (original, copy) = (new Database(workspace.Variables["IST_DATABASE"]), await TestDatabase.CreateAsync());
        await original.ToolAsync("pg_dump", "--format=custom", "--schema=ist", "--file", workspace["ist.dump"]);
        await new Database(copy).ToolAsync("pg_restore", "--single-transaction", "--no-owner", workspace["ist.dump"]);
        workspace.Variables["IST_DATABASE"] = copy;

        (await workspace.IstAsync("verify", "single-stock", "--expect", seal)).With(0);
        var more = await workspace.JsonAsync("run", workspace["single-stock"], "--trials", "T1-D1,T2-D1", "--variants", "CLA-0.72");

        Assert.Equal([0, 1], more.GetProperty("trials").EnumerateArray().Select(trial => trial.GetProperty("runs_computed").GetInt32()));
    }
}
