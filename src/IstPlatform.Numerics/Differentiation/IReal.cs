using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IstPlatform.Numerics.Differentiation;

/// <summary>
/// A number that a model is written over once: <see cref="Real"/> to simulate, <see cref="Dual"/> to get exact derivatives as well.
/// Both give the same bits for the value. The default of each is zero.
/// Code that is also to run over <see cref="RealLanes"/> must use <see cref="LaneWise"/> in place of <see cref="Value"/>.
/// </summary>
public interface IReal<T>
    where T : struct, IReal<T>
{
    double Value { get; }

    static abstract implicit operator T(double constant);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator *(double left, T right);

    static abstract T operator /(T left, T right);

    /// <summary>The chain rule: f of this number, given f's value and slope here.</summary>
    T Through(double value, double slope);
}

public static class RealFunctions
{
    public static T Exp<T>(this T x)
        where T : struct, IReal<T> => x.Along(default(Exponential));

    public static T Log<T>(this T x)
        where T : struct, IReal<T> => x.Along(default(Logarithm));

    /// <summary>x to a positive power; 0 where x is not positive.</summary>
    public static T Pow<T>(this T x, double power)
        where T : struct, IReal<T> => x.AnyAbove(0) ? x.IfAbove(0, x.Along(new Power(power)), default) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T AtLeast<T>(this T x, double floor)
        where T : struct, IReal<T>
    {
        if (typeof(T) == typeof(RealLanes))
        {
            var (lanes, floors) = (LaneWise.VectorOf(x), Vector512.Create(floor));
            return LaneWise.From<T>(Vector512.ConditionalSelect(Vector512.GreaterThanOrEqual(lanes, floors), lanes, floors));
        }

        return x.Value >= floor ? x : floor;
    }

    private readonly struct Exponential : ICurve
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double Slope) At(double x)
        {
            var value = PortableMath.Exp(x);
            return (value, value);
        }
    }

    private readonly struct Logarithm : ICurve
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double Slope) At(double x) => (PortableMath.Log(x), 1 / x);
    }

    private readonly struct Power(double power) : ICurve
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double Slope) At(double x)
        {
            var value = PortableMath.Pow(x, power);
            return (value, power * value / x);
        }
    }
}
