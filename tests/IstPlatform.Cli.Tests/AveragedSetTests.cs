using System.Globalization;
using System.Text.RegularExpressions;

namespace IstPlatform.Cli.Tests;

public sealed class AveragedSetTests(SharedServer shared)
{
    private const string Study = """
        name: averaged
        model: whale
        replicates: 5
        settings:
          years: {first: 2000, management: 2002, projected: 5}
          sub_areas: [A]
          biology: {plus_group: 8, survival: 0.95, maturity: 7, r_max: 0.04}
          catches: catches.csv
          abundance: abundance.csv
          conditioning:
            parameters: {K_1: {prior: uniform, min: 1000, max: 9000}}
            likelihood: {abundance: {}}
            sampling: {effective_size: 100}
          plots: false
        trials:
          narrow: {}
          wide: {conditioning: {parameters: {K_1: {max: 25000}}}}
        variants: {V0: {procedure: none}}
        reference_sets:
          both: {trials: {narrow: 1, wide: 2}, by_likelihood: true}
        """;

    [Fact]
    public async Task A_report_gives_the_stated_weights_and_the_shares_that_the_marginal_likelihoods_make_of_them()
    {
        using var here = await shared.VisitAsync();
        Directory.CreateDirectory(here["s"]);
        File.WriteAllText(here["s/study.yaml"], Study);
        File.WriteAllText(here["s/catches.csv"], "year,catch\n2000,10\n2001,10\n");
        File.WriteAllText(here["s/abundance.csv"], "year,sub_area,estimate,sampling_cv\n2001,A,4000,0.15\n");

        (await here.IstAsync("run", "s")).With(0);
        (await here.IstAsync("report", "averaged")).With(0);

        // Both priors cover the likelihood, and the wide one is a third as dense. So the shares are as 1 to 2/3.
        var page = string.Concat(Directory.GetFiles(here["report"], "*.html", SearchOption.AllDirectories).Select(File.ReadAllText));
        var share = Regex.Match(page, @"(?s)share of the average.*?narrow.*?>(0\.\d{3})<").Groups[1].Value;
        Assert.Contains("with the weights narrow 1, wide 2, each times", page, StringComparison.Ordinal);
        Assert.Equal(0.6, double.Parse(share, CultureInfo.InvariantCulture), 0.05);
    }
}
