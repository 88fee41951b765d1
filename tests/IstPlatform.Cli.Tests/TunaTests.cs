using System.Text.Json;

namespace IstPlatform.Cli.Tests;

public sealed class TunaTests
{
    [Fact]
    public async Task A_posterior_that_is_too_short_is_flagged_on_every_result_and_replays()
    {
        using var workspace = await Workspace.WithDatabaseAsync();
        var study = workspace.Copy("tuna");
        workspace.Edit(
            "tuna/study.yaml", "  catches: catches.csv", "  catches: catches.csv\n  posterior: {chains: 2, warm_up: 60, draws: 10}");
        workspace.Edit("tuna/study.yaml", "hierarchy: {level: 3}", "hierarchy: {level: 3, projections_per_draw: 2}");

        var run = await workspace.JsonAsync("run", study, "--trials", "level-2,level-4", "--variants", "variable", "--replicates", "3");
        static int Fits(JsonElement trial) => trial.GetProperty("replicates_computed").GetInt32();
        Assert.Equal([1, 3], run.GetProperty("trials").EnumerateArray().Select(Fits));

        var rows = (await workspace.IstAsync("results", "tuna", "--format", "csv")).With(0).Output.TrimEnd().Split('\n')[1..];
        Assert.Contains(rows, row => row.StartsWith("level-4,variable,pooled_catch_change_p90,", StringComparison.Ordinal));
        Assert.All(rows, row => Assert.Equal(row.StartsWith("level-4,", StringComparison.Ordinal), row.Contains("fails its diagnostics")));

        (await workspace.IstAsync("verify", "tuna", "--replay", "all")).With(0);
    }
}
