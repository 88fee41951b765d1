using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using IstPlatform.Numerics.Differentiation;
using static IstPlatform.Models.Whales.Dynamics.AgeVectors;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>
/// Survival and ageing of one stock. A share h is caught at the start of the year, and a share S of the rest survives it:
/// <code>  N'[a+1] = S[a] (1 - h[a]) N[a]</code>
/// The plus group also keeps its own survivors, and age 0 is left empty.
/// </summary>
/// <remarks>Equation B.1 of the Bryde's and North Atlantic minke trials' specifications.</remarks>
internal static class AnnualSurvival
{
    /// <summary>It starts with the oldest, so that each number is read before it is overwritten.</summary>
    /// <param name="numbers">By sex, then age, as is h. The sexes share each loop, which is too short to be worth starting twice.</param>
    /// <param name="from">There are no animals below this age.</param>
    /// <param name="harvestedFrom">h is 0 below this age, and is not read there. From here on it is at most 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Survive<T>(Span<T> numbers, ReadOnlySpan<T> harvest, ReadOnlySpan<double> survival, int from, int harvestedFrom)
        where T : struct, IReal<T>
    {
        // The lengths are checked here, so that no age needs a check of its own.
        var ages = numbers.Length >> 1;
        ref var empty = ref numbers[..ages][from];
        ref var she = ref MemoryMarshal.GetReference(numbers);
        ref var he = ref Unsafe.Add(ref she, ages);
        ref var hers = ref MemoryMarshal.GetReference(harvest[..numbers.Length]);
        ref var his = ref Unsafe.Add(ref hers, ages);
        ref var s = ref MemoryMarshal.GetReference(survival[..ages]);
        nint age = ages - 1, youngest = Math.Max(from, harvestedFrom);
        var females = Survivors(Unsafe.Add(ref she, age), youngest <= age ? Unsafe.Add(ref hers, age) : default, Unsafe.Add(ref s, age));
        var males = Survivors(Unsafe.Add(ref he, age), youngest <= age ? Unsafe.Add(ref his, age) : default, Unsafe.Add(ref s, age));
        for (; typeof(T) == typeof(Real) && age - Width >= youngest; age -= Width)
        {
            FourAges(ref she, ref hers, Load(ref s, age - Width), age - Width);
            FourAges(ref he, ref his, Load(ref s, age - Width), age - Width);
        }

        for (; age > youngest; age--)
        {
            T share = Unsafe.Add(ref s, age - 1);
            Unsafe.Add(ref she, age) = Survivors(Unsafe.Add(ref she, age - 1), Unsafe.Add(ref hers, age - 1), share);
            Unsafe.Add(ref he, age) = Survivors(Unsafe.Add(ref he, age - 1), Unsafe.Add(ref his, age - 1), share);
        }

        for (; typeof(T) == typeof(Real) && age - Width >= from; age -= Width)
        {
            Store(Load(ref s, age - Width) * Load(ref she, age - Width), ref she, age - Width + 1);
            Store(Load(ref s, age - Width) * Load(ref he, age - Width), ref he, age - Width + 1);
        }

        for (; age > from; age--)
        {
            Unsafe.Add(ref she, age) = Unsafe.Add(ref s, age - 1) * Unsafe.Add(ref she, age - 1);
            Unsafe.Add(ref he, age) = Unsafe.Add(ref s, age - 1) * Unsafe.Add(ref he, age - 1);
        }

        empty = Unsafe.Add(ref he, from) = default;
        Unsafe.Add(ref he, -1) += females;
        Unsafe.Add(ref he, ages - 1) += males;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FourAges<T>(ref T numbers, ref T harvest, Vector256<double> survival, nint from)
        where T : struct
    {
        var (four, caught) = (Load(ref numbers, from), Load(ref harvest, from));
        Store(survival * (four - (caught * four)), ref numbers, from + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Survivors<T>(T number, T harvest, T survival)
        where T : struct, IReal<T> => (number - (harvest * number)).TimesPlain(survival);
}
