using IstPlatform.Models.Whales.Procedures.Cla.Exact;
using IstPlatform.Models.Whales.Procedures.Cla.Trial;

namespace IstPlatform.Models.Whales.Procedures.Cla;

/// <summary>How closely the posterior distribution is integrated.</summary>
public enum ClaPrecision
{
    /// <summary>For real limits: within 0.03% or 0.001 animals, and usually far closer.</summary>
    Exact,

    /// <summary>For simulations: within 0.2% or 0.00002 of the largest estimate.</summary>
    Trial,
}

/// <param name="Limit">The yearly catch limit, unrounded and before any phase-out.</param>
/// <param name="ProbabilityBelowProtection">The posterior probability that depletion is at or below the protection level.</param>
public readonly record struct ClaLimit(double Limit, double ProbabilityBelowProtection);

/// <summary>The catch limit algorithm of the IWC's Revised Management Procedure: see docs/catch-limit-algorithm.md.</summary>
public static class CatchLimitAlgorithm
{
    /// <summary>Raised by every change that moves a limit by as much as a bit. Each computation that uses it adds it to its own.</summary>
    public const int Version = 2;

    /// <summary>One application of the algorithm. A simulation uses <see cref="ClaAssessor"/>, which reuses its work.</summary>
    /// <exception cref="ArgumentException">The case or the settings have faults, or lie beyond double precision.</exception>
    public static ClaLimit Limit(ClaCase data, ClaSettings settings, ClaPrecision precision)
    {
        var prepared = Prepare(data, settings);
        if (precision == ClaPrecision.Exact)
        {
            return AdaptivePosterior.Limit(prepared, settings, precision);
        }

        var solver = GridSolver.Rent(settings);
        var limit = solver.Limit(prepared, wantsProbability: true);
        solver.Return();
        return limit;
    }

    /// <summary>
    /// The posterior probability that the control law gives at most each of some evenly spaced values, from 0 to its 0.99 quantile.
    /// Where that quantile is 0, there is only the point (0, 1).
    /// </summary>
    /// <exception cref="ArgumentException">The case or the settings have faults, or lie beyond double precision.</exception>
    public static (double Limit, double Probability)[] Distribution(ClaCase data, ClaSettings settings, int points)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(points, 2);
        return AdaptivePosterior.Distribution(Prepare(data, settings), settings, points);
    }

    internal static void Refuse(IEnumerable<(string Setting, string Cause)> faults, string? parameter)
    {
        if (faults.Any())
        {
            throw new ArgumentException(string.Join("; ", faults.Select(fault => $"{fault.Setting}: {fault.Cause}")), parameter);
        }
    }

    private static ClaData Prepare(ClaCase data, ClaSettings settings)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(settings);
        Refuse(settings.Faults(), nameof(settings));
        Refuse(data.Faults(), nameof(data));

        var whitening = data.LogCovariance is null ? null : SurveyCovariance.Whitening(data.LogCovariance, data.Surveys);
        return new ClaData(data.FirstCatchYear, data.Catches, data.Surveys, whitening);
    }
}
