using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    /// <summary>It starts with the oldest, so that each number is read before it is overwritten.</summary>
    /// <param name="harvestedFrom">h is 0 below this age, and is not read there.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Survive<T>(Span<T> numbers, ReadOnlySpan<T> harvest, ReadOnlySpan<double> survival, int harvestedFrom)
        where T : struct, IReal<T>
    {
        // The three are cut to one length here, so that no age needs a check of its own.
        ref var n = ref numbers[0];
        ref var h = ref MemoryMarshal.GetReference(harvest[..numbers.Length]);
        ref var s = ref MemoryMarshal.GetReference(survival[..numbers.Length]);
        nint age = numbers.Length - 1;
        nint youngest = Math.Max(0, harvestedFrom);
        var staying = Survivors(Unsafe.Add(ref n, age), youngest <= age ? Unsafe.Add(ref h, age) : default, in Unsafe.Add(ref s, age));
        for (; typeof(T) == typeof(Real) && age - Width >= youngest; age -= Width)
        {
            var (four, caught) = (Load(ref n, age - Width), Load(ref h, age - Width));
            var survivors = Load(ref s, age - Width) * (four - (caught * four));
            Store(survivors & Vector256.LessThan(caught, Vector256<double>.One), ref n, age - Width + 1);
        }

        for (; typeof(T) == typeof(RealLanes) && age - Width >= youngest; age -= Width)
        {
            // Each age takes so few instructions that those of the loop itself would show.
            ref var to = ref Unsafe.Add(ref n, age);
            ref var caught = ref Unsafe.Add(ref h, age);
            to = Survivors(Unsafe.Add(ref to, -1), Unsafe.Add(ref caught, -1), in Unsafe.Add(ref s, age - 1));
            Unsafe.Add(ref to, -1) = Survivors(Unsafe.Add(ref to, -2), Unsafe.Add(ref caught, -2), in Unsafe.Add(ref s, age - 2));
            Unsafe.Add(ref to, -2) = Survivors(Unsafe.Add(ref to, -3), Unsafe.Add(ref caught, -3), in Unsafe.Add(ref s, age - 3));
            Unsafe.Add(ref to, -3) = Survivors(Unsafe.Add(ref to, -4), Unsafe.Add(ref caught, -4), in Unsafe.Add(ref s, age - 4));
        }

        for (; age > youngest; age--)
        {
            Unsafe.Add(ref n, age) = Survivors(Unsafe.Add(ref n, age - 1), Unsafe.Add(ref h, age - 1), in Unsafe.Add(ref s, age - 1));
        }

        for (; typeof(T) == typeof(Real) && age >= Width; age -= Width)
        {
            Store(Load(ref s, age - Width) * Load(ref n, age - Width), ref n, age - Width + 1);
        }

        for (; age > 0; age--)
        {
            Unsafe.Add(ref n, age) = Unsafe.Add(ref s, age - 1) * Unsafe.Add(ref n, age - 1);
        }

        n = default;
        numbers[^1] += staying;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Survivors<T>(T number, T harvest, in double survival)
        where T : struct, IReal<T>
    {
        if (typeof(T) == typeof(RealLanes))
        {
            var (lanes, caught) = (Unsafe.BitCast<T, Vector512<double>>(number), Unsafe.BitCast<T, Vector512<double>>(harvest));
            return Unsafe.BitCast<Vector512<double>, T>(Vector512.ConditionalSelect(Vector512.LessThan(caught, Vector512<double>.One),
                (lanes - (caught * lanes)) * Vector512.Create(survival), Vector512<double>.Zero));
        }

        if (harvest.Value < 1)
        {
            return survival * (number - (harvest * number));
        }

        return default;
    }
}
