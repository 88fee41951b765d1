using System.Runtime.CompilerServices;

namespace IstPlatform.Numerics.Optimisation;

/// <summary>
/// Finds the step s, within a box, that minimises a quadratic and the walls as their predictions' gradients extend them:
/// <code>  gᵀ s + sᵀ B s / 2 + Σ over walls of f'' max(0, u + ∇uᵀ s)² / 2</code>
/// Each round goes straight towards the minimum with the walls that have been met, and stops at the next wall or side of the box.
/// </summary>
/// <param name="curvature">B.</param>
internal sealed class StepProblem(LocalModel here, double[] curvature, double[] lower, double[] upper)
{
    /// <summary>Every round lowers the value, so a search that is cut short still gives a useful step.</summary>
    private const int MostRounds = 60;

    private const double LongestStep = 1;

    private readonly int n = lower.Length;
    private readonly double[] lowest = [.. here.Point.Select((x, i) => Math.Max(-LongestStep, lower[i] - x))];
    private readonly double[] highest = [.. here.Point.Select((x, i) => Math.Min(LongestStep, upper[i] - x))];

    /// <summary>The value of a step, less that of none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ChangeBy(double[] step)
    {
        var change = Small.Dot(here.Gradient, step) + (0.5 * Small.Dot(step, Small.Times(curvature, step)));
        foreach (var wall in here.Walls)
        {
            var (before, after) = (Math.Max(0, here.Terms[wall].Prediction.Value), Math.Max(0, here.Extended(wall, step)));
            change += 0.5 * here.Terms[wall].Curvature * (after - before) * (after + before);
        }

        return change;
    }

    /// <returns>Null where the curvature is not positive definite.</returns>
    public double[]? Solve() => Solve(here.Gradient, [.. here.Walls.Select(wall => here.Terms[wall].Prediction.Value)]);

    /// <summary>The same with another g, and another u for each wall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[]? Solve(double[] gradient, double[] walls)
    {
        double[] step = new double[n], at = [.. walls], rise = new double[walls.Length];
        var (isMet, isHeld) = (Array.ConvertAll(walls, u => u > 0), new bool[n]);
        for (var round = 0; round < MostRounds; round++)
        {
            double[] slope = Small.Times(curvature, step), bend = Array.IndexOf(isMet, true) < 0 ? curvature : [.. curvature];
            Small.AddScaled(slope, 1, gradient);
            for (var w = 0; w < at.Length; w++)
            {
                if (isMet[w])
                {
                    var steepness = here.Terms[here.Walls[w]].Curvature;
                    Small.AddScaled(slope, steepness * at[w], here.Row(here.Walls[w]));
                    Small.AddSquare(bend, steepness, here.Row(here.Walls[w]));
                }
            }

            for (var i = 0; i < n && round == 0; i++)
            {
                isHeld[i] = IsBlocked(step, i, -slope[i]);
            }

            if (Small.Descend(bend, slope, [.. Enumerable.Range(0, n).Where(i => !isHeld[i])]) is not { } direction)
            {
                return null;
            }

            var (length, side, wall) = (1.0, -1, -1);
            for (var i = 0; i < n; i++)
            {
                var room = direction[i] == 0 ? 1 : ((direction[i] < 0 ? lowest[i] : highest[i]) - step[i]) / direction[i];
                (length, side) = room < length ? (room, i) : (length, side);
            }

            for (var w = 0; w < at.Length; w++)
            {
                rise[w] = Small.Dot(here.Row(here.Walls[w]), direction);
                (length, side, wall) = !isMet[w] && at[w] + (length * rise[w]) > 0 && rise[w] > 0
                    ? (Math.Max(0, -at[w] / rise[w]), -1, w)
                    : (length, side, wall);
            }

            Small.AddScaled(step, length, direction);
            Small.AddScaled(at, length, rise);
            if (wall >= 0)
            {
                isMet[wall] = true;
            }
            else if (side >= 0)
            {
                (isHeld[side], step[side]) = (true, direction[side] < 0 ? lowest[side] : highest[side]);
            }
            else
            {
                Small.AddScaled(slope, 1, Small.Times(bend, direction));
                if (!Release(isMet, at, isHeld, step, slope))
                {
                    break;
                }
            }
        }

        return step;
    }

    /// <summary>
    /// Lets go of the walls that the step has left, or else of the variable that pulls hardest away from its side of the box.
    /// </summary>
    private bool Release(bool[] isMet, double[] at, bool[] isHeld, double[] step, double[] slope)
    {
        var any = false;
        for (var w = 0; w < at.Length; w++)
        {
            any |= isMet[w] && at[w] < 0;
            isMet[w] &= at[w] >= 0;
        }

        var pulling = Enumerable.Range(0, n).Where(i => isHeld[i] && !IsBlocked(step, i, -slope[i])).ToList();
        if (!any && pulling.Count > 0)
        {
            isHeld[pulling.MaxBy(i => Math.Abs(slope[i]))] = false;
        }

        return any || pulling.Count > 0;
    }

    private bool IsBlocked(double[] step, int i, double direction) =>
        (step[i] <= lowest[i] && direction <= 0) || (step[i] >= highest[i] && direction >= 0);
}
