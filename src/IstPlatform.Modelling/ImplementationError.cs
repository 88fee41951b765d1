using IstPlatform.Modelling.Settings;
using IstPlatform.Numerics;
using static IstPlatform.Modelling.Settings.Declare;

namespace IstPlatform.Modelling;

/// <summary>How a year's removals vary about their mean.</summary>
public enum RemovalNoise
{
    Lognormal,

    /// <summary>Cut off at 0, which raises the mean where the CV is large.</summary>
    Normal,
}

/// <summary>What managers are told of removals that differ from the limit.</summary>
public enum ReportedRemovals
{
    /// <summary>They see the yearly variation, and not the bias.</summary>
    WithoutBias,

    Limit,
    Removals,
}

/// <summary>
/// True removals that differ from the limit L. With a standard normal ε for each replicate, place and year:
/// <code>
///   lognormal: removals = bias · L · exp(σ ε - σ²/2), σ² = ln(1 + CV²)        normal: removals = bias · L · max(0, 1 + CV ε)
/// </code>
/// </summary>
/// <remarks>The normal form is that of Wade's (1998) trials of the Potential Biological Removal.</remarks>
public sealed record ImplementationError(double Bias, double Cv, RemovalNoise Noise, ReportedRemovals Reported)
{
    /// <summary>What <see cref="Read"/> reads. A model puts it among its settings.</summary>
    public static Declaration Setting { get; } = Map("implementation_error", "The true removals differ from the limits.",
        Number("bias", "On average, the removals are this many times the limit.", Allowed.Between(0.01, 100), 1),
        Number("cv", "The removals vary from year to year with this CV.", Allowed.CvOrZero, 0),
        Choice<RemovalNoise>("distribution", "The yearly variation has this distribution. A normal distribution is cut off at 0.",
            RemovalNoise.Lognormal),
        Choice<ReportedRemovals>("reported", "This is what managers are told: the removals divided by the bias (`without_bias`), the "
            + "`limit`, or the true `removals`.", ReportedRemovals.WithoutBias)).Otherwise("limits are taken exactly");

    /// <summary>Null where limits are taken exactly, so that the setting is then in no key.</summary>
    public static ImplementationError? Read(Setting setting)
    {
        ArgumentNullException.ThrowIfNull(setting);
        var (bias, cv) = (setting["bias"].Number(), setting["cv"].Number());
        var (noise, reported) = (setting["distribution"].Choice<RemovalNoise>(), setting["reported"].Choice<ReportedRemovals>());
        return bias == 1 && cv == 0 ? null : new(bias, cv, cv == 0 ? RemovalNoise.Lognormal : noise, reported);
    }

    /// <summary>The removals over the limit. All variants meet the same numbers.</summary>
    /// <param name="subject">The name of the area, hunt or fishery.</param>
    public double Factor(long seed, int replicate, string subject, int year)
    {
        if (Cv == 0)
        {
            return Bias;
        }

        var (normal, variance) =
            (new RandomStream(seed, "implementation error", replicate, subject).Normal(year), PortableMath.Log1P(Cv * Cv));
        return Bias * (Noise == RemovalNoise.Normal
            ? Math.Max(0, 1 + (Cv * normal))
            : PortableMath.Exp((Math.Sqrt(variance) * normal) - (variance / 2)));
    }

    /// <summary>What managers are told over what was taken, in a year with this <see cref="Factor"/>.</summary>
    /// <remarks>Where the factor is 0 nothing is taken, and so nothing is reported.</remarks>
    public double ReportedShare(double factor) => Reported switch
    {
        ReportedRemovals.WithoutBias => 1 / Bias,
        ReportedRemovals.Limit when factor > 0 => 1 / factor,
        _ => 1,
    };
}
