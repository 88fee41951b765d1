using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Projecting;
using static IstPlatform.Models.Whales.WhaleQuantities;

namespace IstPlatform.Models.Whales.Statistics;

/// <summary>The statistics of the commercial catch, in all and for each area where it can be taken.</summary>
internal static class CatchStatistics
{
    public static void Add(List<Measure> measures, Outcome outcome)
    {
        var total = Total(outcome.Catches);
        Add(measures, Measure.Total, total);
        foreach (var fleet in outcome.Scenario.Commercial)
        {
            Add(measures, outcome.Population.Areas[fleet.Area].Name, outcome.Catches[fleet.Area]);
        }

        AddVariation(measures, total);
        if (outcome.Mature.Pristine is [var matureFemales])
        {
            measures.Add(new Measure(RelativeTotalCatch, Measure.Total, Sum(total) / (Layout.Sexes * matureFemales)));
        }
    }

    /// <summary>The sum of some series, year by year.</summary>
    public static double[] Total(double[][] series)
    {
        var total = new double[series[0].Length];
        foreach (var values in series)
        {
            for (var t = 0; t < total.Length; t++)
            {
                total[t] += values[t];
            }
        }

        return total;
    }

    public static double Sum(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>Changes over the sum of all catches but the last: 0 with no catch, and no number if only the last is real.</summary>
    public static double Variation(double changes, double[] catches) =>
        Sum(catches) is > 0 and var all ? Ratio.Of(changes, Sum(catches.AsSpan(..^1)), all) : 0;

    private static void Add(List<Measure> measures, string scope, double[] catches)
    {
        var (ten, twenty) = (Math.Min(10, catches.Length), Math.Min(20, catches.Length));
        measures.Add(new Measure(MeanCatch, scope, Sum(catches) / catches.Length));
        measures.Add(new Measure(MeanCatchFirst10, scope, Sum(catches.AsSpan(0, ten)) / ten));
        measures.Add(new Measure(MeanCatchFirst20, scope, Sum(catches.AsSpan(0, twenty)) / twenty));
        measures.Add(new Measure(MeanCatchLast10, scope, Sum(catches.AsSpan(^ten)) / ten));
        measures.Add(new Measure(TotalCatch, scope, Sum(catches)));
    }

    /// <summary>
    /// AAV = Σ |C[t] - C[t-1]| / Σ C[t-1], and 0 with no catch. Its weight makes its mean the IWC's figure, in which each sum runs
    /// over all replicates.
    /// </summary>
    private static void AddVariation(List<Measure> measures, double[] total)
    {
        var (change, level) = (0.0, Sum(total.AsSpan(..^1)));
        for (var t = 1; t < total.Length; t++)
        {
            change += Math.Abs(total[t] - total[t - 1]);
        }

        measures.Add(new Measure(CatchVariation, Measure.Total, Variation(change, total), Math.Max(level, double.Epsilon)));
    }
}
