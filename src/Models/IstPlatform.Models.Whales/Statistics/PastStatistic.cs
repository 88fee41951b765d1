using System.Text.Json.Serialization;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Statistics;

/// <param name="EachYear">Called in each past year, and at the start of the first managed one.</param>
/// <param name="Result">Of one lane.</param>
internal sealed record PastWatch(Action EachYear, Func<int, Measure> Result);

/// <summary>A statistic of the conditioned past, to set beside data that were not fitted. It is the same under every variant.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "$statistic")]
[JsonDerivedType(typeof(PastCatchShare), "catch_share")]
[JsonDerivedType(typeof(PastDecline), "decline")]
[JsonDerivedType(typeof(PastNumber), "number")]
[JsonDerivedType(typeof(PastShare), "share")]
public abstract record PastStatistic(string Scope)
{
    internal virtual IEnumerable<Selectivity> Selectivities => [];

    /// <summary>Starts to watch a history, whose stocks are still pristine.</summary>
    internal abstract PastWatch Watch<T>(History<T> history)
        where T : struct, IReal<T>;

    /// <summary>Takes a value in each of some years, and makes the statistic from them.</summary>
    private protected PastWatch Series<T>(History<T> history, string name, int[] years, Func<T> value, Func<List<double>, double> result)
        where T : struct, IReal<T>
    {
        var values = new List<T>();
        return new PastWatch(EachYear, lane => new Measure(name, Scope, result(values.ConvertAll(each => each.InLane(lane)))));

        void EachYear()
        {
            if (years.Contains(history.Year))
            {
                values.Add(value());
            }
        }
    }
}

public sealed record PastShare(string Scope, Share Share) : PastStatistic(Scope)
{
    internal override IEnumerable<Selectivity> Selectivities => Share.Selectivities;

    internal override PastWatch Watch<T>(History<T> history)
    {
        var watch = new ShareAccumulator<T>(Share, history);
        return new PastWatch(
            watch.EachYear,
            lane => new Measure(WhaleQuantities.PastShare, Scope, watch.IsEmpty(lane) ? double.NaN : watch.Value.InLane(lane)));
    }
}

/// <summary>The mean of a tally over some years.</summary>
public sealed record PastNumber(string Scope, Tally Animals, int[] Years) : PastStatistic(Scope)
{
    internal override IEnumerable<Selectivity> Selectivities => [Animals.Selectivity];

    internal override PastWatch Watch<T>(History<T> history)
    {
        var count = Animals.In(history);
        return Series(history, WhaleQuantities.PastNumber, Years, count, values => values.Sum() / values.Count);
    }
}

/// <summary>The yearly rate at which a tally fell: 1 - exp(b), where b is the least-squares slope of its logarithm on the year.</summary>
public sealed record PastDecline(string Scope, Tally Animals, int[] Years) : PastStatistic(Scope)
{
    internal override IEnumerable<Selectivity> Selectivities => [Animals.Selectivity];

    internal override PastWatch Watch<T>(History<T> history)
    {
        var (count, middle) = (Animals.In(history), (double)Years.Sum() / Years.Length);
        double Slope(List<double> logs) =>
            Years.Zip(logs, (year, log) => (year - middle) * log).Sum() / Years.Sum(year => (year - middle) * (year - middle));
        return Series(history, WhaleQuantities.PastDecline, Years,
            count, numbers => -PortableMath.Expm1(Slope(numbers.ConvertAll(each => each >= 1e-9 ? PortableMath.Log(each) : double.NaN))));
    }
}

/// <summary>One stock's share of the catch of some hunts, averaged over those of some years in which they caught any.</summary>
/// <param name="Hunts">Their indexes among the population's.</param>
public sealed record PastCatchShare(string Scope, int Stock, int[] Hunts, int[] Years) : PastStatistic(Scope)
{
    internal override PastWatch Watch<T>(History<T> history) =>
        Series(history, WhaleQuantities.PastCatchShare, Years, () => ShareNow(history),
        shares => shares.Where(double.IsFinite).Sum() / shares.Count(double.IsFinite));

    private T ShareNow<T>(History<T> history)
        where T : struct, IReal<T>
    {
        var (layout, spread) = (history.Layout, history.Stocks.Spread);
        var t = history.Year - layout.Population.FirstYear;
        T ofStock = default, ofAll = default;
        foreach (var hunt in Hunts)
        {
            Add(layout.Hunts[hunt], Layout.Female, layout.Population.Hunts[hunt].Females[t]);
            Add(layout.Hunts[hunt], Layout.Male, layout.Population.Hunts[hunt].Males[t]);
        }

        return ofStock / ofAll;

        void Add(Exposure where, int sex, double caught)
        {
            var all = spread.Count(where, sex);
            ofStock += all.IfAbove(0, caught * (spread.Count(where, [Stock], sex, recruitedOnly: true) / all), default);
            ofAll += all.IfAbove(0, caught, default);
        }
    }
}
