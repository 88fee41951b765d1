using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Interchange.Limits;

/// <summary>The constants of the catch limit algorithm, by the names that a case file and <c>--set</c> give them.</summary>
public static class ClaConstants
{
    public const string Percentile = "percentile";
    public const string TuningRule = "must be 0.72, 0.66 or 0.60; for any other, give the percentile";

    public static readonly string[] Names =
    [
        Percentile, "productivity_min", "productivity_max", "depletion_min", "depletion_max", "bias_min", "bias_max", "scale_factor",
        "protection_level", "slope", "growth_factor",
    ];

    /// <summary>The percentile at which trial T1-D1 ends at a median depletion, for the three levels that the IWC uses.</summary>
    public static double? PercentileOf(double tuning) => tuning switch
    {
        0.72 => 0.402,
        0.66 => 0.4629,
        0.60 => 0.5222,
        _ => null,
    };

    public static ClaSettings With(this ClaSettings settings, string name, double value) => name switch
    {
        Percentile => settings with { Percentile = value },
        "productivity_min" => settings with { ProductivityMin = value },
        "productivity_max" => settings with { ProductivityMax = value },
        "depletion_min" => settings with { DepletionMin = value },
        "depletion_max" => settings with { DepletionMax = value },
        "bias_min" => settings with { BiasMin = value },
        "bias_max" => settings with { BiasMax = value },
        "scale_factor" => settings with { ScaleFactor = value },
        "protection_level" => settings with { ProtectionLevel = value },
        "slope" => settings with { Slope = value },
        "growth_factor" => settings with { GrowthFactor = value },
        _ => throw new ArgumentOutOfRangeException(nameof(name), name, "The algorithm has no such constant."),
    };
}
