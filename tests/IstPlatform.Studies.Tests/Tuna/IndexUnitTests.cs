using System.Globalization;
using IstPlatform.Modelling.Results;
using static System.FormattableString;

namespace IstPlatform.Studies.Tests.Tuna;

/// <summary>On a small study whose index is given in three units.</summary>
public sealed class IndexUnitTests
{
    private const string Hessian = "hierarchy: {level: 4}, posterior: {method: hessian}";
    private const string Chains = "hierarchy: {level: 4}, posterior: {chains: 2, warm_up: 20, draws: 10, max_doublings: 4}";

    private static Dictionary<string, string> Files =>
        TunaStudy.FilesIn(Path.Combine(Repository.Root, "tests", "IstPlatform.Studies.Tests", "Tuna", "IndexUnits"));

    [Theory]
    [InlineData("as-given")]
    [InlineData("times-1000")]
    [InlineData("over-1000")]
    public async Task Every_unit_gives_the_depletion_of_the_one_that_the_reports_bounds_suit(string trial)
    {
        var stated = await Study(index: "ln_q: {min: -15, max: -10}").ProjectAsync("T", "fixed");
        var found = await new TunaStudy(Files).ProjectAsync(trial, "fixed");
        Assert.Equal(stated.Value("final_depletion"), found.Value("final_depletion"), 1e-4);
    }

    [Theory]
    [InlineData("hierarchy: {level: 3}")]
    [InlineData("hierarchy: {case: low_b0}")]
    [InlineData(Hessian)]
    [InlineData(Chains)]
    public async Task A_factor_moves_q_and_the_fitted_index_and_nothing_else(string trial)
    {
        var plain = Study(trial);
        var (fit, projected) = (await plain.FitAsync("T"), await plain.ProjectAsync("T", "trend"));
        Assert.Null(fit.Failure);
        foreach (var factor in new[] { 1e-9, 0.37, 1e9 })
        {
            var study = Study(trial, factor: factor);
            var scaled = await study.FitAsync("T");
            Assert.Equal(fit.Parameters.Where(IsNotQ), scaled.Parameters.Where(IsNotQ));
            Assert.Equal(fit.Value("ln_q[cpue]") + Math.Log(factor), scaled.Value("ln_q[cpue]"), 1e-12);
            Assert.Equal(factor, scaled.Residuals[0].Fitted / fit.Residuals[0].Fitted, 1e-12 * factor);
            Assert.Equal(fit.Residuals[0].Standardised, scaled.Residuals[0].Standardised, 1e-9);
            Assert.Equal(projected.Value("mean_catch"), (await study.ProjectAsync("T", "trend")).Value("mean_catch"), 1e-6);
        }

        static bool IsNotQ(NamedValue each) => each.Name != "ln_q[cpue]";
    }

    [Fact]
    public async Task The_unit_of_catch_moves_no_depletion()
    {
        var files = Scaled(Manifest("", ""), "catches.csv", 1000, firstColumn: 1);
        files["study.yaml"] = files["study.yaml"].Replace("min: 10000, max: 2000000", "min: 1e7, max: 2e9");
        Assert.Equal((await Study().FitAsync("T")).Value("depletion"), (await new TunaStudy(files).FitAsync("T")).Value("depletion"), 1e-4);
    }

    [Theory]
    [InlineData("ln_q: {min: -3, max: -2}", "")]
    [InlineData("ln_q: {min: -3}", "")]
    [InlineData("ln_q: {min: -3, max: -2}", Hessian)]
    [InlineData("ln_q: {min: -3, max: -2}", Chains)]
    public async Task A_stated_bound_is_on_q_in_the_unit_of_the_table(string index, string trial)
    {
        var fit = await Study(trial, index, factor: 1000).FitAsync("T");
        Assert.InRange(fit.Value("ln_q[cpue]"), -3, -2);
        Assert.Contains("ln_q[cpue]", fit.OnBound);
    }

    [Fact]
    public async Task A_normal_prior_has_no_bounds_unless_it_states_them() =>
        Assert.Equal(-5, (await Study(index: "ln_q: {mean: -5, sd: 0.001}", factor: 1000).FitAsync("T")).Value("ln_q[cpue]"), 0.01);

    [Fact]
    public void Only_bounds_that_the_study_does_not_state_are_defaults()
    {
        Assert.Empty(Study(index: "sigma: {max: 1}").Trial("T").DefaultBounds);
        Assert.Equal([("ln_q[cpue]", false, true), ("sigma[cpue]", false, true)],
            Study(index: "ln_q: {min: -15}").Trial("T").DefaultBounds
                .Select(each => (each.Parameter, each.Min.HasValue, each.Max.HasValue)));
    }

    [Fact]
    public async Task A_stated_bound_has_the_name_and_value_that_a_fit_on_it_reports()
    {
        var study = Study(index: "ln_q: {min: 5, max: 6}");
        var fit = await study.FitAsync("T");
        var bound = study.Trial("T").StatedBounds.Single(each => each.Setting == "indices.cpue.ln_q.min");

        Assert.Contains(bound.Parameter, fit.OnBound);
        Assert.Equal(bound.Limit, fit.Value(bound.Parameter), 1e-3);
    }

    [Fact]
    public async Task A_catch_that_collapses_has_no_variation()
    {
        var files = Manifest("years: {projected: 20}", "");
        files["study.yaml"] += "  heavy: {procedure: fixed, catch: 40000}\n  light: {procedure: fixed, catch: 1000}\n";
        var study = new TunaStudy(files);
        var (heavy, light) = (await study.SummaryAsync("T", "heavy"), await study.SummaryAsync("T", "light"));

        Assert.Equal((0, double.NaN), (heavy.Of("catch_variation").Replicates, heavy.Of("catch_variation").Median.Value));
        Assert.All(heavy.Statistics.Where(each => each.Name.Contains("catch_change", StringComparison.Ordinal) && each.Replicates > 0),
            each => Assert.InRange(each.Mean, -99, 1));
        Assert.Equal(1, light.Of("catch_variation").Replicates);
    }

    [Fact]
    public async Task A_stock_that_has_gone_is_no_measure_of_rebuilding()
    {
        var files = Manifest("years: {projected: 20}, future: {reference_year: 2028, target_year: 2030}", "");
        files["study.yaml"] += "  heavy: {procedure: fixed, catch: 40000}\n";
        var projected = await new TunaStudy(files).ProjectAsync("T", "heavy");

        Assert.InRange(projected.Value("depletion", "2028"), 0, 1e-4);
        Assert.Equal(double.NaN, projected.Value("rebuilding"));
    }

    private static TunaStudy Study(string trial = "", string index = "", double factor = 1) =>
        new(Scaled(Manifest(trial, index), "cpue.csv", factor, firstColumn: 2));

    private static Dictionary<string, string> Manifest(string trial, string index)
    {
        var files = Files;
        files["study.yaml"] = files["study.yaml"]
            .Replace("trials:\n", $"trials:\n  T: {{indices: {{cpue: {{{index}}}}}, {trial}}}\n") + "  trend: {procedure: cpue_trend}\n";
        return files;
    }

    private static Dictionary<string, string> Scaled(Dictionary<string, string> files, string table, double factor, int firstColumn)
    {
        string Times(string cell, int column) =>
            column < firstColumn ? cell : Invariant($"{double.Parse(cell, CultureInfo.InvariantCulture) * factor:R}");
        var lines = files[table].Trim().Split('\n');
        files[table] = string.Join('\n', lines.Skip(1).Select(line => string.Join(',', line.Split(',').Select(Times))).Prepend(lines[0]));
        return files;
    }
}
