using System.Text.Json;
using IstPlatform.Cli.Tests.Cluster;

namespace IstPlatform.Cli.Tests.Models;

/// <summary>What docs/writing-a-model.md promises that a model gets with no further code.</summary>
[Trait("Tier", "Long")]
public sealed class ExampleModelTests(ExampleBuild example) : IClassFixture<ExampleBuild>
{
    /// <summary>
    /// With K = 1000, r = 0.2 and z = 2, a catch of 200 leaves 800 in 2001, and 800 + 0.2 · 800 · (1 - 0.64) = 857.6 in 2002.
    /// The estimate and the index, with q = 0.01, are exact, so the fit must find that K and r.
    /// </summary>
    private const string ByHand = """
        name: by-hand
        model: surplus-production
        replicates: 2
        settings:
          years: {first: 2000, management: 2002, projected: 1}
          z: 2
          resample: false
          catches: catches.csv
          abundance: abundance.csv
          indices: {counts: counts.csv}
          surveys: {every: 1, cv: 0}
        trials:
          one-year: {}
          for-ever: {years: {projected: 300}}
        variants:
          tenth: {harvest_rate: 0.1}
        """;

    [Fact]
    public async Task It_is_checked_run_in_part_tuned_reported_and_replayed_and_its_results_outlast_it()
    {
        using var here = await InstalledAsync();
        Directory.CreateDirectory(here["by-hand"]);
        File.WriteAllText(here["by-hand/study.yaml"], ByHand.Replace("z: 2", "zz: 2", StringComparison.Ordinal));
        File.WriteAllText(here["by-hand/catches.csv"], "year,catch\n2000,200\n2001,-1\n");
        File.WriteAllText(here["by-hand/abundance.csv"], "year,estimate,cv\n2001,800,0.01\n");
        File.WriteAllText(here["by-hand/counts.csv"], "year,estimate,cv\n2000,10,0.01\n2001,8,0.01\n2002,8.576,0.01\n");
        var faults = (await here.IstAsync("check", "by-hand")).With(2).Errors;
        Assert.Contains("study.yaml:6: unknown setting 'zz'; did you mean 'z'?", faults, StringComparison.Ordinal);
        Assert.Contains("catches.csv:3: ", faults, StringComparison.Ordinal);
        here.Edit("by-hand/study.yaml", "zz", "z");
        here.Edit("by-hand/catches.csv", "-1", "0");

        // The trials share their fits. A tenth of 857.6 is caught, and 0.2 · 857.6 · (1 - 0.8576²) = 45.37085 are added.
        Assert.Equal((2, 2), Computed(await here.JsonAsync("run", "by-hand")));
        var results = await ResultsAsync(here);
        Assert.Equal(85.76, Median("one-year", "mean_catch"), 1e-3);
        Assert.Equal((857.6 - 85.76 + 45.37085) / 1000, Median("one-year", "final_depletion"), 1e-5);

        // At equilibrium the harvest rate is r (1 - d^z): 0.1 gives d = √0.5, and d = 0.6 needs 0.128.
        Assert.Equal(Math.Sqrt(0.5), Median("for-ever", "final_depletion"), 1e-5);
        var tuned = await here.JsonAsync("tune", "by-hand", "--trial", "for-ever", "--target", "0.6", "--tolerance", "0.00001");
        Assert.Equal(0.128, tuned.GetProperty("control_value").GetDouble(), 1e-5);

        here.Edit("by-hand/study.yaml", "projected: 300", "projected: 200");
        Assert.Equal((0, 1), Computed(await here.JsonAsync("run", "by-hand", "-m", "Shorter")));
        (await here.IstAsync("verify", "by-hand", "--replay", "all")).With(0);
        (await here.IstAsync("replay", results[0].GetProperty("id").GetString()!)).With(0);
        await AssertReportAsync(here, "report");
        Assert.Contains("surplus-production", File.ReadAllText(here["trusted"]), StringComparison.Ordinal);

        var before = await ResultsAsync(here);
        (await here.IstAsync("model", "remove", "surplus-production")).With(0);
        Assert.DoesNotContain("surplus-production", File.ReadAllText(here["trusted"]), StringComparison.Ordinal);
        Assert.Equal(before.Select(each => each.GetRawText()), (await ResultsAsync(here)).Select(each => each.GetRawText()));
        await AssertReportAsync(here, "later-report");
        Assert.Contains("ist model add", (await here.IstAsync("run", "by-hand")).With(2).Errors, StringComparison.Ordinal);

        double Median(string trial, string statistic) => results
            .Single(each => each.GetProperty("trial").GetString() == trial && each.GetProperty("statistic").GetString() == statistic)
            .GetProperty("median").GetDouble();
    }

