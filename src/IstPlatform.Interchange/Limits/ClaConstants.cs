using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Interchange.Limits;

/// <summary>The constants of the catch limit algorithm, by the names that a case file and <c>--set</c> give them.</summary>
public static class ClaConstants
{
    public const string Percentile = "percentile";
    public const string TuningRule = "must be 0.72, 0.66 or 0.60; for any other, give the percentile";

    public static readonly string[] Names = [.. ClaConstant.All.Select(constant => constant.Name)];

    /// <summary>The percentile at which trial T1-D1 ends at a median depletion, for the three levels that the IWC uses.</summary>
    public static double? PercentileOf(double tuning) => tuning switch
    {
        0.72 => 0.402,
        0.66 => 0.4629,
        0.60 => 0.5222,
        _ => null,
    };

    public static ClaSettings With(this ClaSettings settings, string name, double value) =>
        ClaConstant.All.Single(constant => constant.Name == name).With(settings, value);
}
