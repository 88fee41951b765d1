using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>The innermost loops, over the ages of one stock and sex.</summary>
/// <remarks>
/// Plain numbers go four ages at a time, with the same operations as the ages that are left over, so the bits are the same. Ageing
/// starts with the oldest, so that each number is read before it is overwritten.
/// </remarks>
internal static class AgeLoops
{
    private const int Width = 4;

    /// <summary>N'[a+1] = S[a] (1 - h[a]) N[a]; the plus group also keeps its own survivors, and age 0 is left empty.</summary>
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

    /// <summary>The same where h is 0 below some age, which saves a product of derivatives at each of those ages.</summary>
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

    /// <summary>R'[a+1] += d[a+1] S[a] U[a] and U'[a+1] = (1 - d[a+1]) S[a] U[a]; the plus group also keeps its own survivors.</summary>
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

    /// <summary>h[a] += F V[a] s[a].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining)]
    public static void AddHarvest<T>(Span<T> harvest, ReadOnlySpan<T> exposed, T rate)
        where T : struct, IReal<T>
    {
        var age = 0;
        for (; typeof(T) == typeof(Real) && age + Width <= harvest.Length; age += Width)
        {
            Store(Load<T>(harvest, age) + (rate.Value * Load(exposed, age)), harvest, age);
        }

        for (; age < harvest.Length; age++)
        {
            harvest[age] += rate * exposed[age];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load<T>(ReadOnlySpan<T> values, int from)
        where T : struct => Vector256.LoadUnsafe(in Unsafe.As<T, double>(ref MemoryMarshal.GetReference(values.Slice(from, Width))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(Vector256<double> lanes, Span<T> values, int from)
        where T : struct => lanes.StoreUnsafe(ref Unsafe.As<T, double>(ref MemoryMarshal.GetReference(values.Slice(from, Width))));
}
