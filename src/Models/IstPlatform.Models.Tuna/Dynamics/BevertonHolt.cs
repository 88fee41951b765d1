using System.Numerics;
using IstPlatform.Numerics.Reverse;

namespace IstPlatform.Models.Tuna.Dynamics;

/// <summary>
/// The Beverton-Holt stock-recruitment relationship, with steepness h, for spawning biomass S:
/// <code>  R = α S / (β + γ S)        α = 4 h R0        β = B0 (1 - h)        γ = 5 h - 1</code>
/// It is the report's curve with both sides of the fraction multiplied by 5 h - 1, so that it holds at h = 0.2 too.
/// </summary>
/// <remarks>Attachment D of the 2002 CCSBT workshop report, "Stock-Recruitment".</remarks>
internal readonly record struct BevertonHolt(double Alpha, double Beta, double Gamma)
{
    /// <summary>α, β and γ on a tape.</summary>
    public static Variable Constants(Variable steepness, Variable r0, Variable b0) =>
        steepness.Tape.Join(4 * steepness * r0, b0 * (1 - steepness), (5 * steepness) - 1);

    public static BevertonHolt Of(Variable constants) => new(constants.Values[0], constants.Values[1], constants.Values[2]);

    public static Variable Recruits(Variable constants, Variable spawning) => Curve(constants[0], constants[1], constants[2], spawning);

    public double Recruits(double spawning) => spawning > 0 ? Curve(Alpha, Beta, Gamma, spawning) : 0;

    /// <summary>The recruits that replace themselves when each gives this much spawning biomass.</summary>
    public double Equilibrium(double perRecruit) => Gamma > 0 ? Math.Max(0, ((Alpha * perRecruit) - Beta) / (Gamma * perRecruit)) : 0;

    private static T Curve<T>(T alpha, T beta, T gamma, T spawning)
        where T : IAdditionOperators<T, T, T>, IMultiplyOperators<T, T, T>, IDivisionOperators<T, T, T> =>
        alpha * spawning / (beta + (gamma * spawning));
}
