using CsCheck;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Numerics.Differentiation;
using static IstPlatform.Models.Whales.WhaleQuantities;
using static IstPlatform.Studies.Tests.Whales.Minke.Minke;

namespace IstPlatform.Studies.Tests.Whales.Minke;

public class ClassMixingTests
{
    private const string Entries = "A,X,1E,1\nA,X,2,0.25\nA,Y,1E,0.1\nA,Y,2,1\n";

    [Fact]
    public async Task With_mixing_equal_in_all_months_the_monthly_model_equals_the_annual_one()
    {
        var annual = SmallStudy.Clean.With("mixing.csv", "matrix,stock,sub_area,entry\n" + Entries)
            .Edit("maturity: 5,", "maturity: 5, recruitment: {a50: 3, delta: 1},").Edit("projected: 10", "projected: 40")
            .Edit("  catches:", "  dispersal: {between: [X, Y], rate: 0.01}\n  catches:");
        var inMonths = SmallStudy.Catches.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(','))
            .SelectMany(_ => new[] { (Month: 1, Share: 0.5), (Month: 6, Share: 0.125), (Month: 11, Share: 0.375) },
                (cells, part) => $"{cells[0]},{part.Month},all,{cells[1]},{cells[2]},{double.Parse(cells[3], null) * part.Share}\n");
        var monthly = annual.With("mixing.csv",
            "group,month,matrix,stock,sub_area,entry\n" + Entries.Replace("A,", "all,all,A,", StringComparison.Ordinal))
            .With("catches.csv", "year,month,fleet,sub_area,sex,catch\n" + string.Concat(inMonths))
            .With("split.csv", "sub_area,month,sex,share\n1E,4,female,1\n1E,7,male,3\n1E,9,female,2\n2,5,female,1\n2,5,male,1\n")
            .Edit("matrix: A}", "matrix: A, ages: {juvenile_up_to: 4, adult_from: 9}}\n  future: {split: split.csv}")
            .Edit("  catches:", "  season: {first_month: 4, last_month: 9, survey_months: [8, 9]}\n  catches:");

        var expected = await annual.Read().Trials[0].Under("V1").SummaryAsync();
        var actual = await monthly.Read().Trials[0].Under("V1").SummaryAsync();

