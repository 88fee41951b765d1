using IstPlatform.Numerics.Linear;

namespace IstPlatform.Numerics.Optimisation;

/// <summary>A function to minimise, or minus the logarithm of a density, with its gradient. One thread at a time.</summary>
public abstract class SmoothFunction(int size)
{
    public int Size { get; } = size;

    /// <summary>Zeros for a point or a gradient, padded to whole blocks.</summary>
    public double[] NewVector() => new double[Lanes.BlocksFor(Size) * Lanes.Width];

    /// <summary>Reads and writes the first <see cref="Size"/> elements. Where the function has no value it gives NaN or infinity.</summary>
    public abstract double Evaluate(ReadOnlySpan<double> x, Span<double> gradient);

    /// <summary>The Hessian by rows, from forward differences of the gradient, made symmetric.</summary>
    public double[][] Hessian(ReadOnlySpan<double> x)
    {
        const double step = 1.0 / (1 << 24);
        var (moved, here) = (Lanes.Padded(x), NewVector());
        Evaluate(moved, here);
        var rows = new double[Size][];
        for (var i = 0; i < Size; i++)
        {
            moved[i] += step;
            Evaluate(moved, rows[i] = NewVector());
            moved[i] = x[i];
            for (var j = 0; j <= i; j++)
            {
                rows[i][j] = rows[j][i] = (rows[i][j] - here[j] + (rows[j][i] - here[i])) / (2 * step);
            }
        }

        return rows;
    }
}

/// <summary>A function in the variables z for which x = centre + Aᵀ z.</summary>
public sealed class WhitenedFunction(SmoothFunction function, double[] centre, Whitening whitening) : SmoothFunction(function.Size)
{
    private readonly double[] point = function.NewVector();
    private readonly double[] slope = function.NewVector();

    /// <summary>The x of a z. The next call overwrites it.</summary>
    public ReadOnlySpan<double> Original(ReadOnlySpan<double> z)
    {
        whitening.Unwhiten(z, point);
        for (var i = 0; i < Size; i++)
        {
            point[i] += centre[i];
        }

        return point.AsSpan(0, Size);
    }

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        var value = function.Evaluate(Original(x), slope);
        whitening.Whiten(slope, gradient);
        return value;
    }
}
