using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace IstPlatform.Numerics.Differentiation;

/// <summary>
/// A <see cref="Dual"/> with more directions. Each direction gets the bits that it would get there. A model with many parameters
/// then needs fewer passes, and so does its indexing, branching and scalar functions less often.
/// </summary>
internal readonly struct WideDual<TMore> : IReal<WideDual<TMore>>, IDual<WideDual<TMore>>
    where TMore : struct, IDirections<TMore>
{
    private readonly Dual first;
    private readonly TMore more;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WideDual(Dual first, TMore more)
    {
        this.first = first;
        this.more = more;
    }

    public static int Directions => Dual.Directions + (Unsafe.SizeOf<TMore>() / sizeof(double));

    public double Value { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => first.Value; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator WideDual<TMore>(double constant) => new(constant, default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual<TMore> operator +(WideDual<TMore> left, WideDual<TMore> right) =>
        new(left.first + right.first, left.more + right.more);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual<TMore> operator -(WideDual<TMore> left, WideDual<TMore> right) =>
        new(left.first - right.first, left.more - right.more);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual<TMore> operator *(WideDual<TMore> left, WideDual<TMore> right) =>
        new(left.first * right.first, (left.more * Vector512.Create(right.Value)) + (right.more * Vector512.Create(left.Value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual<TMore> operator *(double left, WideDual<TMore> right) =>
        new(left * right.first, right.more * Vector512.Create(left));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDual<TMore> operator /(WideDual<TMore> left, WideDual<TMore> right) => new(
        left.first / right.first,
        (left.more - (right.more * Vector512.Create(left.Value / right.Value))) * Vector512.Create(1 / right.Value));

    /// <inheritdoc cref="Dual.Variable"/>
    public static WideDual<TMore> Variable(double value, int direction)
    {
        WideDual<TMore> variable = value;
        MemoryMarshal.Cast<WideDual<TMore>, double>(new Span<WideDual<TMore>>(ref variable))[direction + 1] = 1;
        return variable;
    }

    public double Derivative(int direction) =>
        MemoryMarshal.Cast<WideDual<TMore>, double>(new ReadOnlySpan<WideDual<TMore>>(in this))[direction + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideDual<TMore> Through(double value, double slope) => new(first.Through(value, slope), more * Vector512.Create(slope));
}
