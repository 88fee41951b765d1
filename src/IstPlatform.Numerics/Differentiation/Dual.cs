using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IstPlatform.Numerics.Differentiation;

/// <summary>A number with its derivatives in <see cref="Directions"/> directions at once (forward-mode differentiation).</summary>
/// <remarks>Each direction has a vector lane to itself, so the bits do not depend on the processor's vector width.</remarks>
public readonly struct Dual : IReal<Dual>
{
    public const int Directions = 8;

    private readonly Vector256<double> low;
    private readonly Vector256<double> high;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Dual(double value, Vector256<double> low, Vector256<double> high)
    {
        Value = value;
        this.low = low;
        this.high = high;
    }

    public double Value { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Dual(double constant) => new(constant, default, default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator +(Dual left, Dual right) => new(left.Value + right.Value, left.low + right.low, left.high + right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator -(Dual left, Dual right) => new(left.Value - right.Value, left.low - right.low, left.high - right.high);

    // (uv)' = u'v + uv'
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator *(Dual left, Dual right) => new(
        left.Value * right.Value,
        (left.low * right.Value) + (right.low * left.Value),
        (left.high * right.Value) + (right.high * left.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator *(double left, Dual right) => new(left * right.Value, right.low * left, right.high * left);

    // (u/v)' = (u' - (u/v) v') / v
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator /(Dual left, Dual right)
    {
        var (ratio, inverse) = (left.Value / right.Value, 1 / right.Value);
        return new(ratio, (left.low - (right.low * ratio)) * inverse, (left.high - (right.high * ratio)) * inverse);
    }

    /// <summary>A variable: its derivative is 1 in its own direction and 0 in the others.</summary>
    public static Dual Variable(double value, int direction) => direction < Directions / 2
        ? new(value, Vector256<double>.Zero.WithElement(direction, 1), default)
        : new(value, default, Vector256<double>.Zero.WithElement(direction - (Directions / 2), 1));

    public double Derivative(int direction) => direction < Directions / 2 ? low[direction] : high[direction - (Directions / 2)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Dual Through(double value, double slope) => new(value, low * slope, high * slope);
}
