using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Numerics;

namespace IstPlatform.Studies.Tests.Whales.Combined;

/// <summary>Each part of the likelihood as it is printed, on the actual data and before its weight.</summary>
internal sealed class PlainLikelihood(Population population, PlainWhales whales, IEnumerable<NamedValue> values)
{
    /// <summary>It must be called while the stocks are pristine. The first action is for each past year.</summary>
    public (Action<int> EachYear, Func<double> Value) Of(LikelihoodPart part) => part switch
    {
        AbundancePart abundance => Of(abundance),
        CatchAtAgePart ages => Of(ages),
        IndexPart index => Of(index),
        ReleaseTagPart tags => Of(tags),
        TagPart tags => Of(tags),
        SurvivalRatioPart ratio => Of(ratio),
        StockSharePart share => Of(share),
        DepletionFloorPart floor => Of(floor),

        // No catch of these studies comes near the number of animals.
        CatchNotTakenPart => (_ => { }, () => 0),
        _ => throw new ArgumentOutOfRangeException(nameof(part)),
    };

    public double Surveyed(Area area) =>
        area.Shares.Select((share, k) => share * whales.Count(k, population.Mixing.SurveyMonths, (_, _, a) => a > 0 ? 1 : 0)).Sum();

    private static double Square(double x) => x * x;

    private (Action<int>, Func<double>) Of(AbundancePart part)
    {
        var sum = 0.0;
        return (year => sum += part.Estimates.Where(each => each.Year == year).Sum(each => Lognormal(
            Math.Log(each.Estimate / Surveyed(population.Areas.Single(area => area.Name == each.Area))), each.Cv, each.AdditionalCv)),
                () => sum);
    }

    private double Variance(double cv, Coefficient? additional) => Square(cv) + (additional is null ? 0 : Square(whales.Value(additional)));

    private double Lognormal(double miss, double cv, Coefficient? additional) => (0.5 * Square(miss) / Variance(cv, additional))
        + (additional?.Parameter is null ? 0 : 0.5 * Math.Log(Variance(cv, additional) / Square(cv)));

    private double Caught(int k, int g, int a) =>
        population.Stocks.Select((_, j) => whales.CaughtIn(k, j, g, a) * whales.Recruited[j, g, a]).Sum();

    private (Action<int>, Func<double>) Of(CatchAtAgePart part)
    {
        var cells = new List<(double O, double E)>();
        return (EachYear, () => cells.Sum(each => each.O * Square(each.E)) / part.Cells is var variance
            ? cells.Sum(each => (Math.Log(variance / each.O) / 2) + (each.O * Square(each.E) / (2 * variance)))
            : 0);

        void EachYear(int year)
        {
            foreach (var sample in part.Samples.Where(each => each.Year == year))
            {
                double[] caught = [.. Enumerable.Range(0, whales.Ages).Select(a => Caught(sample.SubArea, (int)sample.Sex, a))];
                cells.AddRange(sample.Shares.Select((o, a) => (o, Math.Log(o * caught.Sum() / caught[a]))).Where(each => each.o > 0));
            }
        }
    }

    private (Action<int>, Func<double>) Of(IndexPart part)
    {
        var (series, logs) = (part.Series.Single(), new List<double>());
        return (year => logs.AddRange(series.Values.Where((_, i) => series.Years[i] == year).Select(value => Math.Log(value / whales.Count(
            Array.IndexOf(series.Counted.Place, 1), null, (_, g, a) => whales.Selected(series.Counted.Selectivity, g, a),
                recruitedOnly: true)))), Value);

        double Value()
        {
            double[] weights = [.. logs.Select((_, i) => series.Cvs is null ? 1 : 1 / Variance(series.Cvs[i], part.AdditionalCv))];
            var logQ = logs.Zip(weights, (log, weight) => log * weight).Sum() / weights.Sum();
            return series.Cvs is null
                ? logs.Count * (Math.Log(logs.Average(log => Square(log - logQ))) + 1) / 2
                : logs.Select((log, i) => Lognormal(log - logQ, series.Cvs[i], part.AdditionalCv)).Sum();
        }
    }

    private (Action<int>, Func<double>) Of(ReleaseTagPart part)
    {
        var (groups, sum, lambda) = (part.Releases.ToDictionary(release => release, _ => whales.Empty()), 0.0, part.Lambda);
        return (year => Array.ForEach(part.Releases, release => Pass(release, year)), () => sum);

        void Pass(TagRelease release, int year)
        {
            for (var k = 0; k < population.SubAreas.Length; k++)
            {
                var y = release.Returns.Where(each => (each.Year, each.SubArea) == (year, k)).Sum(each => each.Count);
                var size = Math.Max(1e-10, lambda * Rate(part.Tagging, k) * Recovered(groups[release], k));
                sum -= PortableMath.LogGamma(y + size) - PortableMath.LogGamma(y + 1) - PortableMath.LogGamma(size)
                    + (size * Math.Log(lambda / (1 + lambda))) - (y * Math.Log(1 + lambda));
            }

            var number = year == release.Year ? release.Released - (release.SameSeason / Rate(part.Tagging, release.SubArea)) : 0;
            var fresh = Tagged(part.Tagging, release.SubArea, year, number);
            groups[release] = Aged(groups[release], part.Tagging, (j, g, a, survival) => Math.Sqrt(survival) * fresh[j, g, a]);
        }
    }

