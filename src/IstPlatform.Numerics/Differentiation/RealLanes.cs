using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IstPlatform.Numerics.Differentiation;

/// <summary>
/// The same number in each of <see cref="Count"/> replicates, one to a lane of a vector. Each lane gets the bits that a
/// <see cref="Real"/> would, whatever the other lanes hold.
/// </summary>
/// <remarks>It has no one value to branch on, so code that is to run over it chooses with <see cref="LaneWise"/>.</remarks>
public readonly struct RealLanes : IReal<RealLanes>
{
    public const int Count = 8;

    internal readonly Vector512<double> Lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal RealLanes(Vector512<double> lanes) => Lanes = lanes;

    double IReal<RealLanes>.Value => throw NoOneValue();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator RealLanes(double constant) => new(Vector512.Create(constant));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealLanes operator +(RealLanes left, RealLanes right) => new(left.Lanes + right.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealLanes operator -(RealLanes left, RealLanes right) => new(left.Lanes - right.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealLanes operator *(RealLanes left, RealLanes right) => new(left.Lanes * right.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealLanes operator *(double left, RealLanes right) => new(left * right.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealLanes operator /(RealLanes left, RealLanes right) => new(left.Lanes / right.Lanes);

    RealLanes IReal<RealLanes>.Through(double value, double slope) => throw NoOneValue();

    private static NotSupportedException NoOneValue() => new($"Each lane has its own value. Use {nameof(LaneWise)}.");
}
