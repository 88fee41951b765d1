using System.Text.RegularExpressions;

namespace IstPlatform.Cli.Tests;

public sealed partial class SeparateAdviceTests
{
    [Fact]
    public async Task Verdicts_and_the_report_give_the_added_risk_to_J_once_the_results_are_complete()
    {
        using var workspace = await Workspace.WithDatabaseAsync();
        var (study, manifest) = (workspace.Copy("np-minke"), workspace["np-minke/study.yaml"]);
        File.WriteAllText(manifest, TrialsAndVariants().Replace(File.ReadAllText(manifest), """
            trials: {T: {use: [B, J1, msyr-4]}}
            variants: {V0: {procedure: none}, V1: {procedure: fixed, catch: {11: 10}}, V2: {procedure: fixed, catch: {11: 40}}}
            """));

        await workspace.JsonAsync("run", study, "--replicates", "2", "--variants", "V2");
        Assert.DoesNotContain("Separate advice on stock", await VerdictsAsync(), StringComparison.Ordinal);
        await workspace.JsonAsync("run", study, "--replicates", "2");

        var advice = (await workspace.JsonAsync("verdicts", "np-minke")).GetProperty("separate_advice");
        var risk = Assert.Single(advice.GetProperty("risks").EnumerateArray()).GetProperty("most_risk").GetDouble();
        var results = await workspace.IstAsync("results", "np-minke", "--statistics", "relative_depletion_risk", "--format", "csv");
        var row = results.With(0).Output.Split('\n').Select(line => line.Split(',')).Single(cells => cells is ["T", "V2", _, "J", ..]);
        Assert.Equal(("J", "V2"), (advice.GetProperty("stock").GetString(), advice.GetProperty("variant").GetString()));
        Assert.Equal(double.Parse(row[5], System.Globalization.CultureInfo.InvariantCulture), risk);
        Assert.Matches(FormattableString.Invariant($"(?s)advice on stock J.*J depletion 30%.* {risk:0.000} "), await VerdictsAsync());
        (await workspace.IstAsync("report", "np-minke", "--out", workspace["report"])).With(0);
        Assert.Contains("what V2 adds to its risk", File.ReadAllText(workspace["report/index.html"]), StringComparison.Ordinal);

        async Task<string> VerdictsAsync() => (await workspace.IstAsync("verdicts", "np-minke")).With(0).Output;
    }

    [GeneratedRegex("^trials:.*", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex TrialsAndVariants();
}