    [Fact]
    public async Task Two_silos_share_its_study_for_a_client_that_lacks_it_and_get_the_numbers_of_one_process()
    {
        using var server = await InstalledAsync();
        using var client = new Workspace();
        using var collector = new Collector();
        Directory.CreateDirectory(client["seals"]);
        Array.ForEach(Directory.GetFiles(Path.Combine(ExampleBuild.Source, "study")),
            file => File.Copy(file, client[$"seals/{Path.GetFileName(file)}"]));
        var alone = await server.JsonAsync("run", client["seals"], "--review", "alone");
        var token = await server.TokenAsync("tester");
        server.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Address;
        server.Variables["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        server.Variables["OTEL_METRIC_EXPORT_INTERVAL"] = "500";
        await using var first = await Served.JoinAsync(server);
        await using var second = await Served.JoinAsync(server);

        var shared = await client.JsonAsync("run", "seals", "--strict", "--server", second.Address, "--token", token);

        // 2 trials of 100 replicates, each fitted once and projected under 3 variants.
        await Waiting.UntilAsync("the collector had it all", () => Replicates().Sum() == 800);
        Assert.Equal(2, Replicates().Count(count => count > 0));
        Assert.Equal(alone.Digest(), shared.Digest());
        (await client.IstAsync("model", "add", example.Folder, "--server", second.Address)).With(2);

        IEnumerable<long> Replicates() => collector.Metrics.Where(each => each.Key.Name == "ist.replicates").Select(each => each.Value);
    }

    [Fact]
    public async Task The_package_refuses_a_function_whose_bits_differ_between_machines()
    {
        var built = await example.BuildAsync("careless", text => text.Replace("PortableMath.Exp", "Math.Exp", StringComparison.Ordinal));

        Assert.Matches("error RS0030: .*Math.Exp.*use PortableMath", built.With(1).Output);
    }

    private static (int Fits, int Runs) Computed(JsonElement run) => (run.Total("replicates_computed"), run.Total("runs_computed"));

    private static async Task<JsonElement[]> ResultsAsync(Workspace here) =>
        [.. (await here.JsonAsync("results", "by-hand")).GetProperty("results").EnumerateArray()];

    private static async Task AssertReportAsync(Workspace here, string folder)
    {
        (await here.IstAsync("report", "by-hand", "--out", folder)).With(0);
        Assert.Contains("Final depletion", File.ReadAllText(here[$"{folder}/index.html"]), StringComparison.Ordinal);
        Assert.True(File.Exists(here[$"{folder}/plots/one-year/depletion.svg"]));
        Assert.Contains("2002: 8.576", File.ReadAllText(here[$"{folder}/plots/one-year/fit-index.svg"]), StringComparison.Ordinal);
    }

    private async Task<Workspace> InstalledAsync()
    {
        var here = (await Workspace.WithDatabaseAsync()).KeepWarm();
        here.Variables["IST_TRUSTED_ENGINES"] = here["trusted"];
        (await here.IstAsync("model", "add", example.Folder)).With(0);
        return here;
    }
}
