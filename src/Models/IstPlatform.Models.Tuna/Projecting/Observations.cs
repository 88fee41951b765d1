using IstPlatform.Modelling.Results;
using IstPlatform.Models.Tuna.Dynamics;
using IstPlatform.Numerics;
using IstPlatform.Procedures;

namespace IstPlatform.Models.Tuna.Projecting;

/// <summary>What managers know in one replicate: the real data, then simulated data as each year passes.</summary>
/// <remarks>The observation error is that of section 6.1.1 of the 2002 CCSBT workshop report.</remarks>
internal sealed class Observations : IKnownData
{
    /// <summary>In the order in which a procedure is sent them. An executable knows a series only by its place.</summary>
    private static readonly Counted[] Measures = [Counted.Numbers, Counted.Weight];

    private readonly ProjectionStart start;
    private readonly int lag;
    private readonly IReadOnlyList<DataKind> kinds;
    private readonly double[][] catches;
    private readonly List<Series> series = [];
    private readonly List<CatchSamples> samples = [];

    public Observations(ProjectionStart start, Management management, long seed, int replicate)
    {
        (this.start, lag, kinds) = (start, management.DataLag, management.Procedure?.Reads ?? []);
        var (model, years) = (start.Model, start.Model.Stock.Years + start.Future.Years);
        catches = Array.ConvertAll(start.History.Catches, past => (double[])[.. past, .. new double[start.Future.Years]]);
        foreach (var (i, index) in model.Indices.Index())
        {
            foreach (var measure in Measures.Where(measure => Wanted(index, measure, management.Procedure)))
            {
                var noise =
                    new RandomStream(seed, measure == Counted.Numbers ? "index of numbers" : "index of weight", replicate, index.Name);
                series.Add(new Series(i, measure, noise, Past(i, measure, years)));
            }
        }

        foreach (var kind in kinds.Where(kind => kind is DataKind.Ages or DataKind.Lengths or DataKind.SlicedAges))
        {
            samples.AddRange(model.Fisheries.Index().Where(each => (kind == DataKind.Ages ? each.Item.Ages : each.Item.Lengths).Length > 0)
                .Select(each => new CatchSamples(start, each.Index, kind, seed, replicate)));
        }
    }

    public string[] FutureFisheries => Array.ConvertAll(start.Fleets, fleet => fleet.Name);

    private int FirstYear => start.Model.Stock.FirstYear;

    /// <summary>What a procedure is told that an index is called.</summary>
    public static string NameOf(string index, Counted measure) => index + (measure == Counted.Numbers ? "_numbers" : "_weight");

    /// <summary>Adds a season's data. I = q Σ s N exp(σ ε), with σ as fitted; an index in weight has its own ε.</summary>
    /// <param name="numbers">Just before the season's fishing.</param>
    /// <param name="reported">This year's tonnes so far, by fleet.</param>
    public void Observe(int year, int season, double[] numbers, double[] reported, ICollection<Detail>? detail)
    {
        var model = start.Model;
        for (var i = 0; i < reported.Length; i++)
        {
            catches[start.Fleets[i].Fishery][year - FirstYear] = reported[i];
        }

        foreach (var each in series)
        {
            var f = model.IndexOf(model.Indices[each.Index].Fishery);
            if (model.Fisheries[f].Season == season)
            {
                var (q, sigma) = start.History.Indices[each.Index];
                var error = start.Future.ObservationError ? PortableMath.Exp(sigma * each.Noise.Normal(year)) : 1;
                var selected = Exploitable.Of(start.History.Selectivities[f], numbers, start.Tonnes[season - 1]);
                each.Values[year - FirstYear] = q * selected.As(each.Measure) * error;
                detail?.Add(new Detail(year, NameOf(each), "index", each.Values[year - FirstYear]));
            }
        }

        foreach (var each in samples)
        {
            // A fishery that has stopped cannot be sampled. A survey, which never had a catch, goes on.
            var isActive = catches[each.Fishery][year - FirstYear] > 0 || !model.Fisheries[each.Fishery].Catches.Any(value => value > 0);
            if (model.Fisheries[each.Fishery].Season == season && isActive)
            {
                each.Take(year, numbers);
            }
        }
    }

    /// <summary>The years of an index that the limit for a year may use.</summary>
    public ReadOnlySpan<double> Index(string name, int year) =>
        Usable(series.First(each => start.Model.Indices[each.Index].Name == name).Values, year);

    public CatchHistory[] Catches(int year) => [.. start.Model.Fisheries.Select((fishery, f) =>
        new CatchHistory(fishery.Name, FirstYear, catches[f][..(year - FirstYear)]) { Unit = "tonnes" })];

    public IndexSeries[] Indices(int year) =>
        [.. series.Select(each => new IndexSeries(NameOf(each), FirstYear, [.. Usable(each.Values, year)]))];

    public CompositionTable[] Compositions(int year) => [.. samples.Select(each => each.Through(year - lag))];

    private ReadOnlySpan<double> Usable(double[] values, int year) => values.AsSpan(0, Math.Max(0, year - lag - FirstYear + 1));

    private string NameOf(Series each) => NameOf(start.Model.Indices[each.Index].Name, each.Measure);

    private bool Wanted(AbundanceIndex index, Counted measure, TunaProcedure? procedure) => procedure is CpueTrend trend
        ? trend.Index == index.Name && measure == index.Measure
        : kinds.Contains(measure == Counted.Numbers ? DataKind.CpueNumbers : DataKind.CpueWeight);

    /// <summary>The real series. In the measure that it was not given in, it is converted by the fitted mean weight of the catch.</summary>
    private double[] Past(int i, Counted measure, int years)
    {
        var (index, values) = (start.Model.Indices[i], new double[years]);
        Array.Fill(values, double.NaN);
        foreach (var (year, value) in index.Years.Zip(index.Values))
        {
            var selected = start.History.Selected[i][year - FirstYear];
            values[year - FirstYear] = value * (selected.As(measure) / selected.As(index.Measure));
        }

        return values;
    }

    private sealed record Series(int Index, Counted Measure, RandomStream Noise, double[] Values);
}
