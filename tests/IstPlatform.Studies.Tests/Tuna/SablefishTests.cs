using System.Globalization;

namespace IstPlatform.Studies.Tests.Tuna;

public sealed class SablefishTests(ITestOutputHelper output)
{
    /// <param name="levelAgrees">False where a domed selectivity hides old fish, which the published assessment does not allow.</param>
    [Theory]
    [InlineData("base", true)]
    [InlineData("tags", true)]
    [InlineData("flat-from-8", true)]
    [InlineData("domed", false)]
    public async Task Spawning_biomass_follows_the_published_series(string trial, bool levelAgrees)
    {
        var path = PublishedFit();
        var fit = await Study().FitAsync(trial);
        Assert.Null(fit.Failure);

        double[] published =
            [.. File.ReadLines(path).Skip(1).Select(line => double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture))];
        var fitted = fit.Trajectories.Series("spawning_biomass")[^published.Length..];
        var (correlation, level) = (Correlation(fitted, published), fitted.Average() / published.Average());
        var recent = Correlation(fitted[19..], published[19..]);
        output.WriteLine($"{trial}: correlation {correlation:F3} (from 1979 {recent:F3}), level {level:F3}, "
            + $"B0 {fit.Value("b0"):F0}, steepness {fit.Value("steepness"):F2}, {fit.Parameters.Length} parameters");
        output.WriteLine(string.Join(", ", Enumerable.Range(0, 9).Select(i => $"{1960 + (8 * i)}: {fitted[8 * i] / published[8 * i]:F2}")));
        var survey = fit.Trajectories.Series("selectivity", "survey_longline_us before 2016");
        output.WriteLine($"objective {fit.Objective:F1}; the US survey selects the oldest at {survey[^1] / survey.Max():F2} of its peak");
        Assert.InRange(correlation, 0.9, 1);
        Assert.Equal(levelAgrees, level is >= 0.7 and <= 1.3);
    }

    [Fact(Explicit = true)]
    public async Task The_posterior_passes_its_diagnostics()
    {
        var fit = await Study().FitAsync("posterior");
        output.WriteLine(string.Join(", ", fit.Derived.Select(each => $"{each.Name} {each.Value:G4}")));
        Assert.Equal(0, fit.Value("posterior_fails_diagnostics"));
    }

    private static string PublishedFit()
    {
        var path = Repository.ReferenceData("sablefish/published_fit.csv");
        Assert.SkipWhen(path is null, "The reference data sablefish/published_fit.csv are absent.");
        return path;
    }

    private static TunaStudy Study() => new(new(TunaStudy.FilesIn(Path.GetDirectoryName(PublishedFit())!))
    {
        ["study.yaml"] = File.ReadAllText(Path.Combine(Repository.Root, "tests/IstPlatform.Studies.Tests/Tuna/Sablefish/study.yaml")),
    });

    private static double Correlation(double[] x, double[] y)
    {
        static double Covariance(double[] a, double[] b) => a.Zip(b, (p, q) => p * q).Average() - (a.Average() * b.Average());
        return Covariance(x, y) / Math.Sqrt(Covariance(x, x) * Covariance(y, y));
    }
}
