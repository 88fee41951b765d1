using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>
/// The catch equation. A catch C of one sex is shared among stocks and ages as the selected animals in its area are. V is the share of
/// an age that is there, S its selectivity, F the exploitation rate, and h the share of it that all the year's catches take:
/// <code>  F = C / Σ V S N        h[a] = Σ F V[a] S[a]</code>
/// </summary>
/// <remarks>Equations D.1 and D.2 of the Bryde's and North Atlantic minke trials' specifications. The cap on F is ours.</remarks>
internal static class CatchEquation
{
    /// <summary>Gives each catch of a list its F = C / Σ V S N, before any cap.</summary>
    /// <param name="scale">By sex: multiplies each catch's number.</param>
    /// <param name="sums">Every E.</param>
    /// <returns>Whether any is above a limit.</returns>
    /// <remarks>This and <see cref="AddHarvest"/> call nothing, so that their sums stay in registers.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool PlainRates<T>(
        CatchList list, ReadOnlySpan<T> scale, Shares<T> shares, ReadOnlySpan<T> sums, Span<T> rates, double limit)
        where T : struct, IReal<T>
    {
        var (catches, isAbove) = (list.Catches, false);
        var rows = shares.Open();
        for (var k = 0; k < catches.Length; k++)
        {
            var rate = rates[k] = catches[k].Number > 0
                ? PlainRate(catches[k].Number * scale[k & 1], Available(list.Meetings, catches[k], rows, sums))
                : default;
            isAbove |= rate.AnyAbove(limit);
        }

        return isAbove;
    }

    /// <summary>Σ V S N of one catch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Available<T>(ListedMeeting[] meetings, in ListedCatch listed, Shares<T>.Reader rows, ReadOnlySpan<T> sums)
        where T : struct, IReal<T>
    {
        // A layout gives no meeting a place outside these, so none needs a check.
        ref var first = ref MemoryMarshal.GetArrayDataReference(meetings);
        ref var numbers = ref MemoryMarshal.GetReference(sums);
        T available = default;
        for (nint i = listed.From, end = listed.To; i < end; i++)
        {
            ref readonly var meeting = ref Unsafe.Add(ref first, i);
            available += rows.Of(meeting) * Unsafe.Add(ref numbers, (nuint)(uint)meeting.Sum);
        }

        return available;
    }

    /// <summary>Adds F V to the harvest of each stage, for the catches of a list from one on.</summary>
    /// <returns>The first catch that takes a harvest past 1, after which it has stopped; or -1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int AddHarvest<T>(CatchList list, int from, Shares<T> shares, ReadOnlySpan<T> rates, Span<T> harvest)
        where T : struct, IReal<T>
    {
        var catches = list.Catches;
        var rows = shares.Open();
        ref var first = ref MemoryMarshal.GetArrayDataReference(list.Meetings);
        ref var taken = ref MemoryMarshal.GetReference(harvest);
        for (var k = from; k < catches.Length; k++)
        {
            var isTakenTwice = false;
            var rate = rates[k];
            for (nint i = catches[k].From, end = catches[k].To; i < end; i++)
            {
                ref readonly var meeting = ref Unsafe.Add(ref first, i);
                isTakenTwice |= (Unsafe.Add(ref taken, (nuint)(uint)meeting.Sum) += rate * rows.Of(meeting)).AnyAbove(1);
            }

            if (isTakenTwice)
            {
                return k;
            }
        }

        return -1;
    }

    /// <summary>F with its cap, which changes it only where the plain rate is above e. It is at most 1.</summary>
    /// <param name="from">
    /// The rate e from which F bends smoothly towards 1, as e + (1 - e) u / sqrt(1 + u²) with u = (C / Σ V S N - e) / (1 - e);
    /// or 1, for a plain cap.
    /// </param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T CappedRate<T>(T wanted, T available, double from, out T shortfall)
        where T : struct, IReal<T>
    {
        var plain = PlainRate(wanted, available);
        var capped = from < 1 ? plain.Along(new Easing(from)) : 1;
        shortfall = plain.IfAbove(from, wanted - (capped * available), default);
        return plain.IfAbove(from, capped, plain);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T PlainRate<T>(T wanted, T available)
        where T : struct, IReal<T> => wanted / available.AtLeast(1e-30);

    private readonly struct Easing(double from) : ICurve
    {
        public (double Value, double Slope) At(double x)
        {
            var u = (x - from) / (1 - from);
            var root = Math.Sqrt(1 + (u * u));
            return (from + ((1 - from) * u / root), 1 / (root * root * root));
        }
    }
}
