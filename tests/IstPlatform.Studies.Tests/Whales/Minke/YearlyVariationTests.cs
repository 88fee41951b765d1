using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Projecting;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Studies.Tests.Whales.Minke;

/// <summary>What the yearly power on mixing does to the number of whales in each sub-area, and how its χ are solved.</summary>
public class YearlyVariationTests
{
    /// <summary>The annex's Table 2.</summary>
    private static readonly Dictionary<string, double> Targets =
        "WG CIP CG CIC CM EN EW ESW ESE EB".Split(' ')
            .Zip([0.5951, 0.7380, 1.0087, 0.5018, 0.5462, 0.5349, 0.1510, 0.4064, 0.1085, 0.1623]).ToDictionary();

    [Fact]
    public async Task The_solved_chi_is_that_of_a_plain_integral_and_the_projection_takes_it()
    {
        var run = await ProjectAsync(Small("1E,\n2,0.3"));
        var chi = run["mixing_chi", "2"];

        // The stock's shares are 0.8 and 0.2, and only the second has a power.
        double[] shares = [.. Enumerable.Range(0, 1000).Select(i => Math.Pow(0.2, 1 - chi + (2 * chi * (i + 0.5) / 1000)))
            .Select(raised => raised / (0.8 + raised))];
        var given = await ProjectAsync(SmallStudy.Clean.Edit("matrix: A", "matrix: A, variability: chi.csv")
            .With("chi.csv", FormattableString.Invariant($"sub_area,chi\n2,{chi:R}\n")));
        Assert.Equal(0.3, Cv(shares), 0.01);
        Assert.Equal(0, run["mixing_chi", "1E"]);
        Assert.Equal(given.Series("survey estimate", "2"), run.Series("survey estimate", "2"));
        Assert.DoesNotContain(run.Projected.Notices, each => each.What.Contains('χ'));
    }

    /// <summary>The two sub-areas share one stock, so the larger cannot be steady while the smaller swings.</summary>
    [Fact]
    public async Task Targets_that_no_chi_meets_get_a_notice() =>
        Assert.Contains((await ProjectAsync(Small("1E,0.001\n2,0.9"))).Projected.Notices, each => each.What.Contains('χ'));

    [Fact]
    public void A_matrix_that_holds_for_one_year_takes_the_powers_of_each_pass_through_that_year()
    {
        var population = Changed().Conditioning().Population;
        var (draws, t) = (MixingDraws.Of(population, 1, 1, population.PastYears + 2), population.PastYears);
        var history = new History<Real>(new Layout(population, []), _ => 1000, draws);
        double ShareIn2(double power)
        {
            draws.Powers[t] = draws.Powers[t + 1] = [1, power];
            history.Stocks.Spread.BeginYear(t + 1);
            history.Stocks.Spread.BeginYear(t);
            return history.Matrices.Varied.Row(0)[1].Value;
        }

        Assert.Equal(0.2, ShareIn2(1), 1e-12);
        Assert.Equal(0.04 / 0.84, ShareIn2(2), 1e-12);

        static Trial Changed()
        {
            var next = SmallStudy.Clean.Read().Trials[0].Conditioning().Population.ManagementYear + 1;
            return SmallStudy.Clean.With("mixing.csv", SmallStudy.Mixing + "B,1,1E,1\nB,1,2,1\n")
                .Edit("matrix: A", FormattableString.Invariant($"matrix: A, changes: {{from: {next}, matrix: B}}")).Read().Trials[0];
        }
    }

    [Fact]
    public void The_solution_depends_on_neither_the_seed_nor_the_number_of_replicates()
    {
        static Digest KeyOf(SmallStudy study) => ((WhaleProjection)study.Read().Trials[0].Runs[0].Summary.Run).Future.Variability!.Key;

        Assert.Equal(KeyOf(Small("2,0.3")), KeyOf(Small("2,0.3").Edit("replicates: 2", "replicates: 7\nseed: 5")));
    }

    [Theory]
    [InlineData("2,", "", "no row has a cv")]
    [InlineData("2,30", "", "cv.csv:2")]
    [InlineData("3,0.3", "", "cv.csv:2")]
    [InlineData("2,0.3", ", trial: T2", "T2")]
    public void Bad_targets_are_one_fault(string rows, string keys, string cause) =>
        Assert.Contains(cause, Assert.Single(Small(rows, keys).Faults()), StringComparison.Ordinal);

    [Fact(Explicit = true)]
    public async Task The_North_Atlantic_sub_areas_vary_as_the_annex_intends_only_with_the_solved_chi()
    {
        var (trial, work) = (Bundled.Files("na-minke", 100).Read().Named("M01-4"), new Recomputation(Environment.ProcessorCount));
        var (model, selected) = (trial.Conditioning(), await work.ComputeAsync(trial.Replicates, Bundled.Stop));
        var step = ((WhaleProjection)trial.Runs[0].Summary.Run).Future.Variability!;
        var chi = (await work.ComputeAsync(step, Bundled.Stop)).Chi;
        Dictionary<string, Variation> Medians(Population population) => selected.Kept
            .SelectMany(replicate => Vary(population, work.Outputs.Get(model, replicate), model.Seed, replicate))
            .GroupBy(each => each.SubArea)
            .Select(own => new Variation(own.Key, Median(own.Select(each => each.Cv)), Median(own.Select(each => each.MeanRatio))))
            .ToDictionary(each => each.SubArea);

        var (printed, solved) = (Medians(model.Population), Medians(step.AppliedTo(model.Population, work.Outputs)));

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"χ {string.Join(' ', chi)}\nSolved\n{string.Join('\n', solved.Values)}\nPrinted\n{string.Join('\n', printed.Values)}");
        Assert.All(Targets, target => Assert.Equal(target.Value, solved[target.Key].Cv, 0.05));
        Assert.True(printed["WG"].Cv > Targets["WG"] + 0.2);
    }

    private static SmallStudy Small(string rows, string keys = "") => SmallStudy.Clean
        .Edit("matrix: A", $"matrix: A, solve_variability: {{targets: cv.csv{keys}}}").With("cv.csv", $"sub_area,cv\n{rows}\n");

    private static Task<Simulated> ProjectAsync(SmallStudy study) => study.Read().Trials[0].SimulateAsync("V1");

    /// <summary>Spreads the animals that are alive when management begins as in each of years 50 to 100.</summary>
    private static IEnumerable<Variation> Vary(Population population, Fit fit, long seed, int replicate)
    {
        var (past, years) = (population.PastYears, population.PastYears + 101);
        var history = new History<Real>(new Layout(population, []), name => fit.Parameters.Value(name),
            MixingDraws.Of(population, seed, replicate, years));
        history.Run();
        return population.Areas.Select(area =>
        {
            double In(int t)
            {
                history.Stocks.Spread.BeginYear(t);
                return history.Stocks.Present(history.Layout.Survey(area)).Value;
            }

            var (conditioned, numbers) = (In(past - 1), Enumerable.Range(past + 50, 51).Select(In).ToList());
            return new Variation(area.Name, Cv(numbers), numbers.Average() / conditioned);
        });
    }

    private static double Cv(IReadOnlyList<double> values)
    {
        var mean = values.Average();
        return Math.Sqrt(values.Sum(each => (each - mean) * (each - mean)) / (values.Count - 1)) / mean;
    }

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return 0.5 * (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]);
    }

    /// <param name="MeanRatio">The mean number, over the number with no power.</param>
    private sealed record Variation(string SubArea, double Cv, double MeanRatio);
}
