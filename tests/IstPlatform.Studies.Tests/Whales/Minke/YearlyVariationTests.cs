using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Studies.Tests.Whales.Minke;

/// <summary>What the yearly power on mixing does to the number of whales in each North Atlantic sub-area.</summary>
public class YearlyVariationTests
{
    private const int Replicates = 100;

    /// <summary>The annex's Table 2, for the sub-areas that hold almost only the E stock, whose range it did not redraw.</summary>
    private static readonly Dictionary<string, double> EasternTargets =
        new() { ["EW"] = 0.1510, ["ESW"] = 0.4064, ["ESE"] = 0.1085, ["EB"] = 0.1623 };

    [Fact(Explicit = true)]
    public async Task The_eastern_sub_areas_vary_as_the_annex_intends_and_Greenlands_gain_whales_on_average()
    {
        var (trial, work) = (Bundled.Files("na-minke", Replicates).Read().Named("M01-4"), new Recomputation(Environment.ProcessorCount));
        var (model, selected) = (trial.Conditioning(), await work.ComputeAsync(trial.Replicates, Bundled.Stop));

        var medians = selected.Kept
            .SelectMany(replicate => Vary(model.Population, work.Outputs.Get(model, replicate), model.Seed, replicate))
            .GroupBy(each => each.SubArea)
            .Select(own => new Variation(own.Key, Median(own.Select(each => each.Cv)), Median(own.Select(each => each.MeanRatio))))
            .ToDictionary(each => each.SubArea);

        TestContext.Current.TestOutputHelper!.WriteLine(string.Join('\n', medians.Values));
        Assert.All(EasternTargets, target => Assert.Equal(target.Value, medians[target.Key].Cv, 0.03));
        Assert.InRange(medians["WG"].MeanRatio, 1.5, 2.2);
        Assert.InRange(medians["CG"].MeanRatio, 1.5, 2.2);
        Assert.InRange(medians["CIC"].MeanRatio, 0.4, 0.6);
    }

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
            var mean = numbers.Average();
            return new Variation(area.Name, Math.Sqrt(numbers.Average(each => (each - mean) * (each - mean))) / mean, mean / conditioned);
        });
    }

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return 0.5 * (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]);
    }

    /// <param name="MeanRatio">The mean number, over the number with no power.</param>
    private sealed record Variation(string SubArea, double Cv, double MeanRatio);
}
