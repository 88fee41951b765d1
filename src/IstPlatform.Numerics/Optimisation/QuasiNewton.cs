using IstPlatform.Numerics.Linear;

namespace IstPlatform.Numerics.Optimisation;

/// <param name="Converged">Whether the step that remains is under <see cref="QuasiNewton.Tolerance"/> standard errors.</param>
public sealed record QuasiNewtonResult(double[] Point, double Value, int Iterations, bool Converged, double LargestDerivative);

/// <summary>
/// L-BFGS, limited-memory BFGS, in rounds. Each works in variables whitened by the Hessian at its start, which costs one gradient for each
/// variable and saves thousands where the variables are as closely correlated as those of a stock assessment.
/// </summary>
public sealed class QuasiNewton
{
    public const double Tolerance = 1e-4;

    private const int Memory = 20;
    private const int IterationsInRound = 100;

    private readonly SmoothFunction function;
    private readonly List<(double[] Step, double[] Change, double Curvature)> pairs = [];
    private double[] point;
    private double[] gradient;
    private double value;

    private QuasiNewton(SmoothFunction function)
    {
        (this.function, point, gradient) = (function, function.NewVector(), function.NewVector());
        value = function.Evaluate(point, gradient);
    }

    private bool IsLevel => Dot(gradient, gradient) < Tolerance * Tolerance;

    /// <param name="nearby">The whitening of a like problem, which saves the first Hessian.</param>
    public static QuasiNewtonResult Minimise(SmoothFunction function, double[] start, int mostIterations, Whitening? nearby = null)
    {
        var (x, iterations, converged) = (start, 0, false);
        while (!converged && iterations < mostIterations && (nearby ?? Whitening.Of(function.Hessian(x))) is { } whitening)
        {
            var whitened = new WhitenedFunction(function, x, whitening);
            var round = new QuasiNewton(whitened);
            var (steps, most) = (0, Math.Min(IterationsInRound, mostIterations - iterations));
            while (steps < most && !round.IsLevel && round.Step())
            {
                steps++;
            }

            // A ridge shrinks the whitened gradient, so only a round without one can show convergence.
            converged = round.IsLevel && whitening.Ridge == 0;
            (x, iterations) = (whitened.Original(round.point).ToArray(), iterations + steps);
            if (steps == 0 && nearby is null)
            {
                break;
            }

            nearby = null;
        }

        var slope = function.NewVector();
        var least = function.Evaluate(x, slope);
        return new(x, least, iterations, converged && double.IsFinite(least), slope.Select(Math.Abs).DefaultIfEmpty().Max());
    }

    private static double Dot(double[] a, double[] b) => Lanes.Dot(Lanes.Blocks(a), Lanes.Blocks(b));

    private static double[] Plus(double[] a, double factor, double[] b)
    {
        double[] sum = [.. a];
        Lanes.AddMultiple(Lanes.Blocks(sum), factor, Lanes.Blocks(b));
        return sum;
    }

    /// <summary>Searches by bisection for a step that meets the weak Wolfe conditions. False if none goes down.</summary>
    private bool Step()
    {
        var ascent = InverseHessianTimesGradient();
        var slope = -Dot(ascent, gradient);
        var (shortest, longest, length) = (0.0, double.PositiveInfinity, Math.Min(1, 10 / Math.Sqrt(Dot(ascent, ascent))));
        (double[] Point, double[] Gradient, double Value)? best = null;
        for (var attempt = 0; attempt < 40 && slope < 0; attempt++)
        {
            var (next, nextGradient) = (Plus(point, -length, ascent), function.NewVector());
            var nextValue = function.Evaluate(next, nextGradient);
            var nextSlope = -Dot(ascent, nextGradient);
            if (!(nextValue <= value + (1e-4 * length * slope) + (1e-13 * Math.Abs(value)) && double.IsFinite(nextValue + nextSlope)))
            {
                longest = length;
            }
            else
            {
                (best, shortest) = ((next, nextGradient, nextValue), length);
                if (nextSlope >= 0.9 * slope)
                {
                    break;
                }
            }

            length = double.IsFinite(longest) ? shortest + ((longest - shortest) * (shortest == 0 ? 0.3 : 0.5)) : 3 * length;
        }

        if (best is { } found)
        {
            Remember(Plus(found.Point, -1, point), Plus(found.Gradient, -1, gradient));
            (point, gradient, value) = found;
        }

        return best is not null;
    }

    private void Remember(double[] step, double[] change)
    {
        if (Dot(step, change) is > 0 and var curvature)
        {
            pairs.Add((step, change, curvature));
            pairs.RemoveRange(0, Math.Max(0, pairs.Count - Memory));
        }
    }

    /// <summary>Nocedal's two-loop recursion.</summary>
    private double[] InverseHessianTimesGradient()
    {
        double[] q = [.. gradient];
        var alpha = new double[pairs.Count];
        for (var i = pairs.Count - 1; i >= 0; i--)
        {
            alpha[i] = Dot(pairs[i].Step, q) / pairs[i].Curvature;
            Lanes.AddMultiple(Lanes.Blocks(q), -alpha[i], Lanes.Blocks(pairs[i].Change));
        }

        var scale = pairs.Count == 0 ? 1 : pairs[^1].Curvature / Dot(pairs[^1].Change, pairs[^1].Change);
        var r = Plus(function.NewVector(), scale, q);
        for (var i = 0; i < pairs.Count; i++)
        {
            Lanes.AddMultiple(Lanes.Blocks(r), alpha[i] - (Dot(pairs[i].Change, r) / pairs[i].Curvature), Lanes.Blocks(pairs[i].Step));
        }

        return r;
    }
}
