using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Studies.Tests.Whales;

/// <summary>The equations as they are printed: a full matrix V for every stock, sex, age, month and sub-area.</summary>
internal sealed class PlainWhales
{
    private readonly Population population;
    private readonly MixingScheme mixing;
    private readonly Dictionary<string, double> parameters;
    private readonly Productivity productivity;
    private readonly double[] pristineOnePlus;
    private readonly double[] pristineDensity;
    private readonly double[] pristineThere = new double[2];
    private readonly Dictionary<(string[], int), double[]> rows = [];

    // By stock, sex (female first) and age; v is then by month and sub-area.
    private double[,,] unrecruited;
    private double[,,][][] v = null!;

    public PlainWhales(Population population, IEnumerable<NamedValue> values)
    {
        (this.population, mixing, Ages, Year) = (population, population.Mixing, population.Life.PlusGroup + 1, int.MinValue);
        parameters = values.ToDictionary(each => each.Name, each => each.Value);
        productivity = Productivity.Solve(population.Life, population.Life.Msyr)!.Value;
        (Recruited, unrecruited, Harvest) = (Empty(), Empty(), Empty());
        var perBirth = Enumerable.Range(0, Ages)
            .Select(a => population.Life.Survival.Take(a).Aggregate(1.0, (all, s) => all * s)).ToArray();
        perBirth[^1] /= 1 - population.Life.Survival[^1];
        var counted = population.SizeCounts == StockSize.OnePlus
            ? 2 * perBirth.Skip(1).Sum()
            : perBirth.Select((number, a) => number * population.Life.Maturity[a]).Sum();
        foreach (var (j, g, a) in Cells())
        {
            var (number, share) = (parameters["K_" + population.Stocks[j]] * perBirth[a] / counted, population.Life.Recruitment?[a] ?? 1);
            (Recruited[j, g, a], unrecruited[j, g, a]) = (share * number, (1 - share) * number);
        }

        pristineOnePlus = [.. population.Stocks.Select((_, j) => OnePlus(j))];
        pristineDensity = [.. population.Stocks.Select((_, j) => Density(j))];
        Spread(j => mixing.Stocks[j].Draw?.Chances ?? [1], null, null);
        for (var g = 0; g < 2 && mixing.Attraction is { } attraction; g++)
        {
            pristineThere[g] = Count(attraction.SubArea, null, (_, sex, a) => sex == g && a > 0 ? 1 : 0);
        }
    }

    public int Ages { get; }

    public int Year { get; private set; }

    public double[,,] Recruited { get; private set; }

    /// <summary>The share of each cell's recruited animals that this year's catches have taken so far.</summary>
    public double[,,] Harvest { get; private set; }

    /// <summary>This past year's catches: each hunt with its F for one sex.</summary>
    public List<(Hunt Hunt, int Sex, double Rate)> Rates { get; } = [];

    public double MatureFemales(int j) => Enumerable.Range(0, Ages).Sum(a => population.Life.Maturity[a] * N(j, 0, a));

    public double OnePlus(int j) => Enumerable.Range(1, Ages - 1).Sum(a => N(j, 0, a) + N(j, 1, a));

    /// <summary>V, averaged over some months, or over all.</summary>
    public double Share(int j, int g, int a, int k, int[]? months) =>
        months is null || v[j, g, a].Length == 1 ? v[j, g, a].Average(row => row[k]) : months.Average(q => v[j, g, a][q][k]);

    /// <summary>Σ weight · V · N in a sub-area.</summary>
    public double Count(int k, int[]? months, Func<int, int, int, double> weight, bool recruitedOnly = false) => Cells().Sum(c =>
        weight(c.J, c.G, c.A) * Share(c.J, c.G, c.A, k, months) * (recruitedOnly ? Recruited[c.J, c.G, c.A] : N(c.J, c.G, c.A)));

