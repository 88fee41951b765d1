using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Linear;

namespace IstPlatform.Numerics.Reverse;

/// <summary>A function y(x) of one number.</summary>
internal interface IElementary
{
    static abstract double Value(double x);

    static abstract double Slope(double x, double y);
}

/// <summary>Applies a function to each element.</summary>
internal sealed class Map<T>(Variable x) : Operation(x.Length, x)
    where T : struct, IElementary
{
    [MethodImpl(Lanes.Hot)]
    public override void Forward()
    {
        var result = Result.Values;
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = T.Value(x.Values[i]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void Backward()
    {
        var adjoint = Result.Adjoints;
        for (var i = 0; i < adjoint.Length; i++)
        {
            x.Adjoints[i] += adjoint[i] * T.Slope(x.Values[i], Result.Values[i]);
        }
    }
}

internal readonly struct Exponential : IElementary
{
    public static double Value(double x) => PortableMath.Exp(x);

    public static double Slope(double x, double y) => y;
}

internal readonly struct Logarithm : IElementary
{
    public static double Value(double x) => PortableMath.Log(x);

    public static double Slope(double x, double y) => 1 / x;
}

internal readonly struct SquareRoot : IElementary
{
    public static double Value(double x) => Math.Sqrt(x);

    public static double Slope(double x, double y) => 0.5 / y;
}

internal readonly struct PositivePart : IElementary
{
    public static double Value(double x) => Math.Max(0, x);

    public static double Slope(double x, double y) => x > 0 ? 1 : 0;
}

internal readonly struct Reciprocal : IElementary
{
    public static double Value(double x) => 1 / x;

    public static double Slope(double x, double y) => -y * y;
}
