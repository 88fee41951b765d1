using System.Text;

namespace IstPlatform.Cli.Tests;

/// <summary>The studies that estimate a quantity and manage no catch, through the real program.</summary>
public sealed class EstimationStudyTests(SharedServer shared)
{
    [Fact]
    public async Task MsyrIsEstimatedUnderBothMethodsWithTheSameBitsAtAnyVectorWidth()
    {
        using var wide = (await Workspace.WithDatabaseAsync()).AsShipped();
        using var narrow = (await Workspace.WithDatabaseAsync()).AsShipped();
        narrow.Variables["DOTNET_EnableAVX2"] = "0";
        string[] choice = ["--trials", "q0.4-s1-r0.9-cv0.2", "--replicates", "8"];

        var first = await wide.JsonAsync(["run", wide.Copy("msyr"), .. choice]);
        var second = await narrow.JsonAsync(["run", narrow.Copy("msyr"), .. choice]);
        Assert.Equal(first.GetProperty("results_digest").GetString(), second.GetProperty("results_digest").GetString());

        wide.Edit("msyr/study.yaml", "method: 2", "method: 1");
        var table = (await wide.IstAsync(["run", wide["msyr"], "-m", "Start depleted", .. choice])).With(0).Output;

        // The true MSYR is the growth rate at the size that gives the greatest yield, with r_max = 0.1, q = 0.4 and z = 2.39.
        static double Growth(double size) => 0.1 * (1 - Math.Pow(1 - 0.4 + (0.4 * size), 2.39));
        var msyr = Growth(Enumerable.Range(1, 100_000).Select(step => step / 100_000.0).MaxBy(size => size * Growth(size)));
        Assert.Matches(FormattableString.Invariant($@"q0\.4-s1-r0\.9-cv0\.2 +x0-free +{msyr:F4} "), table);
        Assert.DoesNotContain("x0-K", table, StringComparison.Ordinal);
    }

    [Fact]
    public async Task DispersalRatesAreEstimated()
    {
        using var workspace = await shared.VisitAsync();

        var table = (await workspace.IstAsync("run", workspace.Copy("dispersal"), "--trials", "A", "--replicates", "1")).With(0).Output;

        Assert.Contains("Best dispersal", table, StringComparison.Ordinal);
        var results = await workspace.IstAsync("results", "dispersal", "--statistics", "dispersal_best", "--format", "csv");
        var best = CsvTable.Rows(Encoding.UTF8.GetBytes(results.With(0).Output))
            .Single(row => (row["variant"], row["scope"]) == ("coalescent", "O-W")).Number("median");

        // The published estimate for this pair of stocks is 0.00018.
        Assert.InRange(best / 0.00018, 0.5, 2);
        Assert.Matches(FormattableString.Invariant($"A +coalescent .*{best:F5}"), table);
    }
}
