using IstPlatform.Cli.Tests.Models;

namespace IstPlatform.Cli.Tests.Cluster;

/// <summary>What one caller can ask of a server process without stopping it for the others.</summary>
[Trait("Tier", "Long")]
public sealed class OneUserTests
{
    private static readonly string[] Endless = ["run", "dispersal", "--trials", "A", "--variants", "forward", "--replicates", "1"];

    [Fact]
    public async Task Endless_runs_let_a_small_study_through_and_can_be_cancelled()
    {
        using var here = await WithEndlessStudyAsync();
        var ledger = new Database(here.Variables["IST_DATABASE"]);
        var (ann, bob) = (await here.TokenAsync("ann"), await here.TokenAsync("bob"));
        await using var server = await Served.StartAsync(here, "--workers", "1");
        here.Variables["IST_SERVER"] = server.Address;
        var endless = here.IstAsync([.. Endless, "--token", ann]);
        await ledger.UntilAsync("ReplicateConditioned", 1);
        var id = (await ledger.QueryAsync<string>("select id from ist.operations")).Single();

        (await here.IstAsync("run", here.Copy("single-stock"), "--trials", "T1-D1", "--replicates", "2", "--token", bob)).With(0);
        var cancelled = await here.IstAsync("cancel", id, "--token", ann);

        Assert.Contains("is cancelled", cancelled.With(0).Output);
        Assert.Contains("was cancelled", (await endless).With(1).Errors);
    }

    [Fact]
    public async Task An_installed_model_that_reaches_no_checkpoint_loses_its_worker_and_is_reported()
    {
        using var here = await Workspace.WithDatabaseAsync();
        var stuck = """System.IO.File.WriteAllText("begun", ""); System.Threading.Thread.Sleep(-1);""";
        await TinyModel.CompileAsync(here, "cod/Cod", TinyModel.ModelCode("\"cod\"", "cod-fit", fit: stuck), TinyModel.ModellingAssembly);
        File.WriteAllText(here["cod/study.yaml"], "name: cod\nmodel: cod\ntrials: {T: {}}\nvariants: {V: {}}\n");
        (await here.IstAsync("model", "add", "cod")).With(0);
        var (ann, bob) = (await here.TokenAsync("ann"), await here.TokenAsync("bob"));
        var ledger = new Database(here.Variables["IST_DATABASE"]);
        await using var server = await Served.StartAsync(here, "--workers", "1");
        here.Variables["IST_SERVER"] = server.Address;
        var endless = here.IstAsync("run", "cod", "--token", ann);
        await Waiting.UntilAsync("its fit had begun", () => File.Exists(here["begun"]) || endless.IsCompleted);
        var id = (await ledger.QueryAsync<string>("select id from ist.operations")).Single();
        var heartbeat = HearRepeatedStateAsync(server, ann, id);

        (await here.IstAsync("run", here.Copy("single-stock"), "--trials", "T1-D1", "--replicates", "2", "--token", bob)).With(0);
        await heartbeat;
        (await here.IstAsync("cancel", id, "--token", ann)).With(0);

        Assert.Contains("was cancelled", (await endless).With(1).Errors);
        await server.StopAsync();
        Assert.Contains($"cod-fit, in operation {id} of ann, did not stop", await server.Errors);
    }

    [Fact]
    public async Task A_small_heap_plans_what_is_allowed_and_each_limit_is_refused_by_its_name()
    {
        using var here = (await WithEndlessStudyAsync()).KeepWarm();
        here.Variables["IST_TOKEN"] = await here.TokenAsync("ann");
        here.Variables["DOTNET_GCHeapHardLimit"] = $"{256 << 20:x}";
        await using var server = await Served.StartAsync(here, "--max-computation-seconds", "1");
        here.Variables["IST_SERVER"] = server.Address;
        var manifest = File.ReadAllText(Path.Combine(here.Copy("single-stock"), "study.yaml"));

        var allowed = await PlanAsync(trials: 50, variants: 1, replicates: 100_000);
        Assert.Equal(50 * 100_000, allowed.With(0).Json.Total("replicates_computed"));
        Assert.Matches(@"10,005,000 fits and projections.*--max-work", (await PlanAsync(5000, 2000, 1)).With(1).Errors);
        Assert.Matches(@"5,000,000 runs.*--max-work", (await PlanAsync(5000, 1000, 1)).With(1).Errors);
        Assert.Contains("more than the 1,000,000 runs", (await here.IstAsync("check", "single-stock")).With(2).Errors);
        Assert.Contains("--max-computation-seconds", (await here.IstAsync(Endless)).With(1).Errors);

        Task<Ended> PlanAsync(int trials, int variants, int replicates)
        {
            File.WriteAllText(here["single-stock/study.yaml"], $$"""
                {{manifest[..manifest.IndexOf("\ntrials:", StringComparison.Ordinal)]}}
                trials:
                  X:
                    use: [D]
                    factors:
                      msyr: {{Map(50, n => $"{{biology: {{msyr: 0.01{n:D2}}}}}")}}
                      copy: {{Map(trials / 50, _ => "~")}}
                variants: {{Map(variants, n => $"{{procedure: rmp, cla: {{percentile: 0.4{n:D4}}}}}")}}
                """);
            return here.IstAsync("plan", "single-stock", "--replicates", $"{replicates}", "--format", "json");
        }

        static string Map(int count, Func<int, string> value) =>
            $"{{{string.Join(", ", Enumerable.Range(0, count).Select(n => $"n{n}: {value(n)}"))}}}";
    }

    /// <summary>The watcher of an operation that stands still is promised a heartbeat, and gets it.</summary>
    private static async Task HearRepeatedStateAsync(Served server, string token, string id)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.DefaultRequestHeaders.Authorization = new("Bearer", token);
        using var watch = await http.GetAsync(
            new Uri($"{server.HttpAddress}/v1/operations/{id}/watch"), HttpCompletionOption.ResponseHeadersRead, patience.Token);
        Assert.True(watch.Headers.Contains("ist-heartbeat"));
        using var states = new StreamReader(await watch.Content.ReadAsStreamAsync(patience.Token));
        var seen = new HashSet<string>();
        while (seen.Add(Assert.IsType<string>(await states.ReadLineAsync(patience.Token))))
        {
            // The state may change at first, as the fit begins.
        }

        Assert.All(seen, state => Assert.Contains(id, state));
    }

    /// <summary>Its fit is quick, and its projection follows 100,000 females for ten million years.</summary>
    private static async Task<Workspace> WithEndlessStudyAsync()
    {
        var here = await Workspace.WithDatabaseAsync();
        here.Copy("dispersal");
        here.Edit("dispersal/study.yaml", "females: 8807", "females: 50000");
        here.Edit("dispersal/study.yaml", "females: 2309", "females: 50000");
        here.Edit("dispersal/study.yaml", "sampling: {burn_in: 30000,", "joint_steps: 20\n  sampling: {burn_in: 10000000,");
        return here;
    }
}
