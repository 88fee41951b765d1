using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Projecting;
using static IstPlatform.Models.Whales.WhaleQuantities;
using static IstPlatform.Studies.Tests.Whales.Minke.Minke;

namespace IstPlatform.Studies.Tests.Whales.Minke;

/// <summary>The model sums ages by class to be fast. These set it beside the equations written out in full.</summary>
public class PlainEquationTests
{
    private static readonly int[] Summer = [4, 5];

    [Fact]
    public async Task The_Atlantic_fit_and_strikes_follow_the_annex_with_density_dependent_mixing()
    {
        var trial = Atlantic("commercial: {live: true, limits: ~}", use: "A1, density-dependent").T();
        var (fit, population) = (await trial.FitAsync(), trial.Conditioning().Population);
        var (plain, wg, cg) = (new PlainWhales(population, fit.Parameters),
            Array.IndexOf(population.SubAreas, "WG"), Array.IndexOf(population.SubAreas, "CG"));
        var hunts = population.Hunts.ToDictionary(hunt => hunt.Name!);
        double Females(string hunt, double omega) =>
            plain.Count(hunts[hunt].SubArea, [0], (_, g, a) => g == 0 ? plain.Selected(hunts[hunt].Selectivity, g, a) : 0)
            / plain.Count(hunts[hunt].SubArea, [0], (_, g, a) => (g == 0 ? 1 : omega) * plain.Selected(hunts[hunt].Selectivity, g, a));
        double Fitted(string part, string scope, int? year = null) =>
            fit.Residuals.Single(each => (each.Part, each.Scope, each.Year) == (part, scope, year)).Fitted;
        double Caught(string hunt, int year) => hunts[hunt].Females[year - 1914] + hunts[hunt].Males[year - 1914];
        double InWg() => plain.Count(wg, [0], (_, _, a) => a > 0 ? 1 : 0);
        Close(Females("WG-com", 1), Fitted("survey_sex_ratios", "WG"));

        var (w2, everyStock, highestRate) = (0.0, 0.0, 0.0);
        var femaleShare = new Dictionary<string, double> { ["WG-ab"] = 0, ["CG"] = 0 };
        plain.RunPast(MixingDraws.Of(population, 1, 1, population.PastYears).Weights, year =>
        {
            foreach (var each in fit.Residuals.Where(each => each.Part == "abundance" && each.Year == year))
            {
                Close(plain.Count(Array.IndexOf(population.SubAreas, each.Scope), [0], (_, _, a) => a > 0 ? 1 : 0), each.Fitted);
            }

            highestRate = Math.Max(highestRate, Caught("WG-ab", year) / InWg());
            w2 += year < 2000 ? 0 : plain.Count(cg, [0], (j, _, _) => population.Stocks[j] == "W-2" ? 1 : 0);
            everyStock += year < 2000 ? 0 : plain.Count(cg, [0], (_, _, _) => 1);
            foreach (var hunt in femaleShare.Keys.Where(_ => year is >= 2008 and <= 2013).ToList())
            {
                var weight = Caught(hunt, year) / Enumerable.Range(2008, 6).Sum(each => Caught(hunt, each));
                femaleShare[hunt] += weight * Females(hunt, fit.Parameters.Value("omega_" + hunt));
            }

            if (year >= 1994)
            {
                Close(Females("WG-ab", fit.Parameters.Value("omega_WG-ab")), Fitted("sex_ratio_series", "WG-ab", year));
            }
        });
        Close(w2 / everyStock, Fitted("mixing_proportions", "W-2 in CG"));
        Close(femaleShare["WG-ab"], Fitted("fishery_sex_ratios", "WG-ab"));

        var (run, powers) = (await trial.SimulateAsync("need-C"), MixingDraws.Of(population, 1, 1, 202).Powers);
        var met = new List<double>();
        for (var t = 0; t < 100; t++)
        {
            plain.BeginYear(population.ManagementYear + t, _ => [1], powers[102 + t]);
            var need = 164 + (186.0 * t / 99);
            var strikes = Math.Min(need, 2 * highestRate * InWg());
            met.Add(strikes / need);
            plain.Catch(wg, 0, hunts["WG-ab"].Selectivity, femaleShare["WG-ab"] * strikes, (1 - femaleShare["WG-ab"]) * strikes);
            plain.Catch(cg, 0, hunts["CG"].Selectivity, femaleShare["CG"] * 20, (1 - femaleShare["CG"]) * 20);
            plain.EndYear();
        }

        Assert.Contains(met, share => share < 1);
        Close(met.Average(), run["n9_100", "WG-ab"]);
        Assert.All(population.Stocks.Index(),
            stock => Close(plain.OnePlus(stock.Index) / fit.Parameters.Value("K_" + stock.Item), run["d1_1plus_100", stock.Item]));
    }

