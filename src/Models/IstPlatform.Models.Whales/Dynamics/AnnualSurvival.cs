using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IstPlatform.Numerics.Differentiation;
using static IstPlatform.Models.Whales.Dynamics.AgeVectors;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>
/// Survival and ageing of one stock and sex. A share h is caught at the start of the year, and a share S of the rest survives it:
/// <code>  N'[a+1] = S[a] (1 - h[a]) N[a]</code>
/// The plus group also keeps its own survivors, and age 0 is left empty.
/// </summary>
/// <remarks>Equation B.1 of the Bryde's and North Atlantic minke trials' specifications.</remarks>
internal static class AnnualSurvival
{
    /// <summary>Where h is 0 below some age, that saves a product of derivatives at each of those ages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Survive<T>(Span<T> numbers, ReadOnlySpan<T> harvest, ReadOnlySpan<double> survival, int harvestedFrom)
        where T : struct, IReal<T>
    {
        var age = typeof(T) == typeof(Real) ? 0 : Math.Clamp(harvestedFrom, 0, numbers.Length - 1);
        Survive(numbers[age..], harvest[age..], survival[age..]);
        if (--age < 0)
        {
            return;
        }

        numbers[age + 1] += survival[age] * numbers[age];
        while (--age >= 0)
        {
            numbers[age + 1] = survival[age] * numbers[age];
        }

        numbers[0] = default;
    }

    /// <summary>It starts with the oldest, so that each number is read before it is overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining)]
    private static void Survive<T>(Span<T> numbers, ReadOnlySpan<T> harvest, ReadOnlySpan<double> survival)
        where T : struct, IReal<T>
    {
        var age = numbers.Length - 1;
        var staying = harvest[age].Value < 1 ? survival[age] * (numbers[age] - (harvest[age] * numbers[age])) : default;
        for (; typeof(T) == typeof(Real) && age >= Width; age -= Width)
        {
            var (n, h) = (Load<T>(numbers, age - Width), Load(harvest, age - Width));
            var survivors = Load(survival, age - Width) * (n - (h * n));
            Store(survivors & Vector256.LessThan(h, Vector256<double>.One), numbers, age - Width + 1);
        }

        while (--age >= 0)
        {
            if (harvest[age].Value < 1)
            {
                numbers[age + 1] = survival[age] * (numbers[age] - (harvest[age] * numbers[age]));
            }
            else
            {
                numbers[age + 1] = default;
            }
        }

        numbers[0] = default;
        numbers[^1] += staying;
    }
}
