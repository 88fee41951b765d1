using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Numerics.Optimisation;

/// <summary>
/// Finds a lower point along a step s, without derivatives. A narrow valley or a wall bends away from any straight line, so a point that
/// falls short is corrected: the step's problem is solved again with each prediction shifted by what its gradient failed to foresee.
/// If that is not enough, the search falls back along the curve t s + t² c, where c is the correction.
/// </summary>
internal sealed class CurvedSearch(IObjective objective, double[] lower, double[] upper)
{
    private const int MostLengths = 12;
    private const int MostCorrections = 3;

    /// <summary>A point is not corrected if it gives this share of the fall that was predicted.</summary>
    private const double Good = 0.7;

    /// <summary>A length is kept if it gives this share.</summary>
    private const double Enough = 0.1;

    /// <summary>Where the walls rise by this much, the model is far outside its valid range, and only they say anything useful.</summary>
    private const double Crash = 10;

    /// <summary>A step is short if it moves no variable this far.</summary>
    private const double ShortStep = 0.3;

    private readonly List<Term<Real>> tried = [];
    private bool keptFirstPoint;

    /// <param name="there">Is moved to the point that is found.</param>
    /// <returns>Whether that took the whole step; null if no point was lower.</returns>
    public bool? Along(double[] step, StepProblem problem, LocalModel here, LocalModel there)
    {
        double[]? first = null;
        var (predicted, bend, length) = (problem.ChangeBy(step), new double[step.Length], 1.0);
        var (best, least) = (here.Point, 0.0);
        for (var attempt = 0; attempt < MostLengths; attempt++)
        {
            var wanted = predicted * length * (2 - length);
            var (point, change) = Try(bend);
            var (lowest, isClosingIn) = (change, true);
            for (var round = 0; round < MostCorrections && isClosingIn && !(least < Good * wanted); round++)
            {
                var correction = Corrected(here, problem, point) is { } other ? Small.Difference(other, step) : null;
                if (correction is null || Small.Dot(correction, correction) > length * length * Small.Dot(step, step))
                {
                    break;
                }

                var (curve, before) = (Array.ConvertAll(correction, x => x / (length * length)), change);
                (point, change) = Try(curve);
                (bend, lowest) = change < lowest ? (curve, change) : (bend, lowest);
                isClosingIn = change - wanted < 0.5 * (before - wanted);
            }

            if (least < Enough * wanted)
            {
                break;
            }

            // The minimum of the parabola that has the predicted slope at the start and passes through the lowest value found.
            length *= Math.Clamp(-predicted * length / (lowest - (2 * predicted * length)), 0.2, 0.5);
        }

        keptFirstPoint = best == first;
        if (least < 0 && there.Point != best)
        {
            there.MoveTo(objective, best);
        }

        return least < 0 ? length == 1 : null;

        (double[] Point, double Change) Try(double[] curve)
        {
            double[] point = [.. here.Point.Select((x, i) => Within(i, x, length * (step[i] + (length * curve[i]))))];

            // If the last search kept its first point, this one probably will too, and will then need the derivatives there.
            // Where those cost much more than a value, only a short step is sure enough.
            var isLikely = first is null && keptFirstPoint && objective is IWideObjective
                && (step.Length <= Dual.Directions || Small.Largest(step) < ShortStep);
            var change = (isLikely ? ValueAt(there.MoveTo(objective, point)) : ValueAt(point)) - here.Value;
            first ??= point;
            (best, least) = change < least ? (point, change) : (best, least);
            return (point, double.IsNaN(change) ? double.PositiveInfinity : change);
        }
    }

    /// <summary>A move that reaches a bound, but for rounding, ends exactly on it.</summary>
    private double Within(int i, double x, double move) => move <= (1 - 1e-12) * (lower[i] - x) ? lower[i]
        : move >= (1 - 1e-12) * (upper[i] - x) ? upper[i]
        : Math.Clamp(x + move, lower[i], upper[i]);

    /// <summary>It leaves the terms in <see cref="tried"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ValueAt(double[] point)
    {
        tried.Clear();
        objective.Evaluate(Array.ConvertAll(point, x => new Real(x)), tried);
        var value = 0.0;
        foreach (ref readonly var term in CollectionsMarshal.AsSpan(tried))
        {
            value += term.Value;
        }

        return value;
    }

    private double ValueAt(LocalModel there)
    {
        tried.Clear();
        tried.AddRange(there.Terms);
        return there.Value;
    }

    /// <summary>The step that the problem gives once it knows the predictions at the point just tried.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[]? Corrected(LocalModel here, StepProblem problem, double[] point)
    {
        if (tried.Count != here.Terms.Count)
        {
            return null;
        }

        var (move, walls, risen) = (Small.Difference(point, here.Point), new double[here.Walls.Count], 0.0);
        for (var w = 0; w < walls.Length; w++)
        {
            var t = here.Walls[w];
            walls[w] = tried[t].Prediction.Value - Small.Dot(here.Row(t), move);
            risen += tried[t].Value - here.Terms[t].Value;
        }

        double[] gradient = [.. here.Gradient];
        for (var t = 0; t < tried.Count && risen <= Crash; t++)
        {
            if (!tried[t].IsWall)
            {
                Small.AddScaled(gradient, here.Terms[t].Curvature * (tried[t].Prediction.Value - here.Extended(t, move)), here.Row(t));
            }
        }

        return problem.Solve(gradient, walls);
    }
}
