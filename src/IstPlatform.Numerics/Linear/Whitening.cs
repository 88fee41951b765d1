using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IstPlatform.Numerics.Linear;

/// <summary>
/// The change of variables x = Aᵀ z that turns a Hessian H = C Cᵀ into the identity, where A = C⁻¹ is lower triangular.
/// A standard normal z gives x the covariance H⁻¹. Vectors are padded to whole blocks.
/// </summary>
public sealed class Whitening
{
    private readonly int[] starts;
    private readonly ArraySegment<double> cells;

    private Whitening(int size)
    {
        starts = new int[size + 1];
        for (var i = 0; i < size; i++)
        {
            starts[i + 1] = starts[i] + (Lanes.BlocksFor(i + 1) * Lanes.Width);
        }

        cells = Lanes.Aligned(starts[size]);
    }

    public int Size => starts.Length - 1;

    /// <summary>What was added to the diagonal to make the Hessian positive definite: 0 at a proper minimum.</summary>
    public double Ridge { get; private set; }

    /// <summary>Null where the Hessian holds something that is not a finite number.</summary>
    /// <param name="hessian">By rows. Only its lower triangle is read.</param>
    public static Whitening? Of(double[][] hessian)
    {
        var whitening = new Whitening(hessian.Length);
        for (var ridge = 0.0; ridge < 1e30; ridge = Math.Max(0.25, 8 * ridge))
        {
            if (whitening.Factorise(hessian, ridge))
            {
                whitening.Ridge = ridge;
                whitening.Invert();
                return whitening;
            }
        }

        return null;
    }

    /// <summary>x = Aᵀ z.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Unwhiten(ReadOnlySpan<double> z, Span<double> x)
    {
        x.Clear();
        var sum = Lanes.Blocks(x);
        for (var i = 0; i < Size; i++)
        {
            Lanes.AddMultiple(sum, z[i], Blocks(i));
        }
    }

    /// <summary>Turns a gradient in x into the gradient in z, A g.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Whiten(Span<double> gradient, Span<double> whitened)
    {
        var blocks = Lanes.Blocks(gradient);
        for (var i = Size - 1; i >= 0; i--)
        {
            whitened[i] = Lanes.Dot(Blocks(i), blocks);
        }
    }

    /// <summary>The square root of a diagonal element of H⁻¹ = Aᵀ A.</summary>
    public double StandardDeviation(int index)
    {
        var variance = 0.0;
        for (var i = index; i < Size; i++)
        {
            variance += Row(i)[index] * Row(i)[index];
        }

        return Math.Sqrt(variance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int i) => cells.AsSpan(starts[i], starts[i + 1] - starts[i]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector512<double>> Blocks(int i) => Lanes.Blocks(Row(i));

    /// <summary>Cholesky's method, row by row. The cells not yet reached are zero, so products can run over whole blocks.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool Factorise(double[][] hessian, double ridge)
    {
        for (var i = 0; i < Size; i++)
        {
            var row = Row(i);
            var blocks = Blocks(i);
            row.Clear();
            for (var j = 0; j < i; j++)
            {
                row[j] = (hessian[i][j] - Lanes.Dot(Blocks(j), blocks)) / Row(j)[j];
            }

            var pivot = hessian[i][i] + ridge - Lanes.Dot(blocks, blocks);
            if (!(pivot > 1e-9 && double.IsFinite(pivot)))
            {
                return false;
            }

            row[i] = Math.Sqrt(pivot);
        }

        return true;
    }

    /// <summary>In place: row i of A is (e_i - Σ_j C_ij A_j) / C_ii, over j below i.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Invert()
    {
        var factor = new double[Size + Lanes.Width];
        for (var i = 0; i < Size; i++)
        {
            var row = Row(i);
            row.CopyTo(factor);
            row.Clear();
            for (var j = 0; j < i; j++)
            {
                Lanes.AddMultiple(Lanes.Blocks(row), -factor[j] / factor[i], Blocks(j));
            }

            row[i] = 1 / factor[i];
        }
    }
}
