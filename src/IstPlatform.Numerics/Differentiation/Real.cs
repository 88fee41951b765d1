using System.Runtime.CompilerServices;

namespace IstPlatform.Numerics.Differentiation;

/// <summary>A plain double, for code written over <see cref="IReal{T}"/>.</summary>
public readonly record struct Real(double Value) : IReal<Real>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Real(double constant) => new(constant);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator +(Real left, Real right) => new(left.Value + right.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator -(Real left, Real right) => new(left.Value - right.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator *(Real left, Real right) => new(left.Value * right.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator *(double left, Real right) => new(left * right.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator /(Real left, Real right) => new(left.Value / right.Value);

    public Real Through(double value, double slope) => new(value);
}
