using static System.FormattableString;

namespace IstPlatform.Models.Whales.Procedures.Cla;

/// <summary>The data for one application of the catch limit algorithm.</summary>
/// <param name="Catches">One catch a year, from the first catch year to the year before the limit's.</param>
/// <param name="Surveys">In any order. Several may share a year, and they may precede the first catch.</param>
/// <param name="LogCovariance">
/// The covariance of the estimates' logarithms, in the surveys' order, in place of their CVs. Zero estimates either have no rows and
/// columns in it, or have ones that are ignored.
/// </param>
public sealed record ClaCase(
    int FirstCatchYear,
    double[] Catches,
    SurveyEstimate[] Surveys,
    int LimitYear,
    double[][]? LogCovariance = null)
{
    /// <summary>Everything that is wrong with this case, each under a path in snake case such as <c>surveys[2].cv</c>.</summary>
    public IEnumerable<(string Setting, string Cause)> Faults()
    {
        var years = (long)LimitYear - FirstCatchYear;
        if (years < 0)
        {
            yield return ("limit_year", "must not be before first_catch_year");
        }
        else if (Catches.Length != years)
        {
            yield return ("catches", Invariant($"must hold {years} values, one a year up to the limit's, but holds {Catches.Length}"));
        }

        for (var i = 0; i < Catches.Length; i++)
        {
            if (Catches[i] is not (>= 0 and < double.PositiveInfinity))
            {
                yield return (Invariant($"catches[{i}]"), Invariant($"the catch of {FirstCatchYear + i} must be 0 or more"));
            }
        }

        for (var i = 0; i < Surveys.Length; i++)
        {
            if (Surveys[i].Fault(LimitYear, needsCv: LogCovariance is null) is var (field, cause))
            {
                yield return (Invariant($"surveys[{i}].{field}"), cause);
            }
        }

        if (LogCovariance is not null && SurveyCovariance.Fault(LogCovariance, Surveys) is { } fault)
        {
            yield return ("log_covariance", fault);
        }
    }
}