    public double Selected(Selectivity selectivity, int g, int a)
    {
        var period = selectivity.Periods.Last(each => !(each.From > Year));
        var (byAge, shape) = g == 0 ? period.Females : period.Males;
        double Logistic(int age) => age >= shape.FullFrom ? 1 : 1 / (1 + Math.Exp(-(age - Value(shape.A50)) / Value(shape.Delta)));
        return byAge[a] * (shape is null ? 1
            : shape.Dome is not var (peak, decline) ? Logistic(a)
            : a <= peak ? Logistic(a) / Logistic(peak) : Math.Pow(1 - Value(decline), a - peak));
    }

    /// <summary>The share of a cell's recruited animals that this past year's hunts take in one sub-area.</summary>
    public double CaughtIn(int k, int j, int g, int a) => Rates.Where(each => each.Hunt.SubArea == k && each.Sex == g)
        .Sum(each => each.Rate * Selected(each.Hunt.Selectivity, g, a) * Share(j, g, a, k, each.Hunt.Month is { } q ? [q] : null));

    /// <param name="weights">Of each stock's matrices.</param>
    public void BeginYear(int year, Func<int, double[]> weights, double[]? powers = null)
    {
        Year = year;
        Spread(weights, null, null);
        double Pull(int g) => Math.Pow(parameters[g == 0 ? "attraction_female" : "attraction_male"],
            1 - (Count(mixing.Attraction!.SubArea, null, (_, sex, a) => sex == g && a > 0 ? 1 : 0) / pristineThere[g]));
        Spread(weights, powers, mixing.Attraction is null ? null : [Pull(0), Pull(1)]);
    }

    /// <summary>Returns the catch by stock.</summary>
    public double[] Catch(int k, int? month, Selectivity selectivity, double females, double males, Hunt? hunt = null)
    {
        var (byStock, months) = (new double[population.Stocks.Length], month is { } q ? new[] { q } : null);
        foreach (var (sex, number) in new[] { (0, females), (1, males) }.Where(each => each.Item2 > 0))
        {
            var rate = number / Count(k, months, (_, g, a) => g == sex ? Selected(selectivity, g, a) : 0, recruitedOnly: true);
            Rates.AddRange(hunt is null ? [] : [(hunt, sex, rate)]);
            foreach (var (j, g, a) in Cells().Where(c => c.G == sex))
            {
                var taken = rate * Share(j, g, a, k, months) * Selected(selectivity, g, a);
                Harvest[j, g, a] += taken;
                byStock[j] += taken * Recruited[j, g, a];
            }
        }

        return byStock;
    }

    /// <param name="weights">By stock and year from the first.</param>
    /// <param name="observe">Given each past year, when its catches have been shared out but not removed.</param>
    public void RunPast(double[][][] weights, Action<int> observe)
    {
        for (var t = 0; t < population.PastYears; t++)
        {
            BeginYear(population.FirstYear + t, j => weights[j][t]);
            Array.ForEach(population.Hunts,
                hunt => Catch(hunt.SubArea, hunt.Month, hunt.Selectivity, hunt.Females[t], hunt.Males[t], hunt));
            observe(Year);
            EndYear();
        }
    }

    public void EndYear()
    {
        var life = population.Life;
        double Chance(int a) =>
            life.Recruitment is not { } ogive || ogive[a] >= 1 ? 1 : (ogive[Math.Min(a + 1, Ages - 1)] - ogive[a]) / (1 - ogive[a]);
        (Recruited, unrecruited) = (
            AYearOlder((j, g, a) =>
                life.Survival[a] * ((Recruited[j, g, a] * (1 - Harvest[j, g, a])) + (Chance(a) * unrecruited[j, g, a]))),
            AYearOlder((j, g, a) => life.Survival[a] * (1 - Chance(a)) * unrecruited[j, g, a]));
        Harvest = Empty();
        Rates.Clear();
        for (var j = 0; j < population.Stocks.Length; j++)
        {
            var response = 1 + (productivity.Resilience * (1 - Math.Pow(Density(j) / pristineDensity[j], productivity.Compensation)));
            var born = life.Recruitment is null ? Recruited : unrecruited;
            born[j, 0, 0] = born[j, 1, 0] = Math.Max(0, productivity.Fecundity * MatureFemales(j) * response);
        }
    }

