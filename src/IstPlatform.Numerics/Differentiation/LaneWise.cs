using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace IstPlatform.Numerics.Differentiation;

/// <summary>A function of one number, and its slope there.</summary>
public interface ICurve
{
    (double Value, double Slope) At(double x);
}

/// <summary>
/// Choices and functions that each lane of a <see cref="RealLanes"/> makes for itself. Any other number counts as having one lane.
/// </summary>
/// <remarks>The compiler settles each test of the type, so none is made at run time.</remarks>
public static class LaneWise
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Count<T>() => typeof(T) == typeof(RealLanes) ? RealLanes.Count : 1;

    /// <summary>A number with no derivatives. Lanes for which there are no values take the last one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Of<T>(ReadOnlySpan<double> byLane)
        where T : struct, IReal<T>
    {
        if (typeof(T) != typeof(RealLanes))
        {
            return byLane[0];
        }

        var last = byLane.Length - 1;
        return From<T>(Vector512.Create(
            byLane[0], byLane[Math.Min(1, last)], byLane[Math.Min(2, last)], byLane[Math.Min(3, last)],
            byLane[Math.Min(4, last)], byLane[Math.Min(5, last)], byLane[Math.Min(6, last)], byLane[Math.Min(7, last)]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double InLane<T>(this T x, int lane)
        where T : struct, IReal<T> => typeof(T) == typeof(RealLanes) ? VectorOf(x)[lane] : x.Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyAbove<T>(this T x, double limit)
        where T : struct, IReal<T> =>
        typeof(T) == typeof(RealLanes) ? Vector512.GreaterThanAny(VectorOf(x), Vector512.Create(limit)) : x.Value > limit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T IfAbove<T>(this T x, double limit, T then, T otherwise)
        where T : struct, IReal<T>
    {
        if (typeof(T) == typeof(RealLanes))
        {
            var isAbove = Vector512.GreaterThan(VectorOf(x), Vector512.Create(limit));
            return From<T>(Vector512.ConditionalSelect(isAbove, VectorOf(then), VectorOf(otherwise)));
        }

        return x.Value > limit ? then : otherwise;
    }

    /// <summary>The product with a factor that has no derivatives, which is cheaper than one of two such numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T TimesPlain<T>(this T x, T factor)
        where T : struct, IReal<T> => typeof(T) == typeof(RealLanes) ? factor * x : factor.Value * x;

    /// <summary>The quotient of a number that has no derivatives, which is cheaper likewise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T PlainOver<T>(this T x, T divisor)
        where T : struct, IReal<T>
    {
        if (typeof(T) == typeof(RealLanes))
        {
            return x / divisor;
        }

        var quotient = x.Value / divisor.Value;
        return divisor.Through(quotient, -quotient / divisor.Value);
    }

    /// <summary>A function of a number, by the chain rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Along<T, TCurve>(this T x, TCurve curve)
        where T : struct, IReal<T>
        where TCurve : struct, ICurve
    {
        if (typeof(T) == typeof(RealLanes))
        {
            return From<T>(EachLane(VectorOf(x), curve));
        }

        var (value, slope) = curve.At(x.Value);
        return x.Through(value, slope);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector512<double> VectorOf<T>(T x)
        where T : struct => Unsafe.BitCast<T, RealLanes>(x).Lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static T From<T>(Vector512<double> lanes)
        where T : struct => Unsafe.BitCast<RealLanes, T>(new RealLanes(lanes));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector512<double> EachLane<TCurve>(Vector512<double> lanes, TCurve curve)
        where TCurve : struct, ICurve
    {
        foreach (ref var lane in MemoryMarshal.Cast<Vector512<double>, double>(new Span<Vector512<double>>(ref lanes)))
        {
            lane = curve.At(lane).Value;
        }

        return lanes;
    }
}
