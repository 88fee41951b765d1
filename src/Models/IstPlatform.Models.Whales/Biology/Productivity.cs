using IstPlatform.Numerics;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Biology;

/// <summary>The constants of births of each sex = f0 · mature females · (1 + A (1 - X^z)), where X is depletion.</summary>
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
        var (unfished, at) = (NumbersPerBirth(life, 0), NumbersPerBirth(life, msyr));
        var (below, above) = (NumbersPerBirth(life, msyr - Span), NumbersPerBirth(life, msyr + Span));
        double Size(double[] numbers, Component component) => numbers.Zip(life.Membership(component), (n, share) => n * share).Sum();
        double Depletion(Component component) => Size(at, component) / Size(unfished, component);
        double LogSlope(Component component) => (Size(above, component) - Size(below, component)) / (2 * Span) / Size(at, component);

        var (f0, f) = (1 / Size(unfished, Component.Mature), 1 / Size(at, Component.Mature));
        var slope = ((1 / Size(above, Component.Mature)) - (1 / Size(below, Component.Mature))) / (2 * Span);
        var level = life.Msyl * Depletion(life.DensityComponent) / Depletion(life.MsylComponent);
        var right = 1 + (msyr * (LogSlope(life.MsyrComponent) - LogSlope(life.DensityComponent)));
        var logLevel = PortableMath.Log(level);
        var root = Root.Between(
            z => PortableMath.Log(msyr * slope / (f - f0) * PortableMath.Expm1(-z * logLevel) / z / right), 1e-4, 100, 1e-13);
        return root is { } found && level < 1 ? new Productivity(f0, ((f / f0) - 1) / -PortableMath.Expm1(found * logLevel), found) : null;
    }

    /// <summary>l[0] = 1, l[a+1] = l[a] S[a] (1 - F s[a]), and the plus group gathers all older ages.</summary>
    internal static double[] NumbersPerBirth(LifeHistory life, double harvestRate)
    {
        var selectivity = life.Membership(life.MsyrComponent);
        double Kept(int age) => life.Survival[age] * (1 - (harvestRate * selectivity[age]));
        var numbers = new double[life.PlusGroup + 1];
        numbers[0] = 1;
        for (var age = 0; age < life.PlusGroup; age++)
        {
            numbers[age + 1] = numbers[age] * Kept(age);
        }

        numbers[^1] /= 1 - Kept(life.PlusGroup);
        return numbers;
    }
}