    [Fact]
    public async Task The_Pacific_fit_and_catches_follow_the_specification_with_months_recruitment_and_dispersal()
    {
        var trial = Pacific("C, J1", "years: {projected: 15}").T();
        var (fit, run, population) = (await trial.FitAsync(), await trial.SimulateAsync("V5"), trial.Conditioning().Population);
        var (plain, drawn) = (new PlainWhales(population, fit.Parameters), MixingDraws.Of(population, 1, 1, 85).Weights);
        var future = ((WhaleProjection)trial.Under("V5").Summary.Run).Future;
        int At(string name) => Array.IndexOf(population.SubAreas, name);
        double OnePlus(int k, int[] months) => plain.Count(k, months, (_, _, a) => a > 0 ? 1 : 0);
        var (season, j11, reference, sea1992) = (new[] { 0, 1, 2, 3, 4, 5 }, 0.0, new double[future.Incidental!.Length], 0.0);
        var sampled = new Dictionary<int, double> { [1986] = 10, [1996] = 30, [1999] = 50 };
        plain.RunPast(drawn, year =>
        {
            Assert.All(fit.Residuals.Where(each => each.Part == "abundance" && each.Year == year),
                each => Close(OnePlus(At(each.Scope), Summer), each.Fitted));
            j11 += !sampled.TryGetValue(year, out var size) ? 0 : size / 90
                * plain.Count(At("11"), [3, 4, 5], (j, _, _) => j == 0 ? 1 : 0,
                    true) / plain.Count(At("11"), [3, 4, 5], (_, _, _) => 1, true);
            sea1992 += year == 1992 ? OnePlus(At("6"), Summer) + OnePlus(At("10"), Summer) : 0;
            foreach (var (i, each) in future.Incidental.Index().Where(each => each.Item.ReferenceYears.Contains(year)))
            {
                reference[i] += OnePlus(each.Whaling.Area, season) / each.ReferenceYears.Length;
            }
        });
        Assert.Equal([0, 1], drawn[0].Select(weights => weights[0]).Distinct().Order());
        Close(j11, fit.Residuals.Single(each => each.Scope == "11 summer").Fitted);
        Close(sea1992, run[PastNumber, "6 and 10, August-September 1992"]);

        var (incidental, jIn11) = (0.0, 0.0);
        double[] Take(Whaling whaling, double number) => whaling.Split
            .Select(each => plain.Catch(whaling.Area, each.Month!.Value, whaling.Selectivity, each.Female * number, each.Male * number))
            .Aggregate((sum, each) => [.. sum.Zip(each, (x, y) => x + y)]);
        for (var t = 0; t < 15; t++)
        {
            plain.BeginYear(population.ManagementYear + t, j => drawn[j][70 + t]);
            foreach (var (i, each) in future.Incidental.Index())
            {
                incidental += Take(each.Whaling,
                    t < each.Stated.Length ? each.Stated[t] : each.Reference * OnePlus(each.Whaling.Area, season) / reference[i]).Sum();
            }

            foreach (var whaling in future.Whaling!)
            {
                var byStock = Take(whaling, run.Series("catch limit", population.SubAreas[whaling.Area])[t]);
                jIn11 += whaling.Area == At("11") ? byStock[0] : 0;
            }

            plain.EndYear();
        }

        Assert.All(population.Stocks.Index(), stock => Close(plain.MatureFemales(stock.Index), run[FinalSize, stock.Item]));
        Close(incidental, run[TotalRemovals, Measure.Total] - run[TotalCatch, Measure.Total]);
        Assert.True(jIn11 > 0);
        Close(jIn11, run[TotalCatchByOrigin, "J in 11"]);
    }
}
