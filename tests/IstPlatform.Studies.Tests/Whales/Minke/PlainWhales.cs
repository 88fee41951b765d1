using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Studies.Tests.Whales.Minke;

/// <summary>The specifications' equations as they are printed: a full matrix V for every stock, sex, age, month and sub-area.</summary>
internal sealed class PlainWhales
{
    private readonly Population population;
    private readonly ClassMixing mixing;
    private readonly Dictionary<string, double> parameters;
    private readonly Productivity productivity;
    private readonly int ages;
    private readonly double[] pristineDensity;
    private readonly double[] pristineThere = new double[2];
    private readonly Dictionary<string[], double[]> rows = [];

    // By stock, sex (female first) and age; v is then by month and sub-area.
    private double[,,] recruited;
    private double[,,] unrecruited;
    private double[,,] caught;
    private double[,,][][] v = null!;

    public PlainWhales(Population population, IEnumerable<NamedValue> values)
    {
        (this.population, mixing, ages) = (population, population.Mixing.ByClass!, population.Life.PlusGroup + 1);
        parameters = values.ToDictionary(each => each.Name, each => each.Value);
        productivity = Productivity.Solve(population.Life, population.Life.Msyr)!.Value;
        (recruited, unrecruited, caught) = (Empty(), Empty(), Empty());
        var perBirth = Enumerable.Range(0, ages)
            .Select(a => population.Life.Survival.Take(a).Aggregate(1.0, (all, s) => all * s)).ToArray();
        perBirth[^1] /= 1 - population.Life.Survival[^1];
        foreach (var (j, g, a) in Cells())
        {
            var (number, share) = (K(j) * perBirth[a] / (2 * perBirth.Skip(1).Sum()), population.Life.Recruitment?[a] ?? 1);
            (recruited[j, g, a], unrecruited[j, g, a]) = (share * number, (1 - share) * number);
        }

        pristineDensity = [.. population.Stocks.Select((_, j) => Density(j))];
        Spread(_ => 0, null, null);
        for (var g = 0; g < 2 && mixing.Attraction is { } attraction; g++)
        {
            pristineThere[g] = Count(attraction.SubArea, [0], (_, sex, a) => sex == g && a > 0 ? 1 : 0);
        }
    }

    public double MatureFemales(int j) => Enumerable.Range(0, ages).Sum(a => population.Life.Maturity[a] * N(j, 0, a));

    public double OnePlus(int j) => Enumerable.Range(1, ages - 1).Sum(a => N(j, 0, a) + N(j, 1, a));

    /// <summary>Σ weight · V · N in a sub-area, averaged over months.</summary>
    public double Count(int k, int[] months, Func<int, int, int, double> weight, bool recruitedOnly = false) => months.Average(q =>
        Cells().Sum(c => weight(c.J, c.G, c.A) * v[c.J, c.G, c.A][q][k] * (recruitedOnly ? recruited[c.J, c.G, c.A] : N(c.J, c.G, c.A))));

    public void BeginYear(Func<int, int> matrix, double[]? powers = null)
    {
        Spread(matrix, null, null);
        double Pull(int g) => Math.Pow(parameters[g == 0 ? "attraction_female" : "attraction_male"],
            1 - (Count(mixing.Attraction!.SubArea, [0], (_, sex, a) => sex == g && a > 0 ? 1 : 0) / pristineThere[g]));
        Spread(matrix, powers, mixing.Attraction is null ? null : [Pull(0), Pull(1)]);
    }

    /// <summary>Returns the catch by stock.</summary>
    public double[] Catch(int k, int q, double[] selectivity, double females, double males)
    {
        var byStock = new double[population.Stocks.Length];
        foreach (var (sex, number) in new[] { (0, females), (1, males) }.Where(each => each.Item2 > 0))
        {
            var rate = number / Count(k, [q], (_, g, a) => g == sex ? selectivity[a] : 0, recruitedOnly: true);
            foreach (var (j, g, a) in Cells().Where(c => c.G == sex))
            {
                var taken = rate * v[j, g, a][q][k] * selectivity[a] * recruited[j, g, a];
                caught[j, g, a] += taken;
                byStock[j] += taken;
            }
        }

        return byStock;
    }