    /// <summary>Ages the survivors of each cell, and lets them disperse.</summary>
    public double[,,] AYearOlder(Func<int, int, int, double> survivors)
    {
        var next = Empty();
        foreach (var (j, g, a) in Cells())
        {
            for (var to = 0; to < population.Stocks.Length; to++)
            {
                var moving = to == j ? 1 - population.Stocks.Select((_, other) => Leaving(j, other)).Sum() : Leaving(j, to);
                next[to, g, Math.Min(a + 1, Ages - 1)] += moving * survivors(j, g, a);
            }
        }

        return next;
    }

    public double Value(Coefficient coefficient) => coefficient.Parameter is null ? coefficient.Given : parameters[coefficient.Parameter];

    public double[,,] Empty() => new double[population.Stocks.Length, 2, Ages];

    public IEnumerable<(int J, int G, int A)> Cells() =>
        Enumerable.Range(0, population.Stocks.Length * 2 * Ages).Select(cell => (cell / (2 * Ages), cell / Ages % 2, cell % Ages));

    private double Leaving(int from, int to)
    {
        var (own, other) = (pristineOnePlus[from], pristineOnePlus[to]);
        return population.Dispersal.Where(pair => (pair.First, pair.Second) == (Math.Min(from, to), Math.Max(from, to))).Sum(pair =>
            Value(pair.Rate) * (pair.Mean == DispersalMean.Weighted ? (own + other) / (2 * own) : 2 * other / (own + other)));
    }

    private void Spread(Func<int, double[]> weights, double[]? powers, double[]? pull)
    {
        v = new double[population.Stocks.Length, 2, Ages][][];
        foreach (var (j, g, a) in Cells())
        {
            var adult = mixing.Ages is var (young, old) ? Math.Clamp((a - young) / (double)(old - young), 0, 1) : 1;
            v[j, g, a] = [.. mixing.Stocks[j].Matrices[0].Juveniles.Select((_, q) =>
                Row(each => each.Juveniles[q]).Zip(Row(each => g == 0 ? each.AdultFemales[q] : each.AdultMales[q]),
                    (x, y) => ((1 - adult) * x) + (adult * y)).ToArray())];

            double[] Row(Func<ClassMatrix, string[]> entriesOf)
            {
                var row = new double[population.SubAreas.Length];
                foreach (var (matrix, weight) in mixing.Stocks[j].Matrices.Zip(weights(j)).Where(each => each.Second > 0))
                {
                    var entries = entriesOf(matrix);
                    var own = rows.GetValueOrDefault((entries, a))
                        ?? (rows[(entries, a)] = Scaled(entries.Select(entry => Evaluate(entry, a))));
                    own = powers is null ? own : Scaled(own.Select((share, k) => share > 0 ? Math.Pow(share, powers[k]) : 0));
                    row = [.. row.Zip(own, (sum, share) => sum + (weight * share))];
                }

                return pull is null ? row : Scaled(row.Select((share, k) => k == mixing.Attraction!.SubArea ? share * pull[g] : share));
            }
        }
    }

    private static double[] Scaled(IEnumerable<double> entries)
    {
        var all = entries.ToArray();
        var sum = all.Sum();
        return Array.ConvertAll(all, entry => entry / sum);
    }

    private double Evaluate(string entry, int age) =>
        Expression.Parse(entry).Evaluate<Real>(name => name == "age" ? age : parameters[name]).Value;

    private double Density(int j) => population.Life.DensityComponent == Component.Mature ? MatureFemales(j) : OnePlus(j);

    private double N(int j, int g, int a) => Recruited[j, g, a] + unrecruited[j, g, a];
}
