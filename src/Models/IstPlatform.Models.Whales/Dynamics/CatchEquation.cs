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
    /// <summary>Gives each catch of a list its Σ V S N.</summary>
    /// <param name="sums">Every E.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FindAvailable<T>(CatchList list, Shares<T> shares, ReadOnlySpan<T> sums, Span<T> available)
        where T : struct, IReal<T>
    {
        // A list gives no meeting a catch outside these, so none needs a check, here or in Harvest.
        available[..list.Numbers.Length].Clear();
        ref var first = ref MemoryMarshal.GetReference(available);
        var rows = shares.Open();
        foreach (ref readonly var animals in list.Classes.AsSpan())
        {
            var selected = sums[animals.Sum];
            foreach (ref readonly var meeting in list.MeetingsOf(animals))
            {
                Unsafe.Add(ref first, (nuint)(uint)meeting.Catch) += rows.Of(meeting) * selected;
            }
        }
    }

    /// <summary>F = C / Σ V S N, before any cap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T PlainRate<T>(T wanted, T available)
        where T : struct, IReal<T> => wanted.PlainOver(available.AtLeast(1e-30));

    /// <summary>A class's harvest so far, plus Σ F V over its meetings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Harvest<T>(T share, ReadOnlySpan<ListedMeeting> meetings, Shares<T>.Reader rows, ReadOnlySpan<T> rates)
        where T : struct, IReal<T>
    {
        ref var first = ref MemoryMarshal.GetReference(rates);
        foreach (ref readonly var meeting in meetings)
        {
            share += Unsafe.Add(ref first, (nuint)(uint)meeting.Catch) * rows.Of(meeting);
        }

        return share;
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
