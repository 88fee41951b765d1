using System.Runtime.CompilerServices;

namespace IstPlatform.Numerics.Optimisation;

/// <param name="ProjectedGradient">The largest derivative, leaving out those that push against a bound.</param>
public sealed record Minimum(double[] Point, double Value, bool Converged, int Iterations, double ProjectedGradient);

/// <summary>
/// Minimises an <see cref="IObjective"/> within bounds. Each step solves a <see cref="StepProblem"/> whose curvature is that of
/// Gauss-Newton, G, plus a damping and a part S that is learnt from the gradients. S matters along ridges that the data hardly determine,
/// and along walls. A <see cref="CurvedSearch"/> then decides how far to go. Variables should be scaled so that 1 is a large change.
/// </summary>
public sealed class BoundedGaussNewton(IObjective objective, double[] lower, double[] upper)
{
    /// <summary>Converged when gᵀ (G + I)⁻¹ g is below this, over the free variables: a scaled gradient of about 0.0001.</summary>
    private const double Tolerance = 1e-8;
    private const double LeastDamping = 1e-3;
    private const double MostDamping = 1e12;

    private readonly int n = lower.Length;

    public Minimum Minimise(double[] start, int mostIterations)
    {
        var here = new LocalModel(n).MoveTo(objective, [.. start.Select((x, i) => Math.Clamp(x, lower[i], upper[i]))]);
        var (there, learnt, search) = (new LocalModel(n), new double[n * n], new CurvedSearch(objective, lower, upper));
        var (damping, iterations, isStationary) = (0.1, 0, IsStationary(here));
        while (!isStationary && iterations < mostIterations && damping < MostDamping)
        {
            var problem = new StepProblem(here, Curvature(here, learnt, damping), lower, upper);
            if (problem.Solve() is not { } step)
            {
                // The curvature is not positive definite, so less of what was learnt is believed.
                damping *= Array.Exists(learnt, entry => Math.Abs(entry) > 1e-6 && double.IsFinite(entry)) ? 1 : 4;
                learnt = Array.ConvertAll(learnt, entry => double.IsFinite(entry) ? 0.5 * entry : 0);
                continue;
            }

            iterations++;
            if (search.Along(step, problem, here, there) is not { } isWhole)
            {
                (learnt, damping) = (new double[n * n], Math.Max(1, 100 * damping));
                continue;
            }

            Learn(learnt, step, here, there);
            (here, there, isStationary) = (there, here, IsStationary(there));
            damping = Math.Max(LeastDamping, damping * (isWhole ? 0.2 : 2));
        }

        var projected = here.WholeGradient().Select((slope, i) =>
            (here.Point[i] <= lower[i] && slope >= 0) || (here.Point[i] >= upper[i] && slope <= 0) ? 0 : Math.Abs(slope));
        return new Minimum(here.Point, here.Value, isStationary, iterations, projected.DefaultIfEmpty(0).Max());
    }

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

    /// <summary>
    /// The BFGS update of B = G + S, applied to S alone, with Powell's damping to keep B positive definite. After the move s,
    /// <code>  y = G s + Σ f' (∇u after - ∇u before)        S += y yᵀ / (yᵀ s) - B s (B s)ᵀ / (sᵀ B s)</code>
    /// A wall's f' is the force with which it held the proposed step, which is steadier than its slope at either end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Learn(double[] learnt, double[] proposed, LocalModel from, LocalModel to)
    {
        if (from.Terms.Count != to.Terms.Count)
        {
            return;
        }

        var move = Small.Difference(to.Point, from.Point);
        var (y, bent) = (Small.Times(Curvature(to, [], LeastDamping), move), Small.Times(Curvature(to, learnt, LeastDamping), move));
        for (var t = 0; t < to.Terms.Count; t++)
        {
            var slope = to.Terms[t].IsWall ? from.Terms[t].Curvature * Math.Max(0, from.Extended(t, proposed)) : to.Terms[t].Slope;
            if (slope != 0)
            {
                Small.AddScaled(y, slope, to.Row(t));
                Small.AddScaled(y, -slope, from.Row(t));
            }
        }

        var (expected, found) = (Small.Dot(move, bent), Small.Dot(move, y));
        if (expected > 0)
        {
            Small.AddScaled(y, found < 0.2 * expected ? 1 - (0.8 * expected / (expected - found)) : 0, Small.Difference(bent, y));
            Small.AddSquare(learnt, 1 / Small.Dot(move, y), y);
            Small.AddSquare(learnt, -1 / expected, bent);
        }
    }

    private bool IsStationary(LocalModel here)
    {
        var problem = new StepProblem(here, Curvature(here, [], 1), lower, upper);
        return double.IsFinite(here.Value) && problem.Solve() is { } step && -2 * problem.ChangeBy(step) < Tolerance;
    }
}
