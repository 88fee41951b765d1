using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Mixing;

/// <summary>
/// Density-dependent mixing: one sub-area draws more animals of a sex as the number N of them there falls.
/// <code>  V'[k] = V[k] Q[k] / Σ V Q        Q = Q̃^(1 - N / pristine N) in that sub-area, and 1 in the others</code>
/// </summary>
/// <remarks>Equations E.1 to E.3 of the North Atlantic minke trials' specification.</remarks>
internal static class DensityDependentMixing
{
    /// <summary>Q, from N / pristine N and ln Q̃.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Attractiveness<T>(T depletion, T logAttraction)
        where T : struct, IReal<T> => ((1 - depletion) * logAttraction).Exp();

    /// <summary>Writes V' for one row V, which sums to 1.</summary>
    /// <param name="range">The sub-areas in which the row can be above 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Redistribute<T>(ReadOnlySpan<T> row, int[] range, int subArea, T attractiveness, Span<T> result)
        where T : struct, IReal<T>
    {
        var scale = 1 / (1 + ((attractiveness - 1) * row[subArea]));
        foreach (var k in range)
        {
            result[k] = scale * row[k];
        }

        result[subArea] *= attractiveness;
    }
}
