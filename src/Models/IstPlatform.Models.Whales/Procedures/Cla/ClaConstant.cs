namespace IstPlatform.Models.Whales.Procedures.Cla;

/// <summary>One member of <see cref="ClaSettings"/>, under the name that studies, case files and flags give it.</summary>
/// <param name="Range">In words. <see cref="ClaSettings.Faults"/> checks it.</param>
internal sealed record ClaConstant(
    string Name, Func<ClaSettings, double> Of, Func<ClaSettings, double, ClaSettings> With, string Range, string Meaning)
{
    public static IReadOnlyList<ClaConstant> All { get; } =
    [
        new("percentile", cla => cla.Percentile, (cla, value) => cla with { Percentile = value },
            "between 0 and 1", "This quantile of the posterior becomes the limit."),
        new("productivity_min", cla => cla.ProductivityMin, (cla, value) => cla with { ProductivityMin = value },
            "0 or more", "This is the lower bound of the prior on productivity, μ."),
        new("productivity_max", cla => cla.ProductivityMax, (cla, value) => cla with { ProductivityMax = value },
            "above the minimum, up to 0.5 / `growth_factor`", "This is the upper bound of the prior on productivity."),
        new("depletion_min", cla => cla.DepletionMin, (cla, value) => cla with { DepletionMin = value },
            "0 or more, and under 1", "This is the lower bound of the prior on depletion, D."),
        new("depletion_max", cla => cla.DepletionMax, (cla, value) => cla with { DepletionMax = value },
            "above the minimum, up to 1", "This is the upper bound of the prior on depletion."),
        new("bias_min", cla => cla.BiasMin, (cla, value) => cla with { BiasMin = value },
            "0 or more", "This is the lower bound of the prior on the surveys' bias, b."),
        new("bias_max", cla => cla.BiasMax, (cla, value) => cla with { BiasMax = value },
            "above the minimum", "This is the upper bound of the prior on the surveys' bias."),
        new("scale_factor", cla => cla.ScaleFactor, (cla, value) => cla with { ScaleFactor = value },
            "above 0", "The surveys are given less weight, as if every CV were this many times larger."),
        new("protection_level", cla => cla.ProtectionLevel, (cla, value) => cla with { ProtectionLevel = value },
            "0 or more, and under 1", "The control law, which turns a stock's state into a catch, gives no catch below this depletion."),
        new("slope", cla => cla.Slope, (cla, value) => cla with { Slope = value },
            "0 or more", "The control law is multiplied by this."),
        new("growth_factor", cla => cla.GrowthFactor, (cla, value) => cla with { GrowthFactor = value },
            "0 or more", "The growth rate at low abundance is this multiple of the productivity μ."),
    ];
}
