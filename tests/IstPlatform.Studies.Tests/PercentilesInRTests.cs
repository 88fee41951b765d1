using System.Diagnostics;
using System.Globalization;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Studies.Tests;

public sealed class PercentilesInRTests
{
    [Fact]
    public async Task The_manuals_function_gives_our_percentiles()
    {
        var path = Environment.GetEnvironmentVariable("PATH")!.Split(':');
        Assert.SkipUnless(path.Any(folder => File.Exists(Path.Combine(folder, "Rscript"))), "R is not installed.");
        var stop = TestContext.Current.CancellationToken;
        var function = (await File.ReadAllTextAsync(Path.Combine(Repository.Root, "docs", "statistics.md"), stop))
            .Split("```r\n")[1].Split("```")[0];
        int[] counts = [1, 2, 19, 20, 39, 40, 41, 99, 100, 119];
        double[][] samples = [.. counts.Select(n => Enumerable.Range(1, n).Select(i => (double)(i * 37 % 127)).ToArray())];

        using var r = Process.Start(new ProcessStartInfo("Rscript", "-") { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        await r.StandardInput.WriteLineAsync(
            function + string.Concat(samples.Select(x => $"cat(ist_percentiles(c(NA, {string.Join(", ", x)})), '')\n")));
        r.StandardInput.Close();
        var printed = (await r.StandardOutput.ReadToEndAsync(stop)).Split(' ', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(
            samples.Select(x => x.Order().ToArray())
                .SelectMany(x => new[] { Percentiles.P05(x), Percentiles.Median(x), Percentiles.P95(x) }),
            printed.Select(number => double.Parse(number, CultureInfo.InvariantCulture)));
    }
}
