using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Reports.Data;

/// <summary>The statistics that tell variants apart.</summary>
internal static class Headlines
{
    private const int MostHeadlines = 8;
    private const int MostScopes = 4;

    /// <summary>Each at the point by which it is judged.</summary>
    public static List<StatisticPoint> Of(ReportData data)
    {
        var headlines = data.Statistics.Where(each => each.Headline).ToList();
        var judged = headlines.FindAll(each => each.Role != V1.QuantityRole.Other);
        var chosen = judged.Count > 0
            ? judged.Union(data.Statistics.Where(each => each.Role == V1.QuantityRole.Variability).Take(1))
            : data.Statistics.Where(each => each.Headline || headlines.Count == 0);
        return [.. chosen.SelectMany(quantity => ScopesShown(data, quantity), (quantity, scope) =>
            new StatisticPoint(quantity.Name, PointOf(quantity), Scope: scope)).Take(MostHeadlines)];
    }

    public static DistributionPoint PointOf(V1.Quantity quantity) => quantity switch
    {
        _ when quantity.Tally => DistributionPoint.Mean,
        { Role: V1.QuantityRole.Conservation } => DistributionPoint.P05,
        _ => DistributionPoint.Median,
    };

    /// <summary>Where more is neither better nor worse, no scope is the worst, and a few are all shown.</summary>
    private static IEnumerable<string?> ScopesShown(ReportData data, V1.Quantity quantity)
    {
        var scopes = data.ScopesOf(quantity.Name, data.Trials);
        return quantity.Role == V1.QuantityRole.Other && scopes.Count is > 1 and <= MostScopes && !scopes.Contains(Measure.Total)
            ? scopes
            : new string?[] { null };
    }
}