        Assert.True(expected.Of(MeanCatch, Measure.Total).Mean > 10);
        Assert.Equal(expected.Statistics.Length, actual.Statistics.Length);
        Assert.All(expected.Statistics, each => Close(each.Mean, actual.Of(each.Name, each.Scope).Mean, 1e-6));
    }

    [Fact]
    public void Dispersal_conserves_animals_balances_at_the_pristine_sizes_and_has_the_given_mean()
    {
        var cases = Gen.Select(Gen.Double[2000, 20_000], Gen.Double[2000, 20_000],
            Gen.Double[0, 0.05], Gen.Bool, Gen.Double[0, 500].Array[8]);
        foreach (var (first, second, rate, plain, numbers) in Seeded.Draw(cases, 200))
        {
            Dispersal[] pair = [new(0, 1, new Coefficient(rate), plain ? DispersalMean.Plain : DispersalMean.Weighted)];
            var exchange = new StockDispersal<Real>(pair, [first, second], _ => 0, ages: 2, new Workspace());
            var (there, back) = (exchange.Pairs[0].FromFirst.Value, exchange.Pairs[0].FromSecond.Value);
            var cells = new Cells<Real>(numbers.Length);
            Array.ConvertAll(numbers, each => new Real(each)).CopyTo(cells.All);

            exchange.Move(cells, from: 0);

            Close(there * first, back * second);
            Close(rate, plain ? (there + back) / 2 : ((there * first) + (back * second)) / (first + second));
            Assert.All(Enumerable.Range(0, 4), i => Close(numbers[i] + numbers[i + 4], cells[i].Value + cells[i + 4].Value));
            Close(((1 - there) * numbers[0]) + (back * numbers[4]), cells[0].Value);
        }
    }

    [Fact]
    public void With_no_catch_stocks_that_disperse_stay_pristine()
    {
        var model = Pacific("C, J1", "dispersal: {rate: 0.05}").T().Conditioning();
        var none = new double[model.Population.PastYears];
        var unhunted =
            model with { Population = model.Population with { Hunts = [model.Population.Hunts[0] with { Females = none, Males = none }] } };

        var fit = unhunted.At(model.Parameters.Select((each, i) => new NamedValue(each.Name, each.Start * (i + 1))));

        Assert.All(model.Population.Stocks, stock => Close(1, fit.Derived.Value("depletion_" + stock), 1e-12));
    }

    [Fact]
    public void Matrices_are_drawn_by_their_chances_but_for_the_known_years_and_apart_for_each_stock()
    {
        var population = Pacific("A, J1").T().Conditioning().Population;
        var draws = Enumerable.Range(1, 200).Select(replicate => MixingDraws.Of(population, 1, replicate, 170).Weights)
            .Select(byStock => Array.ConvertAll(byStock, years => Array.ConvertAll(years, weights => Array.IndexOf(weights, 1.0))))
                .ToList();
        double Share(Func<int[][], int, bool> holds) => draws.Average(each => Enumerable.Range(75, 95).Count(t => holds(each, t)) / 95.0);

        Assert.Equal(["J", "O", "W"], population.Stocks);
        Assert.Equal(0.5, Share((each, t) => each[0][t] == 0), 0.015);
        Assert.Equal(0.6, Share((each, t) => each[2][t] == 0), 0.015);
        Assert.Equal(0.3, Share((each, t) => each[0][t] == 0 && each[2][t] == 0), 0.015);
        Assert.All(draws,
            each => Assert.Equal([1, 0, 1, 0, 0], new[] { 1994, 1995, 1997, 2000, 2001 }.Select(year => each[2][year - 1930])));
    }

    [Fact]
    public void Powers_vary_only_in_managed_years_and_over_their_own_range()
    {
        var population = Atlantic().T().Conditioning().Population;
        var powers = MixingDraws.Of(population, 1, 1, 2102).Powers;
        double[] In(string name) => [.. powers.Skip(102).Select(year => year![Array.IndexOf(population.SubAreas, name)])];

        Assert.All(powers.Take(102), Assert.Null);
        Assert.Equal(0, In("CIC").Min(), 0.02);
        Assert.Equal(4.6, In("CIC").Max(), 0.02);
        Assert.Equal(0.7, In("EB").Min(), 0.01);
        Assert.Equal(1.3, In("EB").Max(), 0.01);
    }

    [Fact]
    public void Density_by_longitude_passes_through_its_reference_points()
    {
        var gradient = new DensityGradient(147, 162, P1: 0.35, P2: 0.01, P153: 0.15);

        Assert.Equal((1, 1), (gradient.Western(140, 40), gradient.Eastern(170)));
        Close(0.35, gradient.Western(155, 47));
        Close(0.01, gradient.Western(155, 30));
        Close(0.15, gradient.Eastern(153));
    }

    [Fact]
    public void Raw_shares_sum_to_their_groups_fraction_and_a_shift_moves_it()
    {
        // August, adult males: the north's fraction in synthetic_group_fractions.csv, and the same with 0.1 more.
        double North(string use)
        {
            var population = Pacific(use).T().Conditioning().Population;
            string[] north = ["9N", "11", "12SW", "12NE"];
            return population.Mixing.Stocks.Skip(1).Sum(stock => north.Sum(name =>
                Expression.Parse(stock.Matrices[0].AdultMales[4][Array.IndexOf(population.SubAreas, name)]).Evaluate<Real>(_ => 1).Value));
        }

        var row = File.ReadLines(Path.Combine(Repository.Study("np-minke"), "synthetic_group_fractions.csv"))
            .Single(line => line.StartsWith("north,8,adult_male", StringComparison.Ordinal));
        var fraction = double.Parse(row.Split(',')[^1], null);

        Close(fraction, North("D, J1"));
        Close(fraction + 0.1, North("D, J1, more-north"));
    }

    [Fact]
    public async Task Catches_in_several_months_never_take_the_same_animal_twice()
    {
        var trial = Pacific("B, J1", "years: {projected: 1}").Edit("procedure: none", "procedure: fixed\n    catch: {12NE: 1000000}").T();

        var run = await trial.SimulateAsync("V0");

        Assert.InRange(run[TotalCatch, "12NE"], 5000, (await trial.FitAsync()).Parameters.Value("K_O"));
        Close(run[TotalCatch, "12NE"], run.Projected.Measures.Where(each => each.Statistic == TotalCatchByOrigin).Sum(each => each.Value));
        Assert.Contains(run.Projected.Notices, notice => notice.Scope == "12NE");
        Assert.True(run[FinalSize, "O"] >= 0);
    }
}
