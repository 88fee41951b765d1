using IstPlatform.Numerics;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Biology;

/// <summary>The constants of <see cref="PellaTomlinson"/> density dependence, and how they follow from MSYR and MSYL.</summary>
/// <remarks>
/// Section C of the Bryde's trials' specification cites Punt (1999). The method here is that of the IWC's program MANTST14.FOR.
/// </remarks>
/// <param name="Fecundity">f0, which holds an unfished stock steady.</param>
/// <param name="Resilience">A.</param>
/// <param name="Compensation">z.</param>
public readonly record struct Productivity(double Fecundity, double Resilience, double Compensation)
{
    /// <summary>Half the span of the central differences in F, as in the IWC's programs.</summary>
    private const double Span = 0.00005;

    /// <summary>
    /// Finds the A and z at which harvesting both sexes at the rate F = MSYR gives the greatest yield, and holds the stock at MSYL:
    /// <code>
    ///   F f'/(f - f0) · (L^-z - 1)/z = 1 + F (nF'/nF - nX'/nX)        A = (f/f0 - 1) / (1 - L^z)
    ///   L = MSYL · (nX(F)/nX(0)) / (nL(F)/nL(0))
    /// </code>
    /// f(F) is the fecundity that balances the harvest; nF, nL and nX are the sizes, per birth, of the MSYR, MSYL and density-dependent
    /// components. Null where no positive z does it.
    /// </summary>
    public static Productivity? Solve(LifeHistory life, double msyr)
    {
        var (unfished, at) = (StableAgeStructure.PerBirth(life, 0), StableAgeStructure.PerBirth(life, msyr));
        var (below, above) = (StableAgeStructure.PerBirth(life, msyr - Span), StableAgeStructure.PerBirth(life, msyr + Span));
        double Size(double[] numbers, Component component) => numbers.Zip(life.Membership(component), (n, share) => n * share).Sum();
        double Depletion(Component component) => Size(at, component) / Size(unfished, component);
        double LogSlope(Component component) => (Size(above, component) - Size(below, component)) / (2 * Span) / Size(at, component);

        var (f0, f) = (1 / Size(unfished, Component.Mature), 1 / Size(at, Component.Mature));
        var slope = ((1 / Size(above, Component.Mature)) - (1 / Size(below, Component.Mature))) / (2 * Span);
        var density = life.SolvedDensityComponent ?? life.DensityComponent;
        var level = life.Msyl * Depletion(density) / Depletion(life.MsylComponent);
        var right = 1 + (msyr * (LogSlope(life.MsyrComponent) - LogSlope(density)));
        var logLevel = PortableMath.Log(level);
        var root = Root.Between(
            z => PortableMath.Log(msyr * slope / (f - f0) * PortableMath.Expm1(-z * logLevel) / z / right), 1e-4, 100, 1e-13);
        return root is { } found && level < 1 ? new Productivity(f0, ((f / f0) - 1) / -PortableMath.Expm1(found * logLevel), found) : null;
    }
}
