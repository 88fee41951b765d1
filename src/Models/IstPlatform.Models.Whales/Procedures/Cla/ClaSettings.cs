namespace IstPlatform.Models.Whales.Procedures.Cla;

/// <summary>The constants of the catch limit algorithm. The defaults are the Revised Management Procedure's, tuned to 0.72.</summary>
public sealed record ClaSettings
{
    /// <summary>The quantile of the control law's posterior distribution that becomes the limit.</summary>
    public double Percentile { get; init; } = 0.402;

    /// <summary>The lower end of the uniform prior on productivity, μ.</summary>
    public double ProductivityMin { get; init; }

    public double ProductivityMax { get; init; } = 0.05;

    /// <summary>The lower end of the uniform prior on depletion in the limit's year, D.</summary>
    public double DepletionMin { get; init; }

    public double DepletionMax { get; init; } = 1;

    /// <summary>The lower end of the uniform prior on the surveys' bias, b.</summary>
    public double BiasMin { get; init; }

    public double BiasMax { get; init; } = 1.6667;

    /// <summary>The likelihood is raised to the power of one over this number squared.</summary>
    public double ScaleFactor { get; init; } = 4;

    /// <summary>The depletion at and below which the control law allows no catch.</summary>
    public double ProtectionLevel { get; init; } = 0.54;

    /// <summary>The control law is Slope μ (D - ProtectionLevel) P.</summary>
    public double Slope { get; init; } = 3;

    /// <summary>The population model's growth rate at low abundance, over μ.</summary>
    public double GrowthFactor { get; init; } = 1.4184;

    /// <summary>Everything that is wrong with these settings, each under its name in snake case.</summary>
    public IEnumerable<(string Setting, string Cause)> Faults()
    {
        if (Percentile is not (> 0 and < 1))
        {
            yield return ("percentile", "must lie between 0 and 1, such as 0.402");
        }

        if (!IsZeroOrMore(ProductivityMin))
        {
            yield return ("productivity_min", "must be 0 or more");
        }

        if (!double.IsFinite(ProductivityMax) || ProductivityMax <= ProductivityMin)
        {
            yield return ("productivity_max", "must be more than productivity_min");
        }
        else if (ProductivityMax * GrowthFactor > 0.5)
        {
            // Faster growth overshoots the pristine size, and depletion then no longer fixes that size.
            yield return ("productivity_max", "times growth_factor must be 0.5 or less");
        }

        if (DepletionMin is not (>= 0 and < 1))
        {
            yield return ("depletion_min", "must be 0 or more, and less than 1");
        }

        if (DepletionMax is not (> 0 and <= 1) || DepletionMax <= DepletionMin)
        {
            yield return ("depletion_max", "must be more than depletion_min, and 1 or less");
        }

        if (!IsZeroOrMore(BiasMin))
        {
            yield return ("bias_min", "must be 0 or more");
        }

        if (!double.IsFinite(BiasMax) || BiasMax <= BiasMin)
        {
            yield return ("bias_max", "must be more than bias_min");
        }

        if (ScaleFactor is not (> 0 and < double.PositiveInfinity))
        {
            yield return ("scale_factor", "must be more than 0");
        }

        if (ProtectionLevel is not (>= 0 and < 1))
        {
            yield return ("protection_level", "must be 0 or more, and less than 1");
        }

        if (!IsZeroOrMore(Slope))
        {
            yield return ("slope", "must be 0 or more");
        }

        if (!IsZeroOrMore(GrowthFactor))
        {
            yield return ("growth_factor", "must be 0 or more");
        }
    }

    private static bool IsZeroOrMore(double value) => value is >= 0 and < double.PositiveInfinity;
}
