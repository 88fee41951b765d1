using IstPlatform.Models.Tuna;
using IstPlatform.Numerics;
using static System.FormattableString;

namespace IstPlatform.Studies.Tests.Tuna;

/// <summary>
/// Makes every table of studies/tuna. All of the numbers here are invented, to give a stock of about the real one's scale.
/// </summary>
internal static class SyntheticTuna
{
    private const string Label = "# Synthetic data, made by scripts/make-tuna-data. They are not observations of the real stock.";
    private const double B0 = 900_000;

    private static readonly string[] CpueSeries = ["b-ratio", "geostat", "spline", "st-window"];

    /// <summary>
    /// Selectivity is a normal curve over age, whose peak wanders from block to block. Catches are tonnes, joined by lines.
    /// </summary>
    private static readonly Design[] Fisheries =
    [
        new("surface", 3, 1.3, 0.15, 1964, [(1951, 300), (1960, 4000), (1970, 8000), (1982, 17000), (1990, 4500), (2001, 5200)]),
        new("JA1", 16, 4, 0, 1952, [(1952, 500), (1957, 16000), (1962, 10000), (1975, 300)]),
        new("Indonesia", 17, 4, 0, 1994, [(1986, 100), (1996, 1800), (2001, 1600)]),
        new("LL1", 9, 4, 0.4, 1952,
            [(1952, 200), (1957, 7000), (1961, 58000), (1965, 34000), (1970, 38000), (1980, 27000), (1990, 9000), (2001, 8200)]),
        new("LL2", 4, 3.5, 0, 1981, [(1971, 100), (1989, 1200), (2001, 1000)]),
        new("LL3", 11, 3.5, 0, 1961, [(1961, 6000), (1968, 4000), (1985, 100)]),
    ];

    /// <summary>The text of each table, by file name.</summary>
    public static Dictionary<string, string> Tables()
    {
        // The study is first read with stand-ins for its observations, which say only when each kind was taken.
        var tables = Inputs();
        var design = TunaStudy.Bundled(tables).Model("base");
        var truth = Truth(design);
        var data = new SimulatedData(design, truth, 1);
        var (model, centres) = (data.Model(), design.Stock.Bins!.Centres);
        IEnumerable<string> Counts(Func<Fishery, Sample[]> samples, Func<int, double> label) =>
            from fishery in model.Fisheries
            from sample in samples(fishery)
            from bin in sample.Shares.Index()
            where bin.Item > 0
            select Invariant($"{fishery.Name},{sample.Year},{label(bin.Index)},{bin.Item * sample.Size:F0}");
        tables["ages.csv"] = Table("fishery,year,age,count", Counts(fishery => fishery.Ages, age => age));
        tables["lengths.csv"] = Table("fishery,year,length_cm,count", Counts(fishery => fishery.Lengths, bin => centres[bin]));
        tables["cpue.csv"] = Cpue(series => data.Index(design.Indices[0], series).Values);
        tables["tags.csv"] = Tags((year, age) => model.Tags!.Years[year - model.Tags.FirstYear].Returned![age]);
        tables["truth.csv"] = Table("parameter,value",
            truth.Append(new("depletion", data.Plain.Depletion)).Select(each => Invariant($"\"{each.Key}\",{each.Value:0.######}")));
        return tables;
    }

    private static Dictionary<string, string> Inputs() => new()
    {
        ["catches.csv"] = Table("fishery,year,catch", Fisheries.SelectMany(each =>
            Span(each.Catches[0].Year, each.Catches[^1].Year).Select(year => Invariant($"{each.Name},{year},{each.CatchIn(year):F0}")))),
        ["mortality.csv"] = Table("vector,age,mortality",
            from vector in new (string Name, double Young, double Old)[] { ("low", 0.3, 0.08), ("middle", 0.4, 0.1), ("high", 0.5, 0.12) }
            from age in Span(0, 30)
            let youth = Math.Pow(Math.Max(0, 1 - (age / 10.0)), 2)
            select Invariant($"{vector.Name},{age},{vector.Old + ((vector.Young - vector.Old) * youth):F4}")),
        ["growth.csv"] = Table("first_year,season,age,mean_cm",
            from period in new[] { (1951, 0.15), (1966, 0.16), (1971, 0.17), (1976, 0.18), (1981, 0.19) }
            from season in Span(1, 2)
            from age in Span(0, 30)
            select Invariant($"{period.Item1},{season},{age},{185 * (1 - Math.Exp(-period.Item2 * (age + 0.5 + (season / 2.0)))):F1}")),
        ["reporting_rates.csv"] = Table("year,age,reporting_rate",
            from year in Span(1991, 2001)
            from age in Span(0, 10)
            select Invariant($"{year},{age},{ReportingRate(year, age):F2}")),
        ["ages.csv"] = StandIns("age", "surface", "Indonesia"),
        ["lengths.csv"] = StandIns("length_cm", "JA1", "LL1", "LL2", "LL3"),
        ["cpue.csv"] = Cpue(_ => [.. Span(1969, 2001).Select(_ => 1.0)]),
        ["tags.csv"] = Tags((_, _) => 0),
    };

