using System.Globalization;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Studies.Tests.Whales;

/// <summary>
/// The past of a Bryde's trial, written straight from the report's equations B.1 to G.5 and App.4.1 to App.4.3, over all 51 ages and with
/// nothing from the model under test.
/// </summary>
internal sealed class PlainBrydes
{
    private const int Oldest = 50;
    private const int Mature = 7;
    private static readonly double Survival = Math.Exp(-0.08);
    private static readonly string[] Places = ["1W", "1E", "2"];
    private static readonly string[] Sexes = ["female", "male"];
    private static readonly int[] Ages = [.. Enumerable.Range(0, Oldest + 1)];

    private readonly Func<int, int, double[]> weights;
    private readonly int[] stocks;
    private readonly double[][][] numbers;
    private readonly double[][][][] tagged;
    private readonly double[] pristineMature;

    /// <param name="weights">The mixing matrix's row for a stock and an age.</param>
    /// <param name="boundary">The true one, in degrees east.</param>
    public PlainBrydes(Fit fit, string[] stockNames, Func<int, int, double[]> weights, double msyr, int boundary)
    {
        (this.weights, stocks) = (weights, [.. Enumerable.Range(0, stockNames.Length)]);
        var perBirth = PerBirth(0);
        numbers = [.. stockNames.Select(name => Sexes.Select(_ =>
            perBirth.Select(each => each * fit.Parameters.Value($"K_{name}") / (2 * perBirth[1..].Sum())).ToArray()).ToArray())];
        tagged = [.. Places.Select(_ => stocks.Select(_ => Sexes.Select(_ => new double[Oldest + 1]).ToArray()).ToArray())];
        pristineMature = [.. stocks.Select(MatureFemales)];

        var (resilience, compensation) = DensityDependence(msyr);
        var catches = (boundary == 165 ? Rows("catches.csv")
            : Rows("catches_alt_boundary.csv").Where(row => row["boundary_deg_e"] == $"{boundary}"))
            .Where(row => row["series"] == "best")
                .ToDictionary(row => (row["year"], row["sub_area"], row["sex"]), row => Number(row["catch"]));
        var japan = Rows("catches_japan.csv").Where(row => row["series"] == "best").ToLookup(row => (row["year"], row["sub_area"]));
        var releases = Rows("tag_releases.csv").Where(row => row["boundary_deg_e"] == $"{boundary}")
            .ToLookup(row => (row["year"], row["sub_area"]));
        var aged = Rows("aged_samples.csv").ToLookup(row => (row["year"], row["sub_area"]));
        var (survivals, samples) = (new double[2], new double[2]);
        for (var year = 1906; year < 2006; year++)
        {
            var name = $"{year}";
            double[][] caught = [.. Places.Select(place => Sexes.Select(sex => catches[(name, place, sex)]).ToArray())];
            double[][] rates = [.. caught.Select((bySex, k) => bySex.Select((number, g) => number / Selected(numbers, k, g)).ToArray())];
            HighestRate = Math.Max(HighestRate, rates.Max(each => each.Max()));
            if (year == 1995)
            {
                Abundance = [.. Places.Select((_, k) =>
                    stocks.Sum(j => Ages[1..].Sum(a => Share(j, k, a) * (numbers[j][0][a] + numbers[j][1][a]))))];
            }

            foreach (var (region, places) in new int[][] { [0], [1, 2] }.Index())
            {
                var count = places.Sum(k => aged[(name, Places[k])].Sum(row => Number(row["n_aged"])));
                if (count > 0 && places.Any(k => caught[k].Sum() > 0))
                {
                    (survivals[region], samples[region]) =
                        (survivals[region] + (count * CatchCurveSurvival(places, rates)), samples[region] + count);
                }
            }

            double[] reporting = [.. Places.Select((place, k) => year >= 1988 ? 1
                : Math.Min(1, Number(japan[(name, place)].Single()["catch_japan"]) / Math.Max(caught[k].Sum(), 1e-9)))];
            foreach (var from in Enumerable.Range(0, Places.Length))
            {
                PassTags(from, releases[(name, Places[from])].Sum(row => Number(row["released"])), caught[from], rates, reporting);
            }

            foreach (var j in stocks)
            {
                numbers[j] = [.. numbers[j].Select((bySex, g) => Older(a => bySex[a] * (1 - Harvest(j, g, a, rates))))];
                numbers[j][0][0] = numbers[j][1][0] =
                    MatureFemales(j) / perBirth[Mature..].Sum() * (1 + (resilience * (1 - Math.Pow(Depletion(j), compensation))));
            }
        }

        SurvivalRatio = survivals[0] / samples[0] / (survivals[1] / samples[1]);
    }

