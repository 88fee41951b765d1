using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Linear;

namespace IstPlatform.Numerics.Optimisation;

/// <summary>
/// A parameter that is free to move: its place among a function's arguments, and its bounds, both finite or both infinite.
/// </summary>
public readonly record struct FreeParameter(int Place, double Min, double Max)
{
    public bool IsBounded => double.IsFinite(Min);
}

/// <summary>
/// A function of some of another's arguments, each mapped from the whole line on to its bounds. The rest keep their values.
/// </summary>
public abstract class Coordinates(SmoothFunction function, FreeParameter[] free, double[] values) : SmoothFunction(free.Length)
{
    private readonly double[] point = Lanes.Padded(values);
    private readonly double[] slope = function.NewVector();

    /// <summary>The coordinates of the values that it was given. One that is on or near a bound is brought just inside.</summary>
    public double[] Start => Array.ConvertAll(free, each => each.IsBounded
        ? FromShare(Math.Clamp((values[each.Place] - each.Min) / (each.Max - each.Min), 0.002, 0.998))
        : values[each.Place]);

    /// <summary>All the arguments at some coordinates. The next call overwrites them.</summary>
    [MethodImpl(Lanes.Hot)]
    public ReadOnlySpan<double> Arguments(ReadOnlySpan<double> u)
    {
        for (var i = 0; i < free.Length; i++)
        {
            var (place, min, max) = free[i];
            point[place] = free[i].IsBounded ? min + ((max - min) * Map(u[i]).Share) : u[i];
        }

        return point.AsSpan(0, function.Size);
    }

    [MethodImpl(Lanes.Hot)]
    public sealed override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        var value = function.Evaluate(Arguments(x), slope);
        for (var i = 0; i < free.Length; i++)
        {
            gradient[i] = slope[free[i].Place];
            if (free[i].IsBounded)
            {
                var mapped = Map(x[i]);
                value += mapped.Cost;
                gradient[i] = (gradient[i] * (free[i].Max - free[i].Min) * mapped.Slope) + mapped.CostSlope;
            }
        }

        return value;
    }

    /// <summary>How far between the bounds a coordinate lies, what it adds to the function, and the derivatives of both.</summary>
    protected abstract (double Share, double Slope, double Cost, double CostSlope) Map(double u);

    protected abstract double FromShare(double share);
}

/// <summary>
/// For minimising: a smooth wave that turns back at each bound, so that a minimum on a bound is an ordinary minimum in u.
/// </summary>
public sealed class FoldedCoordinates(SmoothFunction function, FreeParameter[] free, double[] values) : Coordinates(function, free, values)
{
    /// <summary>share = ½ + t (3 - t²)/4, where t runs from -1 to 1 and back as u grows by 4.</summary>
    protected override (double Share, double Slope, double Cost, double CostSlope) Map(double u)
    {
        var phase = u - (4 * Math.Floor((u + 1) / 4));
        var (t, direction) = phase <= 1 ? (phase, 1) : (2 - phase, -1);
        return (0.5 + (t * (3 - (t * t)) / 4), direction * 0.75 * (1 - (t * t)), 0, 0);
    }

    protected override double FromShare(double share) => Root.Between(u => Map(u).Share - share, -1, 1, 1e-14) ?? 0;
}

/// <summary>For sampling: the logistic function, with the Jacobian that keeps the density of the arguments as it was.</summary>
public sealed class LogisticCoordinates(SmoothFunction function, FreeParameter[] free, double[] values)
    : Coordinates(function, free, values)
{
    protected override (double Share, double Slope, double Cost, double CostSlope) Map(double u)
    {
        var tail = PortableMath.Exp(-Math.Abs(u));
        var share = (u >= 0 ? 1 : tail) / (1 + tail);
        return (share, tail / ((1 + tail) * (1 + tail)), Math.Abs(u) + (2 * PortableMath.Log1P(tail)), (2 * share) - 1);
    }

    protected override double FromShare(double share) => PortableMath.Log(share / (1 - share));
}
