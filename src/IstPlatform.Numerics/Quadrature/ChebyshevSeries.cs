using System.Runtime.CompilerServices;

namespace IstPlatform.Numerics.Quadrature;

/// <summary>A polynomial that stands in for a smooth function on [0, 1], and can say how well it does so.</summary>
public readonly struct ChebyshevSeries
{
    /// <summary>How many values <see cref="Through"/> takes.</summary>
    public const int Points = Degree + 1;

    private const int Degree = 15;
    private static readonly double[] Cosines = [.. Enumerable.Range(0, Points * Points).Select(CosineAt)];
    private readonly double[] _coefficients;

    private ChebyshevSeries(double[] coefficients) => _coefficients = coefficients;

    /// <summary>The size of the last two terms: a cautious estimate of the largest error.</summary>
    public double Error => Math.Abs(_coefficients[^1]) + Math.Abs(_coefficients[^2]);

    /// <summary>Where the function is sampled: from 0 to 1 inclusive, closer together at the ends.</summary>
    public static double Node(int index) => (1 + Cosines[Points + index]) / 2;

    /// <summary>The polynomial that takes these values at the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ChebyshevSeries Through(ReadOnlySpan<double> values)
    {
        var coefficients = new double[Points];
        for (var k = 0; k < Points; k++)
        {
            var cosines = Cosines.AsSpan(k * Points, Points);
            var sum = ((values[0] * cosines[0]) + (values[Degree] * cosines[Degree])) / 2;
            for (var i = 1; i < Degree; i++)
            {
                sum += values[i] * cosines[i];
            }

            coefficients[k] = sum * (k is 0 or Degree ? 1.0 : 2.0) / Degree;
        }

        return new ChebyshevSeries(coefficients);
    }

    /// <summary>The value at t, by Clenshaw's recurrence.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double t)
    {
        var x = (2 * t) - 1;
        var (next, afterNext) = (0.0, 0.0);
        for (var k = _coefficients.Length - 1; k > 0; k--)
        {
            (next, afterNext) = (_coefficients[k] - afterNext + (2 * x * next), next);
        }

        return _coefficients[0] - afterNext + (x * next);
    }

    /// <summary>The integral from 0 to t, as a series in t.</summary>
    public ChebyshevSeries Integral()
    {
        var terms = new double[_coefficients.Length + 1];
        for (var k = 1; k < terms.Length; k++)
        {
            var before = k == 1 ? 2 * _coefficients[0] : _coefficients[k - 1];
            var after = k + 1 < _coefficients.Length ? _coefficients[k + 1] : 0;
            terms[k] = (before - after) / (4 * k);
            terms[0] += k % 2 == 1 ? terms[k] : -terms[k];
        }

        return new ChebyshevSeries(terms);
    }

    /// <summary>Chebyshev polynomial number index / Points at node number index % Points.</summary>
    private static double CosineAt(int index) => Cosine.OfHalfTurns(index / Points * (Degree - (index % Points)) / (double)Degree);
}
