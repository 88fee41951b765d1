using IstPlatform.Modelling.Results;
using static System.FormattableString;

namespace IstPlatform.Modelling.Statistics;

/// <summary>Works out a study's own statistics for one replicate. One that asks for what the run lacks gets NaN and a notice.</summary>
/// <param name="fit">Has the years before management; null where there is none.</param>
internal sealed class ReplicateMeasurer(DefinedStatistics defined, Traced traced, Fit? fit)
{
    private readonly Dictionary<string, Measure[]> measured = [];
    private readonly List<Notice> notices = [];

    /// <summary>The replicate's output, with those statistics after the model's own.</summary>
    public Projected Measure()
    {
        var projected = traced.Projected;
        Measure[] added = projected.Failure is null ? [.. defined.All.SelectMany(each => MeasuresOf(each.Name))] : [];
        return projected with { Measures = [.. projected.Measures, .. added], Notices = [.. projected.Notices, .. notices] };
    }

    private static double Quotient(double numerator, double denominator) => denominator == 0 ? double.NaN : numerator / denominator;

    private static double Reduce(Reduction take, double[] values) => take switch
    {
        Reduction.First => values[0],
        Reduction.Last => values[^1],
        Reduction.Min => values.Aggregate(Math.Min),
        Reduction.Max => values.Aggregate(Math.Max),
        Reduction.Sum => values.Sum(),
        _ => values.Sum() / values.Length,
    };

    private static double ValueIn(YearlySeries series, int year) => Array.BinarySearch(series.Years, year) is >= 0 and var t
        ? series.Values[t]
        : throw new LackException(Invariant($"{series.Name} has no value for {year}"));

    /// <summary>Those of its years that an operand covers. A series with no gaps must reach both ends.</summary>
    private static int[] YearsOf(YearlySeries series, int from, int to)
    {
        var years = Array.FindAll(series.Years, year => year >= from && year <= to);
        var hasGaps = series.Years[^1] - series.Years[0] >= series.Years.Length;
        return years.Length > 0 && (hasGaps || years.Length == to - from + 1)
            ? years
            : throw new LackException(hasGaps
                ? Invariant($"{series.Name} has no value from {from} to {to}")
                : Invariant($"{series.Name} runs only from {series.Years[0]} to {series.Years[^1]}"));
    }

    private Measure[] MeasuresOf(string name)
    {
        if (!measured.TryGetValue(name, out var measures))
        {
            measured[name] = measures = defined.Find(name) is { } own
                ? [.. ScopesOf(own).DefaultIfEmpty(Results.Measure.Total).Select(scope => new Measure(name, scope, ValueOf(own, scope)))]
                : Array.FindAll(traced.Projected.Measures, each => each.Statistic == name);
        }

        return measures;
    }

    /// <summary>A joint probability has the scopes of the part that has the most. A part with one scope holds for them all.</summary>
    private IEnumerable<string> ScopesOf(DefinedStatistic statistic) => statistic.Of switch
    {
        _ when defined.OnlyScopeOf(statistic.Name) is { } scope => [scope],
        null => statistic.AllOf!.Where(part => defined.OnlyScopeOf(part) is null).Select(MeasuresOf)
            .MaxBy(part => (part.Length, part.Any(each => each.Scope != Results.Measure.Total)))!.Select(each => each.Scope),
        { Statistic: { } other } => MeasuresOf(other).Select(each => each.Scope),
        { Series: var series } => traced.Series.Where(each => each.Name == series).Select(each => each.Scope),
    };

    private double ValueOf(DefinedStatistic statistic, string scope)
    {
        try
        {
            if (statistic.Of is not { } of)
            {
                return statistic.AllOf!.Aggregate(1.0, (all, part) => all * StatisticIn(part, scope, orTotal: true));
            }

            var values = ValuesOf(of, scope, statistic.OverSeries, orTotal: false);
            var divisor = statistic.Over is { } over ? Reduce(over.Take, ValuesOf(over, over.Scope ?? scope, null, over.Scope is null)) : 1;
            return of.Take == Reduction.ShareOfYears
                ? Reduce(Reduction.Mean, Array.ConvertAll(values, value => Tested(Quotient(value, divisor))))
                : Tested(Quotient(Reduce(of.Take, values), divisor));
        }
        catch (LackException lack)
        {
            notices.Add(new Notice($"{statistic.Name} has no value, because {lack.Message}", scope, 0));
            return double.NaN;
        }

        double Tested(double value) => statistic.Condition?.Test(value) ?? value;
    }

    private double[] ValuesOf(Operand operand, string scope, string? overSeries, bool orTotal)
    {
        if (operand.Statistic is { } other)
        {
            return [StatisticIn(other, scope, orTotal)];
        }

        var projected = SeriesIn(operand.Series!, scope, orTotal, withPast: false);
        var (from, to) = (operand.From ?? projected.Years[0], operand.To ?? projected.Years[^1]);
        var series = from < projected.Years[0] ? SeriesIn(operand.Series!, scope, orTotal, withPast: true) : projected;
        var divisors = overSeries is null ? null : SeriesIn(overSeries, scope, orTotal: true, withPast: true);
        return Array.ConvertAll(
            YearsOf(series, from, to), year => Quotient(ValueIn(series, year), divisors is null ? 1 : ValueIn(divisors, year)));
    }

    /// <param name="orTotal">Whether the total, or the one scope to which the study holds it, stands in where the scope is lacking.</param>
    private double StatisticIn(string name, string scope, bool orTotal)
    {
        var all = MeasuresOf(name);
        var index = Array.FindIndex(all, each => each.Scope == scope);
        var standIn = defined.OnlyScopeOf(name) ?? Results.Measure.Total;
        index = index < 0 && orTotal ? Array.FindIndex(all, each => each.Scope == standIn) : index;
        return index >= 0 ? all[index].Value : throw new LackException($"the run has no statistic {name} for '{scope}'");
    }

    /// <summary>The total of a series that has none is the sum of its scopes, in the years that they all have.</summary>
    private YearlySeries SeriesIn(string name, string scope, bool orTotal, bool withPast)
    {
        var all = traced.Series.Where(each => each.Name == name).Select(each => withPast ? each.WithPast(fit) : each).ToList();
        var found = all.Find(each => each.Scope == scope) ?? all.Find(each => orTotal && each.Scope == Results.Measure.Total);
        if (found is null && scope == Results.Measure.Total && all.Count > 0)
        {
            var parts = all.OrderBy(each => each.Scope, StringComparer.Ordinal).ToList();
            var years = Array.FindAll(parts[0].Years, year => parts.TrueForAll(part => Array.BinarySearch(part.Years, year) >= 0));
            found = new YearlySeries(name, scope, years, Array.ConvertAll(years, year => parts.Sum(part => ValueIn(part, year))));
        }

        return found is { Years.Length: > 0 } ? found : throw new LackException(
            all.Count == 0 ? $"the run has no series {name}"
            : found is not null && all.Count > 1 ? $"{name} has no year in which all its scopes have a value"
            : $"the run has no series {name} for '{scope}'");
    }

    /// <summary>A statistic reads something that this run does not have.</summary>
    private sealed class LackException(string message) : Exception(message);
}
