namespace IstPlatform.Numerics.Optimisation;

/// <param name="ProjectedGradient">The largest derivative, leaving out those that push against a bound.</param>
public sealed record Minimum(double[] Point, double Value, bool Converged, int Iterations, double ProjectedGradient);

/// <summary>
/// Minimises an <see cref="IObjective"/> within bounds. Each step solves a <see cref="StepProblem"/> whose curvature is that of
/// Gauss-Newton, G, plus a damping and a <see cref="LearntCurvature"/> S. S matters along ridges that the data hardly determine,
/// and along walls. A <see cref="CurvedSearch"/> then decides how far to go. Variables should be scaled so that 1 is a large change.
/// </summary>
public sealed class BoundedGaussNewton(IObjective objective, double[] lower, double[] upper)
{
    /// <summary>Converged when gᵀ (G + I)⁻¹ g is below this, over the free variables: a scaled gradient of about 0.0001.</summary>
    private const double Tolerance = 1e-8;

    private const double LeastDamping = 1e-4;
    private const double MostDamping = 1e12;

    private readonly int n = lower.Length;

    /// <summary>
    /// Lets the caller end a search before it has converged. At each point it is given the objective, and the fall that a step from there
    /// promises. That is gᵀ (G + I)⁻¹ g / 2, or less where the step would be long or would meet a bound or a wall.
    /// </summary>
    public Func<double, double, bool>? EndsEarly { get; init; }

    public Minimum Minimise(double[] start, int mostIterations)
    {
        var here = new LocalModel(n).MoveTo(objective, [.. start.Select((x, i) => Math.Clamp(x, lower[i], upper[i]))]);
        var (there, learnt, search) = (new LocalModel(n), new LearntCurvature(n), new CurvedSearch(objective, lower, upper));
        var (damping, iterations, fall) = (0.1, 0, PromisedFall(here));
        while (!IsStationary(fall) && iterations < mostIterations && damping < MostDamping && EndsEarly?.Invoke(here.Value, fall) != true)
        {
            var problem = new StepProblem(here, Curvature(here, learnt.Matrix, damping), lower, upper);
            if (problem.Solve() is not { } step)
            {
                // The curvature is not positive definite.
                damping *= learnt.Halve() ? 1 : 4;
                continue;
            }

            iterations++;
            if (search.Along(step, problem, here, there) is not { } isWhole)
            {
                learnt.Forget();
                damping = Math.Max(1, 100 * damping);
                continue;
            }

            learnt.Learn(step, here, there, LeastDamping);
            (here, there, fall) = (there, here, PromisedFall(there));
            damping = Math.Max(LeastDamping, damping * (isWhole ? 0.2 : 2));
        }

        var projected = here.WholeGradient().Select((slope, i) =>
            (here.Point[i] <= lower[i] && slope >= 0) || (here.Point[i] >= upper[i] && slope <= 0) ? 0 : Math.Abs(slope));
        return new Minimum(here.Point, here.Value, IsStationary(fall), iterations, projected.DefaultIfEmpty(0).Max());
    }

    private static bool IsStationary(double fall) => 2 * fall < Tolerance;

    /// <summary>G + S + damping · I. The next call for the same local model overwrites it.</summary>
    private double[] Curvature(LocalModel here, double[] learnt, double damping)
    {
        var curvature = here.Spare;
        here.Curvature.CopyTo(curvature, 0);
        Small.AddScaled(curvature, 1, learnt);
        for (var i = 0; i < n; i++)
        {
            curvature[(i * n) + i] += damping;
        }

        return curvature;
    }

    private double PromisedFall(LocalModel here)
    {
        var problem = new StepProblem(here, Curvature(here, [], 1), lower, upper);
        return double.IsFinite(here.Value) && problem.Solve() is { } step ? -problem.ChangeBy(step) : double.PositiveInfinity;
    }
}
