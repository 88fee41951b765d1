using System.Runtime.CompilerServices;

namespace IstPlatform.Numerics.Differentiation;

/// <summary>
/// A number that a model is written over once: <see cref="Real"/> to simulate, <see cref="Dual"/> to get exact derivatives as well.
/// Both give the same bits for the value. The default of each is zero.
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
        where T : struct, IReal<T>
    {
        var value = PortableMath.Exp(x.Value);
        return x.Through(value, value);
    }

    public static T Log<T>(this T x)
        where T : struct, IReal<T> => x.Through(PortableMath.Log(x.Value), 1 / x.Value);

    /// <summary>x to a positive power; 0 where x is not positive.</summary>
    public static T Pow<T>(this T x, double power)
        where T : struct, IReal<T>
    {
        if (!(x.Value > 0))
        {
            return default;
        }

        var value = PortableMath.Pow(x.Value, power);
        return x.Through(value, power * value / x.Value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T AtLeast<T>(this T x, double floor)
        where T : struct, IReal<T> => x.Value >= floor ? x : floor;
}