    private static Dictionary<string, double> Truth(FitInputs model)
    {
        const double sigma = 0.6, rho = 0.4;
        var truth = new Dictionary<string, double>
        {
            ["ln_b0"] = Math.Log(B0),
            ["steepness"] = 0.6,
            ["sigma_r"] = sigma,
            ["rho"] = rho,
            ["ln_q[cpue]"] = -12.5,
            ["sigma[cpue]"] = 0.25,
        };
        var (random, tau) = (new RandomStream(1, "synthetic recruitment", 1, ""), 0.0);
        foreach (var year in Span(1931, 2000))
        {
            truth[$"tau[{year}]"] = tau = (rho * tau) + (sigma * (year == 1931 ? 1 : Math.Sqrt(1 - (rho * rho))) * random.Normal(year));
        }

        foreach (var (each, form) in Fisheries.Select(each => (each, model.Fisheries[model.IndexOf(each.Name)].Selectivity)))
        {
            double Log(int age, double peak) =>
                (Math.Pow(form.PinnedAge - peak, 2) - Math.Pow(age - peak, 2)) / (2 * each.Width * each.Width);
            var (ages, peak) = (Span(form.FirstAge, form.LastAge).ToList(), each.Peak);
            ages.FindAll(age => age != form.PinnedAge).ForEach(age => truth[$"ln_selectivity[{each.Name},{age}]"] = Log(age, peak));
            foreach (var year in form.Changes)
            {
                var next = peak + (each.Wander * new RandomStream(1, "synthetic selectivity", 1, each.Name).Normal(year));
                ages.ForEach(age => truth[$"gamma[{each.Name},{year},{age}]"] = Log(age, next) - Log(age, peak));
                peak = next;
            }
        }

        return truth.ToDictionary(each => each.Key, each => Math.Round(each.Value, 6) + 0.0);
    }

    private static IEnumerable<int> Span(int first, int last) => Enumerable.Range(first, last - first + 1);

    private static string Table(string header, IEnumerable<string> rows) => string.Join('\n', [Label, header, .. rows, ""]);

    private static double ReportingRate(int year, int age) => (age <= 4 ? 0.8 : 0.5) - (0.01 * (year - 1991));

    private static string StandIns(string column, params string[] fisheries) => Table($"fishery,year,{column},count",
        Fisheries.Where(each => fisheries.Contains(each.Name))
            .SelectMany(each => Span(each.SampledFrom, each.Catches[^1].Year).Select(year => $"{each.Name},{year},1,1")));

    private static string Cpue(Func<string, double[]> values) => Table("series,year,value",
        CpueSeries.SelectMany(series => values(series).Select((value, i) => Invariant($"{series},{1969 + i},{value:F4}"))));

    /// <summary>Fish of ages 1 to 3 are tagged from 1991 to 1997, and one in fifty is returned in the same year.</summary>
    private static string Tags(Func<int, int, double> returned) => Table("year,age,released,recaptured_same_year,recaptured_later",
        from year in Span(1991, 2001)
        from age in Span(1, 10)
        let released = year <= 1997 && age <= 3 ? 4500 - (1000 * age) : 0
        select Invariant($"{year},{age},{released},{released / 50},{returned(year, age):F0}"));

    private sealed record Design(
        string Name, double Peak, double Width, double Wander, int SampledFrom, (int Year, double Tonnes)[] Catches)
    {
        public double CatchIn(int year)
        {
            var (from, to) = Catches.Zip(Catches[1..]).First(pair => pair.Second.Year >= year);
            return from.Tonnes + ((to.Tonnes - from.Tonnes) * (year - from.Year) / (to.Year - from.Year));
        }
    }
}
