using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace IstPlatform.Numerics.Optimisation;

/// <summary>Linear algebra for a few dozen variables, with every sum in a fixed order. A matrix is stored row by row.</summary>
internal static class Small
{
    /// <summary>The most variables whose matrix is kept on the stack, where it takes 32 kB.</summary>
    private const int MostOnStack = 64;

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
        ref var to = ref MemoryMarshal.GetReference(y[..x.Length]);
        ref var from = ref MemoryMarshal.GetReference(x);
        for (var times = Vector256.Create(factor); i + Vector256<double>.Count <= x.Length; i += Vector256<double>.Count)
        {
            (Vector256.LoadUnsafe(ref to, (nuint)i) + (times * Vector256.LoadUnsafe(ref from, (nuint)i))).StoreUnsafe(ref to, (nuint)i);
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

    public static double[] Difference(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double[] difference = [.. a];
        AddScaled(difference, -1, b);
        return difference;
    }

    /// <summary>The largest size of any entry.</summary>
    public static double Largest(double[] x) => x.Aggregate(0.0, (largest, each) => Math.Max(largest, Math.Abs(each)));

    /// <summary>M x for a symmetric M, as a sum of its rows, so that no addition waits for the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Times(double[] matrix, double[] x)
    {
        var product = new double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            if (x[i] != 0)
            {
                AddScaled(product, x[i], matrix.AsSpan(i * x.Length, x.Length));
            }
        }

        return product;
    }

    /// <summary>
    /// Solves M x = -g over some variables by Cholesky's method, with the others 0. Null unless M is positive definite there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[]? Descend(double[] matrix, double[] gradient, List<int> free)
    {
        // Column j of the factor L is row j here, and each finished column adds its products to the sums of all later ones at once.
        var (n, m) = (gradient.Length, free.Count);
        var (y, x) = (new double[m], new double[n]);
        var columns = m <= MostOnStack ? stackalloc double[m * m] : new double[m * m];
        for (var j = 0; j < m; j++)
        {
            var column = columns.Slice((j * m) + j, m - j);
            if (matrix[(free[j] * n) + free[j]] - column[0] is not (> 0 and var rest))
            {
                return null;
            }

            column[0] = Math.Sqrt(rest);
            for (var i = 1; i < column.Length; i++)
            {
                column[i] = (matrix[(free[j + i] * n) + free[j]] - column[i]) / column[0];
            }

            for (var i = 1; i < column.Length; i++)
            {
                AddScaled(columns[((j + i) * (m + 1))..], column[i], column[i..]);
            }

            y[j] = (-gradient[free[j]] - y[j]) / column[0];
            AddScaled(y.AsSpan(j + 1), y[j], column[1..]);
        }

        for (var i = m - 1; i >= 0; i--)
        {
            x[free[i]] = y[i] /= columns[(i * m) + i];
            for (var j = 0; j < i; j++)
            {
                y[j] += -y[i] * columns[(j * m) + i];
            }
        }

        return Array.TrueForAll(x, double.IsFinite) ? x : null;
    }
}
