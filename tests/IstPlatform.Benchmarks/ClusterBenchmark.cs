using System.Diagnostics;
using System.Text.Json.Nodes;
using Grpc.Core;
using IstPlatform.Client;
using IstPlatform.Client.V1;

namespace IstPlatform.Benchmarks;

/// <summary>The measures of a shared service. Each runs the whole Bryde's study on silos that have already started.</summary>
internal static class ClusterBenchmark
{
    private const int Readers = 50;
    private const int Trials = 28;
    private static readonly TimeSpan ReadingInterval = TimeSpan.FromSeconds(1);

    /// <summary>Each silo compiles the code anew during its first study, which a service pays once. Both runs are shown.</summary>
    public static async Task<Figure[]> TwoSilosAsync()
    {
        const string What = "Two one-worker silos against one on one core";
        var (one, two) = (await RunOnAsync(1), await RunOnAsync(2));
        return one.Concat(two).DistinctBy(DigestOf).Count() == 1
            ?
            [
                Figure.Times($"{What}, first study", one[0].Seconds / two[0].Seconds, 1.7),
                Figure.Times($"{What}, second study", one[1].Seconds / two[1].Seconds, 1.7),
            ]
            : throw new BenchmarkException("Two silos gave another digest than one.");

        static async Task<Timed[]> RunOnAsync(int silos)
        {
            await using var cluster = await Cluster.StartAsync(cores: silos, silos, workers: 1);
            return [await cluster.RunAsync("first"), await cluster.RunAsync("second")];
        }

        static string? DigestOf(Timed run) => (string?)JsonNode.Parse(run.Output)!["results_digest"];
    }

    /// <summary>Each client has its own connection, and asks once a second for one trial's results from a finished review.</summary>
    public static async Task<Figure[]> ReadersAsync(double f)
    {
        await using var cluster = await Cluster.StartAsync(cores: 2, silos: 1, workers: 2);
        await cluster.RunAsync("finished");
        using var first = cluster.Connect();
        await ReadAsync(first, 0);

        var run = cluster.RunAsync("running");
        var reads = (await Task.WhenAll(Enumerable.Range(0, Readers).Select(reader => KeepReadingAsync(cluster, reader, run))))
            .SelectMany(each => each).ToList();
        await run;
        var seconds = reads.OfType<double>().Order().ToList();
        var (errors, what) = (reads.Count - seconds.Count, $"{Readers} clients reading during a full run");
        return
        [
            new Figure($"{what}: errors", $"{errors} of {reads.Count}", "0", errors == 0),
            Figure.AtMost($"{what}: 99th percentile", seconds[(int)Math.Ceiling(0.99 * seconds.Count) - 1], f / 30, "F/30"),
        ];
    }

    /// <summary>The seconds that each read took, or null for one that failed.</summary>
    private static async Task<List<double?>> KeepReadingAsync(Cluster cluster, int reader, Task until)
    {
        using var client = cluster.Connect();
        await Task.Delay(ReadingInterval * reader / Readers);
        using var timer = new PeriodicTimer(ReadingInterval);
        var reads = new List<double?>();
        do
        {
            reads.Add(await ReadAsync(client, reader + reads.Count));
        }
        while (await timer.WaitForNextTickAsync() && !until.IsCompleted);
        return reads;
    }

    private static async Task<double?> ReadAsync(IstClient client, int turn)
    {
        var (request, clock) =
            (new ListResultsRequest { Review = "finished", Trials = { $"Br{1 + (turn % Trials):00}" } }, Stopwatch.StartNew());
        try
        {
            return (await client.ListAllResultsAsync(request)).Runs.Count > 0 ? clock.Elapsed.TotalSeconds : null;
        }
        catch (RpcException)
        {
            return null;
        }
    }
}