    /// <param name="observe">Given each past year, when its animals have been spread.</param>
    public void RunPast(Func<int, int, int> matrix, Action<int> observe)
    {
        for (var t = 0; t < population.PastYears; t++)
        {
            BeginYear(j => matrix(j, t));
            observe(population.FirstYear + t);
            Array.ForEach(population.Hunts,
                hunt => Catch(hunt.SubArea!.Value, hunt.Month ?? 0, hunt.Selectivity, hunt.Females[t], hunt.Males[t]));
            EndYear();
        }
    }

    public void EndYear()
    {
        var (r, u, life) = (Empty(), Empty(), population.Life);
        foreach (var (j, g, a) in Cells())
        {
            var next = Math.Min(a + 1, ages - 1);
            var chance = life.Recruitment is not { } ogive || ogive[a] >= 1 ? 1 : (ogive[next] - ogive[a]) / (1 - ogive[a]);
            for (var to = 0; to < population.Stocks.Length; to++)
            {
                var kept = Moving(j, to) * life.Survival[a];
                r[to, g, next] += kept * (recruited[j, g, a] - caught[j, g, a] + (chance * unrecruited[j, g, a]));
                u[to, g, next] += kept * (1 - chance) * unrecruited[j, g, a];
            }
        }

        (recruited, unrecruited, caught) = (r, u, Empty());
        for (var j = 0; j < population.Stocks.Length; j++)
        {
            var response = 1 + (productivity.Resilience * (1 - Math.Pow(Density(j) / pristineDensity[j], productivity.Compensation)));
            var born = life.Recruitment is null ? recruited : unrecruited;
            born[j, 0, 0] = born[j, 1, 0] = productivity.Fecundity * MatureFemales(j) * response;
        }
    }

    private double Moving(int from, int to)
    {
        if (population.Dispersal is not var (first, second, rate, _) || (from != first && from != second))
        {
            return from == to ? 1 : 0;
        }

        var leaving = rate * (K(first) + K(second)) / (2 * K(from));
        return to == from ? 1 - leaving : to == first + second - from ? leaving : 0;
    }

    private void Spread(Func<int, int> matrix, double[]? powers, double[]? pull)
    {
        v = new double[population.Stocks.Length, 2, ages][][];
        foreach (var (j, g, a) in Cells())
        {
            var own = mixing.Stocks[j].Matrices[matrix(j)];
            var adult = Math.Clamp((a - mixing.JuvenileUpTo) / (double)(mixing.AdultFrom - mixing.JuvenileUpTo), 0, 1);
            v[j, g, a] = a > mixing.AdultFrom ? v[j, g, a - 1] : [.. own.Juveniles.Zip(g == 0 ? own.AdultFemales : own.AdultMales,
                (young, old) => Row(young).Zip(Row(old), (x, y) => ((1 - adult) * x) + (adult * y)).ToArray())];

            double[] Row(string[] entries)
            {
                var row = rows.GetValueOrDefault(entries) ?? (rows[entries] = Scaled(entries.Select(Evaluate)));
                row = powers is null ? row : Scaled(row.Select((share, k) => share > 0 ? Math.Pow(share, powers[k]) : 0));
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

    private double Evaluate(string entry) => Expression.Parse(entry).Evaluate<Real>(name => parameters[name]).Value;

    private double Density(int j) => population.Life.DensityComponent == Component.Mature ? MatureFemales(j) : OnePlus(j);

    private double K(int j) => parameters["K_" + population.Stocks[j]];

    private double N(int j, int g, int a) => recruited[j, g, a] + unrecruited[j, g, a];

    private double[,,] Empty() => new double[population.Stocks.Length, 2, ages];

    private IEnumerable<(int J, int G, int A)> Cells() =>
        Enumerable.Range(0, population.Stocks.Length * 2 * ages).Select(cell => (cell / (2 * ages), cell / ages % 2, cell % ages));
}
