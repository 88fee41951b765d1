using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IstPlatform.Numerics.Differentiation;

/// <summary>Derivatives in some directions, held in whole vectors. Each direction is worked on by itself.</summary>
internal interface IDirections<T>
    where T : struct, IDirections<T>
{
    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, Vector512<double> factor);
}

[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Eight(Vector512<double> lanes) : IDirections<Eight>
{
    private readonly Vector512<double> lanes = lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Eight operator +(Eight left, Eight right) => new(left.lanes + right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Eight operator -(Eight left, Eight right) => new(left.lanes - right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Eight operator *(Eight left, Vector512<double> factor) => new(left.lanes * factor);
}

[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Sixteen(Vector512<double> a, Vector512<double> b) : IDirections<Sixteen>
{
    private readonly Vector512<double> a = a, b = b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Sixteen operator +(Sixteen left, Sixteen right) => new(left.a + right.a, left.b + right.b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Sixteen operator -(Sixteen left, Sixteen right) => new(left.a - right.a, left.b - right.b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Sixteen operator *(Sixteen left, Vector512<double> factor) => new(left.a * factor, left.b * factor);
}

[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct ThirtyTwo(Vector512<double> a, Vector512<double> b, Vector512<double> c, Vector512<double> d)
    : IDirections<ThirtyTwo>
{
    private readonly Vector512<double> a = a, b = b, c = c, d = d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ThirtyTwo operator +(ThirtyTwo left, ThirtyTwo right) =>
        new(left.a + right.a, left.b + right.b, left.c + right.c, left.d + right.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ThirtyTwo operator -(ThirtyTwo left, ThirtyTwo right) =>
        new(left.a - right.a, left.b - right.b, left.c - right.c, left.d - right.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ThirtyTwo operator *(ThirtyTwo left, Vector512<double> factor) =>
        new(left.a * factor, left.b * factor, left.c * factor, left.d * factor);
}
