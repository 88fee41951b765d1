using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Reports.Data;

public static class ResultPoints
{
    public static double At(this V1.Result result, DistributionPoint point) => point switch
    {
        DistributionPoint.P05 => result.P05.Value,
        DistributionPoint.Median => result.Median.Value,
        DistributionPoint.P95 => result.P95.Value,
        _ => result.Mean,
    };

    /// <summary>The median or, for a tally, the mean.</summary>
    public static StatisticPoint Middle(this V1.Quantity quantity) =>
        new(quantity.Name, quantity.Tally ? DistributionPoint.Mean : DistributionPoint.Median);

    /// <summary>Whether this point is the probability that the study defines, which needs no other name.</summary>
    public static bool IsProbability(this V1.Quantity quantity, DistributionPoint point) =>
        quantity is { Tally: true, Definition.Length: > 0 } && point == DistributionPoint.Mean;

    public static bool LessIsBetter(this V1.Quantity quantity) => quantity.Role is V1.QuantityRole.Variability or V1.QuantityRole.Risk;

    /// <summary>A label followed by the unit, if there is one.</summary>
    public static string WithUnit(this V1.Quantity quantity, string? label = null) =>
        (label ?? quantity.Label) + (quantity.Unit.Length > 0 ? $" ({quantity.Unit})" : "");
}
