using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IstPlatform.Numerics.Differentiation;
using static IstPlatform.Models.Whales.Dynamics.AgeVectors;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>
/// Recruitment: unrecruited animals U join for good the recruited ones R, which can be caught. With r the recruitment ogive,
/// <code>
///   R'[a+1] += d[a+1] S[a] U[a]        U'[a+1] = (1 - d[a+1]) S[a] U[a]        d[a] = (r[a] - r[a-1]) / (1 - r[a-1])
/// </code>
/// The plus group also keeps its own survivors.
/// </summary>
/// <remarks>Equations B.1a and B.1d of the North Pacific minke trials' specification.</remarks>
internal static class RecruitmentToFishery
{
    /// <summary>d: the chance of being recruited on reaching each age.</summary>
    public static double[] Chances(double[] ogive) =>
        [.. ogive.Select((r, a) => a == 0 ? r : ogive[a - 1] >= 1 ? 1 : (r - ogive[a - 1]) / (1 - ogive[a - 1]))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Recruit<T>(Span<T> recruited, Span<T> unrecruited, ReadOnlySpan<double> survival, ReadOnlySpan<double> chance)
        where T : struct, IReal<T>
    {
        var age = unrecruited.Length - 1;
        var staying = survival[age] * unrecruited[age];
        for (; typeof(T) == typeof(Real) && age >= Width; age -= Width)
        {
            var next = age - Width + 1;
            var (arriving, d) = (Load(survival, next - 1) * Load<T>(unrecruited, next - 1), Load(chance, next));
            Store(Load<T>(recruited, next) + (d * arriving), recruited, next);
            Store((Vector256<double>.One - d) * arriving, unrecruited, next);
        }

        while (--age >= 0)
        {
            var arriving = survival[age] * unrecruited[age];
            recruited[age + 1] += chance[age + 1] * arriving;
            unrecruited[age + 1] = (1 - chance[age + 1]) * arriving;
        }

        unrecruited[0] = default;
        unrecruited[^1] += staying;
    }
}
