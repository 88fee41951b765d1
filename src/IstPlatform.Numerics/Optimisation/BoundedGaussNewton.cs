using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Numerics.Optimisation;

/// <param name="ProjectedGradient">The largest derivative, leaving out those that push against a bound.</param>
public sealed record Minimum(double[] Point, double Value, bool Converged, int Iterations, double ProjectedGradient);

/// <summary>
/// Minimises an <see cref="IObjective"/> within bounds by damped Gauss-Newton steps (Levenberg-Marquardt). Along ridges that the data
/// hardly determine, the curvature that Gauss-Newton leaves out matters, so it is learnt from the gradients by a symmetric rank-one
/// update, and used whenever it would have predicted the last step better. Variables should be scaled so that 1 is a large change.
/// </summary>
public sealed class BoundedGaussNewton(IObjective objective, double[] lower, double[] upper)
{
    /// <summary>Converged when gᵀ (G + I)⁻¹ g is below this, over the free variables: a scaled gradient of about 0.0001.</summary>
    private const double Tolerance = 1e-8;
    private const double LongestStep = 1;
    private const double MostDamping = 1e12;

    private readonly int n = lower.Length;
    private readonly List<Term<Dual>> terms = [];

    public Minimum Minimise(double[] start, int mostIterations)
    {
        var here = LocalModel.At(objective, [.. start.Select((x, i) => Math.Clamp(x, lower[i], upper[i]))], terms);
        var learnt = new double[n, n];
        var (damping, useLearnt, iterations) = (0.1, false, 0);
        while (!IsStationary(here) && iterations < mostIterations && damping < MostDamping)
        {
            if (Propose(here, useLearnt ? learnt : null, damping) is not { } point)
            {
                damping *= 4;
                continue;
            }

            iterations++;
            var there = LocalModel.At(objective, point, terms, toBeat: here.Value);
            double[] step = [.. point.Select((x, i) => x - here.Point[i])];
            var plain = Dot(here.Gradient, step) + (0.5 * Dot(step, Times(here.Curvature, step)));
            var augmented = plain + (0.5 * Dot(step, Times(learnt, step)));
            var (actual, predicted) = (there.Value - here.Value, useLearnt ? augmented : plain);
            useLearnt = Math.Abs(augmented - actual) < Math.Abs(plain - actual);
            if (actual < 0)
            {
                var agreement = actual / predicted;
                damping = Math.Max(1e-9, damping * (agreement > 0.7 ? 0.2 : agreement > 0.25 ? 1 : 2));
                Learn(learnt, step, here, there);
                here = there;
            }
            else
            {
                damping = Math.Max(damping * 5, 0.5 * Math.Abs(predicted) / Math.Max(Dot(step, step), 1e-30));
            }
        }

        var projected = Free(here).Select(i => Math.Abs(here.Gradient[i])).DefaultIfEmpty(0).Max();
        return new Minimum(here.Point, here.Value, IsStationary(here), iterations, projected);
    }

    /// <summary>S += r rᵀ / (rᵀ s), where r is the change in gradient that neither G nor S accounts for.</summary>
    private void Learn(double[,] learnt, double[] step, LocalModel from, LocalModel to)
    {
        var (known, guessed) = (Times(to.Curvature, step), Times(learnt, step));
        double[] r = [.. Enumerable.Range(0, n).Select(i => to.Gradient[i] - from.Gradient[i] - known[i] - guessed[i])];
        var along = Dot(r, step);
        if (!(along * along > 1e-6 * Dot(r, r) * Dot(step, step)))
        {
            return;
        }

        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < n; j++)
            {
                learnt[i, j] += r[i] * r[j] / along;
            }
        }
    }

    private bool IsStationary(LocalModel here) =>
        double.IsFinite(here.Value) && Solve(here, null, 1, Free(here)) is { } step && -Dot(here.Gradient, step) < Tolerance;

    private List<int> Free(LocalModel here) => [.. Enumerable.Range(0, n).Where(i => !Blocked(here, i, -here.Gradient[i]))];

    private bool Blocked(LocalModel here, int i, double direction) =>
        (here.Point[i] <= lower[i] && direction <= 0) || (here.Point[i] >= upper[i] && direction >= 0);

    /// <summary>The next point to try, or null where the damped curvature is not positive definite.</summary>
    private double[]? Propose(LocalModel here, double[,]? learnt, double damping)
    {
        var free = Free(here);
        while (Solve(here, learnt, damping, free) is { } step)
        {
            if (free.RemoveAll(i => Blocked(here, i, step[i])) > 0)
            {
                continue;
            }

            // The step keeps its direction, and ends exactly on the first bound that it meets.
            double Room(int i) => step[i] == 0 ? double.MaxValue : ((step[i] < 0 ? lower[i] : upper[i]) - here.Point[i]) / step[i];
            var length = free.Select(i => Math.Min(Room(i), LongestStep / Math.Abs(step[i]))).Append(1).Min();
            return [.. here.Point.Select((x, i) =>
                Room(i) <= length ? (step[i] < 0 ? lower[i] : upper[i]) : Math.Clamp(x + (length * step[i]), lower[i], upper[i]))];
        }

        return null;
    }

    /// <summary>Solves (G + S + damping I) step = -g over the free variables, by Cholesky's method.</summary>
    private double[]? Solve(LocalModel here, double[,]? learnt, double damping, List<int> free)
    {
        var m = free.Count;
        var factor = new double[m, m];
        var y = new double[m];
        for (var i = 0; i < m; i++)
        {
            y[i] = -here.Gradient[free[i]];
            for (var j = 0; j <= i; j++)
            {
                var sum = here.Curvature[free[i], free[j]] + (learnt?[free[i], free[j]] ?? 0) + (i == j ? damping : 0);
                for (var k = 0; k < j; k++)
                {
                    sum -= factor[i, k] * factor[j, k];
                }

                if (i == j && !(sum > 0))
                {
                    return null;
                }

                factor[i, j] = i == j ? Math.Sqrt(sum) : sum / factor[j, j];
                y[i] = i == j ? y[i] / factor[i, i] : y[i] - (factor[i, j] * y[j]);
            }
        }

        var step = new double[n];
        for (var i = m - 1; i >= 0; i--)
        {
            for (var k = i + 1; k < m; k++)
            {
                y[i] -= factor[k, i] * y[k];
            }

            step[free[i]] = y[i] /= factor[i, i];
        }

        return step.All(double.IsFinite) ? step : null;
    }

    private double[] Times(double[,] matrix, double[] vector)
    {
        var product = new double[n];
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < n; j++)
            {
                product[i] += matrix[i, j] * vector[j];
            }
        }

        return product;
    }

    private static double Dot(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
