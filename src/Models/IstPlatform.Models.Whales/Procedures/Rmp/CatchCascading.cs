using IstPlatform.Models.Whales.Procedures.Cla;
using IstPlatform.Numerics;

namespace IstPlatform.Models.Whales.Procedures.Rmp;

/// <summary>
/// Catch cascading: a Combination Area's limit is shared among its Small Areas in proportion to their weighted abundances,
/// <code>  exp(Σ w ln N / Σ w) over the positive estimates N        w = 0.9^(age of the estimate) / CV²</code>
/// </summary>
/// <remarks>As in the IWC's program for the North Atlantic fin whale trials.</remarks>
internal static class CatchCascading
{
    /// <summary>0 where there is no positive estimate.</summary>
    public static double Abundance(List<SurveyEstimate> estimates)
    {
        // Discounting from the oldest estimate forward needs no powers, and the common factor cancels.
        var (sum, weight, latest) = (0.0, 0.0, int.MaxValue);
        foreach (var estimate in estimates)
        {
            if (estimate.Estimate > 0)
            {
                for (latest = Math.Min(latest, estimate.Year); latest < estimate.Year; latest++)
                {
                    (sum, weight) = (0.9 * sum, 0.9 * weight);
                }

                sum += PortableMath.Log(estimate.Estimate) / (estimate.Cv * estimate.Cv);
                weight += 1 / (estimate.Cv * estimate.Cv);
            }
        }

        return weight > 0 ? PortableMath.Exp(sum / weight) : 0;
    }
}
