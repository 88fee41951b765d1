using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Numerics.Optimisation;

/// <summary>One term f(u) of an objective: a convex function f of a model's prediction u, with f, f' and f'' at u.</summary>
public readonly record struct Term<T>(T Prediction, double Value, double Slope, double Curvature)
    where T : struct, IReal<T>;

public static class Term
{
    /// <summary>f(u) = u² / 2, for a residual in standard deviations.</summary>
    public static Term<T> Square<T>(T residual)
        where T : struct, IReal<T> => new(residual, 0.5 * residual.Value * residual.Value, residual.Value, 1);
}

/// <summary>A sum of terms to minimise. At one point it gives the same terms, in the same order, every time.</summary>
public interface IObjective
{
    void Evaluate(ReadOnlySpan<Dual> point, List<Term<Dual>> terms);
}

/// <summary>An objective's value at a point, its exact gradient Σ f' ∇u, and its Gauss-Newton curvature Σ f'' ∇u ∇uᵀ.</summary>
public sealed record LocalModel(double[] Point, double Value, double[] Gradient, double[,] Curvature)
{
    /// <summary>Evaluates the objective once for every <see cref="Dual.Directions"/> variables.</summary>
    /// <param name="toBeat">A point whose value is this or more is of no further use, and gets no gradient or curvature.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LocalModel At(IObjective objective, double[] point, List<Term<Dual>> terms, double? toBeat = null)
    {
        var n = point.Length;
        var variables = new Dual[n];
        double[] jacobian = [];
        var value = 0.0;
        for (var first = 0; first == 0 || first < n; first += Dual.Directions)
        {
            var count = Math.Min(Dual.Directions, n - first);
            for (var i = 0; i < n; i++)
            {
                variables[i] = i >= first && i < first + count ? Dual.Variable(point[i], i - first) : point[i];
            }

            terms.Clear();
            objective.Evaluate(variables, terms);
            if (first == 0)
            {
                foreach (ref readonly var term in CollectionsMarshal.AsSpan(terms))
                {
                    value += term.Value;
                }

                if (value >= toBeat)
                {
                    return new LocalModel(point, value, [], new double[0, 0]);
                }

                jacobian = new double[terms.Count * n];
            }

            for (var t = 0; t < terms.Count; t++)
            {
                var prediction = terms[t].Prediction;
                for (var i = 0; i < count; i++)
                {
                    jacobian[(t * n) + first + i] = prediction.Derivative(i);
                }
            }
        }

        return Summed(point, value, terms, jacobian);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static LocalModel Summed(double[] point, double value, List<Term<Dual>> terms, double[] jacobian)
    {
        var n = point.Length;
        var (gradient, triangle) = (new double[n], new double[n * n]);
        for (var t = 0; t < terms.Count; t++)
        {
            var term = terms[t];
            var row = jacobian.AsSpan(t * n, n);
            for (var i = 0; i < n; i++)
            {
                gradient[i] += term.Slope * row[i];
                var scaled = term.Curvature * row[i];
                var sums = triangle.AsSpan(i * n, i + 1);
                for (var j = 0; j < sums.Length; j++)
                {
                    sums[j] += scaled * row[j];
                }
            }
        }

        var curvature = new double[n, n];
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                curvature[j, i] = curvature[i, j] = triangle[(i * n) + j];
            }
        }

        return new LocalModel(point, value, gradient, curvature);
    }
}
