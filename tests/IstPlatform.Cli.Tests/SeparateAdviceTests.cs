namespace IstPlatform.Cli.Tests;

public sealed class SeparateAdviceTests
{
    [Fact]
    public async Task Verdicts_and_the_report_give_the_added_risk_to_J_once_the_results_are_complete()
    {
        using var workspace = await Workspace.WithDatabaseAsync();
        var study = TwoStocks.WriteTo(workspace);

        var partial = (await workspace.IstAsync("run", study, "--variants", "V2")).With(0).Output;
        var complete = (await workspace.IstAsync("run", study)).With(0).Output;

        var advice = (await workspace.JsonAsync("verdicts", TwoStocks.Name)).GetProperty("separate_advice");
        var risk = Assert.Single(advice.GetProperty("risks").EnumerateArray()).GetProperty("max_risk").GetDouble();
        var results = await workspace.IstAsync("results", TwoStocks.Name, "--statistics", "relative_depletion_risk", "--format", "csv");
        var row = results.With(0).Output.Split('\n').Select(line => line.Split(',')).Single(cells => cells is ["T", "V2", _, "J", ..]);
        Assert.Equal(("J", "V2"), (advice.GetProperty("stock").GetString(), advice.GetProperty("variant").GetString()));
        Assert.Equal(double.Parse(row[5], System.Globalization.CultureInfo.InvariantCulture), risk);
        Assert.DoesNotContain("advice on stock", partial, StringComparison.Ordinal);
        Assert.Matches(FormattableString.Invariant($"(?s)advice on stock J.*nets few.* {risk:0.000} "), complete);
        (await workspace.IstAsync("report", TwoStocks.Name, "--out", workspace["report"])).With(0);
        Assert.Contains("Separate advice on stock J: V2", File.ReadAllText(workspace["report/index.html"]), StringComparison.Ordinal);
    }
}
