using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Biology;

/// <summary>
/// Pella-Tomlinson density dependence in births. M is the number of mature females, and X the depletion of the density-dependent component:
/// <code>  calves of each sex = max(0, f0 M (1 + A (1 - X^z)))</code>
/// </summary>
/// <remarks>Equation C.1 of the Bryde's and both minke trials' specifications, whose B is 2 f0.</remarks>
internal static class PellaTomlinson
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Calves<T>(in Productivity productivity, T matureFemales, T depletion)
        where T : struct, IReal<T>
    {
        var response = 1 + (productivity.Resilience * (1 - depletion.Pow(productivity.Compensation)));
        return (productivity.Fecundity * matureFemales * response).AtLeast(0);
    }
}
