using IstPlatform.Numerics;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>
/// The error of an estimate on the log scale, with additional variance: σ² = CV² + additional². Where the additional CV is a parameter,
/// the objective also has the likelihood's term ln σ, less its value with none.
/// </summary>
internal static class LognormalError
{
    public static T Sd<T>(double cv, Coefficient? additional, Func<string, T> parameter)
        where T : struct, IReal<T>
    {
        if (additional is null)
        {
            return cv;
        }

        var more = additional.In(parameter);
        var variance = (cv * cv) + (more * more);
        var sd = Math.Sqrt(variance.Value);
        return variance.Through(sd, 0.5 / sd);
    }

    /// <summary>The squared residual has half of the expected curvature in ln σ, so this term is given the other half.</summary>
    public static void AddCost<T>(List<Term<T>> terms, double cv, Coefficient? additional, T sd)
        where T : struct, IReal<T>
    {
        if (additional?.Parameter is not null)
        {
            var cost = (1 / cv * sd).Log();
            terms.Add(new Term<T>(cost, cost.Value, 1, 1));
        }
    }

    /// <summary>exp(σ ε - σ²/2), whose mean is 1.</summary>
    public static double Draw(double sd, double normal) => PortableMath.Exp((sd * normal) - (0.5 * sd * sd));
}
