using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IstPlatform.Numerics.Optimisation;

/// <summary>Linear algebra for a few dozen variables, with every sum in a fixed order. A matrix is stored row by row.</summary>
internal static class Small
{
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>y += factor · x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        var i = 0;
        for (; i + Vector256<double>.Count <= x.Length; i += Vector256<double>.Count)
        {
            (Vector256.Create<double>(y[i..]) + (factor * Vector256.Create(x[i..]))).CopyTo(y[i..]);
        }

        for (; i < x.Length; i++)
        {
            y[i] += factor * x[i];
        }
    }

    /// <summary>M += factor · x xᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddSquare(double[] matrix, double factor, ReadOnlySpan<double> x)
    {
        for (var i = 0; i < x.Length; i++)
        {
            if (x[i] != 0)
            {
                AddScaled(matrix.AsSpan(i * x.Length, x.Length), factor * x[i], x);
            }
        }
    }

    public static double[] Difference(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x - y)];

    public static double[] Times(double[] matrix, double[] x)
    {
        var product = new double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            product[i] = Dot(matrix.AsSpan(i * x.Length, x.Length), x);
        }

        return product;
    }

    /// <summary>
    /// Solves M x = -g over some variables by Cholesky's method, with the others 0. Null unless M is positive definite there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[]? Descend(double[] matrix, double[] gradient, List<int> free)
    {
        var (n, m) = (gradient.Length, free.Count);
        var (factor, y, x) = (new double[m * m], new double[m], new double[n]);
        for (var i = 0; i < m; i++)
        {
            var row = factor.AsSpan(i * m, m);
            for (var j = 0; j <= i; j++)
            {
                var rest = matrix[(free[i] * n) + free[j]] - Dot(row[..j], factor.AsSpan(j * m, j));
                if (i == j && !(rest > 0))
                {
                    return null;
                }

                row[j] = i == j ? Math.Sqrt(rest) : rest / factor[(j * m) + j];
            }

            y[i] = (-gradient[free[i]] - Dot(row[..i], y)) / row[i];
        }

        for (var i = m - 1; i >= 0; i--)
        {
            x[free[i]] = y[i] /= factor[(i * m) + i];
            AddScaled(y, -y[i], factor.AsSpan(i * m, i));
        }

        return Array.TrueForAll(x, double.IsFinite) ? x : null;
    }
}