    private (Action<int>, Func<double>) Of(TagPart part)
    {
        var (groups, sum, r) = (population.SubAreas.Select(_ => whales.Empty()).ToArray(), 0.0, part.Dispersion);
        return (year => Enumerable.Range(0, groups.Length).ToList().ForEach(from => Pass(from, year)), () => sum);

        void Pass(int from, int year)
        {
            var fresh = Tagged(part.Tagging, from, year, part.Releases[from][year - population.FirstYear]);
            double AtOnce(int g, int a) => whales.Rates.Where(each => each.Hunt.SubArea == from && each.Sex == g)
                .Sum(each => each.Rate * whales.Selected(each.Hunt.Selectivity, g, a) / 2);
            for (var k = 0; k < groups.Length && part.Releases[from].Take(year - population.FirstYear + 1).Sum() > 0; k++)
            {
                var y = part.Recoveries.Count(each => each == new TagRecovery(year, from, k));
                var mean = 1e-9 + (Rate(part.Tagging, k)
                    * (Recovered(groups[from], k) + (k == from ? whales.Cells().Sum(c => AtOnce(c.G, c.A) * fresh[c.J, c.G, c.A]) : 0)));
                sum += (y > 0 ? y * Math.Log(y / mean) : 0) + ((y + r) * Math.Log((r + mean) / (r + y)));
            }

            groups[from] = Aged(groups[from], part.Tagging, (j, g, a, survival) => survival * (1 - AtOnce(g, a)) * fresh[j, g, a]);
        }
    }

    private double Rate(Tagging tagging, int k) => tagging.UnderReportedIn.Contains(k) ? values.Value("reporting_rate") : 1;

    private double Recovered(double[,,] tags, int k) => whales.Cells().Sum(c => whales.CaughtIn(k, c.J, c.G, c.A) * tags[c.J, c.G, c.A]);

    private double[,,] Tagged(Tagging tagging, int k, int year, double number)
    {
        var (fresh, hunts, t) = (whales.Empty(), population.Hunts.Where(hunt => hunt.SubArea == k), year - population.FirstYear);
        var female = hunts.Sum(hunt => hunt.Females[t]) / hunts.Sum(hunt => hunt.Females[t] + hunt.Males[t]);
        double[] present = number == 0 ? [1, 1]
            : [.. Enumerable.Range(0, 2)
                .Select(sex => whales.Count(k, null, (_, g, a) => g == sex ? whales.Selected(tagging.Selectivity, g, a) : 0, true))];
        foreach (var (j, g, a) in whales.Cells())
        {
            fresh[j, g, a] = number * (g == 0 ? female : 1 - female)
                * whales.Selected(tagging.Selectivity, g, a) * whales.Share(j, g, a, k, null) * whales.Recruited[j, g, a] / present[g];
        }

        return fresh;
    }

    private double[,,] Aged(double[,,] tags, Tagging tagging, Func<int, int, int, double, double> freshSurvivors) =>
        whales.AYearOlder((j, g, a) =>
        population.Life.Survival[a] * tagging.Retention is var survival
            ? (survival * (1 - whales.Harvest[j, g, a]) * tags[j, g, a]) + freshSurvivors(j, g, a, survival)
            : 0);

    private (Action<int>, Func<double>) Of(SurvivalRatioPart part)
    {
        var (above, below) = (0.0, 0.0);
        return (year => (above, below) = (above + Weighted(part.Numerator, year), below + Weighted(part.Denominator, year)),
            () => Square((part.Numerator.Mean / part.Denominator.Mean) - (above / below)));

        double Weighted(SurvivalEstimate estimate, int year)
        {
            var k = Array.IndexOf(population.SubAreas, estimate.SubAreas.Single());
            double[] caught = [.. Enumerable.Range(0, whales.Ages).Skip(part.MinimumAge).Select(a => Caught(k, 0, a) + Caught(k, 1, a))];
            var mean = caught.Select((number, beyond) => number * beyond).Sum() / caught.Sum();
            return estimate.Aged[year - population.FirstYear] / estimate.Aged.Sum() * mean / (1 + mean);
        }
    }

    private (Action<int>, Func<double>) Of(StockSharePart part)
    {
        var k = Array.IndexOf(population.SubAreas, part.SubArea);
        var share = whales.Count(k, null, (j, _, a) => a > 0 && population.Stocks[j] == part.Stock ? 1 : 0)
            / whales.Count(k, null, (_, _, a) => a > 0 ? 1 : 0);
        return (_ => { }, () => Square((part.Target - share) / part.Sd) / 2);
    }

    private (Action<int>, Func<double>) Of(DepletionFloorPart part)
    {
        double[] pristine = [.. population.Stocks.Select((_, j) => whales.MatureFemales(j))];
        return (_ => { },
            () => pristine.Select((size, j) => Square(Math.Max(0, part.Floor - (whales.MatureFemales(j) / size)) / part.Sd) / 2).Sum());
    }
}
