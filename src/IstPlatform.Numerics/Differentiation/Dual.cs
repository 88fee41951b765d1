using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IstPlatform.Numerics.Differentiation;

/// <summary>A number with its derivatives in <see cref="Directions"/> directions at once (forward-mode differentiation).</summary>
/// <remarks>
/// The value and each direction have a lane to themselves, so the bits do not depend on the processor's vector width,
/// and the eight lanes fill one cache line.
/// </remarks>
public readonly struct Dual : IReal<Dual>
{
    public const int Directions = 7;

    private const int Width = 4;

    /// <summary>The value, then the first three directions.</summary>
    private readonly Vector256<double> low;
    private readonly Vector256<double> high;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Dual(Vector256<double> low, Vector256<double> high)
    {
        this.low = low;
        this.high = high;
    }

    public double Value { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => low.ToScalar(); }

    private static Vector256<double> DirectionLanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector256.Create(0, -1, -1, -1).AsDouble();
    }

    private Vector256<double> ValueInEveryLane
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector256.Shuffle(low, Vector256<long>.Zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Dual(double constant) => new(Vector256.CreateScalar(constant), default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator +(Dual left, Dual right) => new(left.low + right.low, left.high + right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator -(Dual left, Dual right) => new(left.low - right.low, left.high - right.high);

    // (uv)' = u'v + uv'. In the value's lane the second term becomes -0, which changes no number that it is added to.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator *(Dual left, Dual right)
    {
        var u = left.ValueInEveryLane;
        var v = right.ValueInEveryLane;
        return new((left.low * v) + WithValue(right.low * u, -0.0), (left.high * v) + (right.high * u));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator *(double left, Dual right) => new(right.low * left, right.high * left);

    // (u/v)' = (u' - (u/v) v') / v
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator /(Dual left, Dual right)
    {
        var (ratio, inverse) = (left.Value / right.Value, 1 / right.Value);
        return new(WithValue((left.low - (right.low * ratio)) * inverse, ratio), (left.high - (right.high * ratio)) * inverse);
    }

    /// <summary>A variable: its derivative is 1 in its own direction and 0 in the others.</summary>
    public static Dual Variable(double value, int direction) => direction + 1 < Width
        ? new(Vector256.CreateScalar(value).WithElement(direction + 1, 1), default)
        : new(Vector256.CreateScalar(value), Vector256<double>.Zero.WithElement(direction + 1 - Width, 1));

    public double Derivative(int direction) => direction + 1 < Width ? low[direction + 1] : high[direction + 1 - Width];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Dual Through(double value, double slope) => new(WithValue(low * slope, value), high * slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> WithValue(Vector256<double> lanes, double value) =>
        (lanes & DirectionLanes) | Vector256.CreateScalar(value);
}