    /// <summary>By true sub-area, in 1995.</summary>
    public double[] Abundance { get; } = [];

    /// <summary>By the sub-areas of release and of recovery, if all were reported.</summary>
    public double[][] Recovered { get; } = [new double[3], new double[3], new double[3]];

    public double SurvivalRatio { get; }

    public double HighestRate { get; }

    public double Depletion(int stock) => MatureFemales(stock) / pristineMature[stock];

    /// <summary>Searches for the z at which the yield curve peaks at MSYR, with A set so that the stock is then at 0.6.</summary>
    private static (double A, double Z) DensityDependence(double msyr)
    {
        double ExtraBirths(double rate) => (PerBirth(0)[Mature..].Sum() / PerBirth(rate)[Mature..].Sum()) - 1;
        var (low, high) = (0.1, 10.0);
        while (true)
        {
            var z = (low + high) / 2;
            var a = ExtraBirths(msyr) / (1 - Math.Pow(0.6, z));
            double Yield(double rate) => rate * Math.Pow(1 - (ExtraBirths(rate) / a), 1 / z);
            if (high - low < 1e-9)
            {
                return (a, z);
            }

            (low, high) = Yield(msyr + 1e-6) > Yield(msyr - 1e-6) ? (z, high) : (low, z);
        }
    }

    private static double[] PerBirth(double rate)
    {
        var alive = new double[Oldest + 1];
        foreach (var a in Ages)
        {
            alive[a] = a == 0 ? 1 : alive[a - 1] * Survival * (a > Mature ? 1 - rate : 1);
        }

        alive[Oldest] /= 1 - (Survival * (1 - rate));
        return alive;
    }

    private static double[] Older(Func<int, double> left) =>
        [.. Ages.Select(a => a == 0 ? 0 : Survival * (left(a - 1) + (a == Oldest ? left(a) : 0)))];

    private static double Selectivity(int place, int age) => age >= (place == 0 ? 5 : 9) ? 1 : 0;

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<Dictionary<string, string>> Rows(string file)
    {
        var lines = File.ReadAllLines(Path.Combine(Repository.Study("brydes"), file)).Select(line => line.Split(',')).ToList();
        return lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary());
    }

    private double MatureFemales(int stock) => numbers[stock][0][Mature..].Sum();

    private double Share(int stock, int place, int age) => weights(stock, age)[place] / weights(stock, age).Sum();

    private double Selected(double[][][] animals, int place, int sex) =>
        stocks.Sum(j => Ages.Sum(a => Share(j, place, a) * Selectivity(place, a) * animals[j][sex][a]));

    private double Harvest(int stock, int sex, int age, double[][] rates) =>
        rates.Select((bySex, k) => bySex[sex] * Share(stock, k, age) * Selectivity(k, age)).Sum();

    private double CatchCurveSurvival(int[] places, double[][] rates)
    {
        double Caught(int a) =>
            places.Sum(k => stocks.Sum(j => Share(j, k, a) * ((rates[k][0] * numbers[j][0][a]) + (rates[k][1] * numbers[j][1][a]))));
        return 1 / (1 + (Ages[15..].Sum(Caught) / Ages[15..].Sum(a => (a - 15) * Caught(a))));
    }

    private void PassTags(int from, double released, double[] caught, double[][] rates, double[] reporting)
    {
        for (var g = 0; g < 2; g++)
        {
            for (var to = 0; to < Places.Length; to++)
            {
                Recovered[from][to] += reporting[to] * rates[to][g] * Selected(tagged[from], to, g);
            }

            var present = stocks.Sum(j => Ages.Sum(a => Share(j, from, a) * numbers[j][g][a]));
            var ofSex = released * (caught.Sum() > 0 ? caught[g] / caught.Sum() : 0.5);
            foreach (var j in stocks)
            {
                double[] fresh = [.. Ages.Select(a => ofSex * Share(j, from, a) * numbers[j][g][a] / present)];
                double[] lost = [.. Ages.Select(a => fresh[a] * Selectivity(from, a) * rates[from][g] / 2)];
                Recovered[from][from] += reporting[from] * lost.Sum();
                tagged[from][j][g] = Older(a => (tagged[from][j][g][a] * (1 - Harvest(j, g, a, rates))) + fresh[a] - lost[a]);
            }
        }
    }
}
