using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace IstPlatform.Models.Msyr.Assessing;

/// <summary>Fills in the sum of squares and its shape at each point, and may move the point along inner axes.</summary>
internal delegate void Evaluation(Span<FitPoint> points);

/// <summary>
/// One level of the nested minimisation. It tries a grid along its axis, locates every minimum that the grid brackets, and keeps
/// the lowest. It works on many points in step, so that the level below always has enough to fill its vectors; no point's result
/// depends on the others.
/// </summary>
/// <param name="grid">Rising values, of which the first and last are the bounds.</param>
/// <param name="tolerance">The share of the sum of squares that is not worth another step.</param>
internal sealed class ProfileSearch(int axis, double[] grid, double tolerance, Evaluation evaluate)
{
    /// <summary>Keeps the tolerance above rounding error where the fit is perfect.</summary>
    private const double SmallSumOfSquares = 1e-10;

    /// <summary>Minima are equal if they differ by less than this many tolerances.</summary>
    private const double TieMargin = 10;

    private readonly List<FitPoint> tried = [];
    private readonly List<Bracket> brackets = [];
    private readonly List<int> open = [];
    private readonly List<int> minima = [];

    /// <summary>Moves each point to the lowest minimum along this axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Minimise(Span<FitPoint> points)
    {
        TryGrid(points);
        Locate();
        KeepLowest(points);
        for (var owner = 0; owner < points.Length; owner++)
        {
            ref var point = ref points[owner];
            point.SeveralMinima |= minima[owner] > 1;
            if (point.At[axis] == grid[0] || point.At[axis] == grid[^1])
            {
                point.OnBound |= (Bounded)(1 << axis);
            }
            else
            {
                point.Profile(axis);
            }
        }
    }

    /// <summary>Leaves each point at the lowest place on the grid, and opens a bracket round each minimum between places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryGrid(Span<FitPoint> points)
    {
        var all = Room(points.Length * grid.Length);
        for (var i = 0; i < all.Length; i++)
        {
            all[i] = new FitPoint { At = points[i / grid.Length].At };
            all[i].At[axis] = grid[i % grid.Length];
        }

        evaluate(all);
        brackets.Clear();
        minima.Clear();
        for (var owner = 0; owner < points.Length; owner++)
        {
            var row = all.Slice(owner * grid.Length, grid.Length);
            var (lowest, before) = (0, brackets.Count);
            for (var i = 1; i < row.Length; i++)
            {
                lowest = row[i].SumOfSquares < row[lowest].SumOfSquares ? i : lowest;
                var (low, high) = row[i].SumOfSquares < row[i - 1].SumOfSquares ? (i, i - 1) : (i - 1, i);
                if (FallsTowards(row[low], grid[high]))
                {
                    brackets.Add(new Bracket(owner, axis, row[low], grid[high]));
                }
            }

            // A bound is a minimum if the sum of squares would go on falling beyond it.
            var atLow = FallsTowards(row[0], (2 * grid[0]) - grid[1]) ? 1 : 0;
            var atHigh = FallsTowards(row[^1], (2 * grid[^1]) - grid[^2]) ? 1 : 0;
            minima.Add(brackets.Count - before + atLow + atHigh);
            points[owner] = row[lowest];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Locate()
    {
        var all = CollectionsMarshal.AsSpan(brackets);
        while (true)
        {
            open.Clear();
            for (var i = 0; i < all.Length; i++)
            {
                if (all[i].IsWorthAStep(Negligible(all[i].Best)))
                {
                    open.Add(i);
                }
            }

            if (open.Count == 0)
            {
                return;
            }

            var steps = Room(open.Count);
            for (var i = 0; i < steps.Length; i++)
            {
                steps[i] = all[open[i]].Next();
            }

            evaluate(steps);
            for (var i = 0; i < steps.Length; i++)
            {
                all[open[i]].Narrow(steps[i]);
            }
        }
    }

    /// <summary>
    /// A tie goes to the smaller value. Ties are real: a stock far above K falls back, so where r0 is high two values of x0 give
    /// the same path, and rounding must not decide on which side of K the estimate lies.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepLowest(Span<FitPoint> points)
    {
        var all = CollectionsMarshal.AsSpan(brackets);
        for (var i = all.Length - 1; i >= 0; i--)
        {
            ref var kept = ref points[all[i].Owner];
            var margin = all[i].Best.At[axis] < kept.At[axis] ? TieMargin * Negligible(kept) : 0;
            if (all[i].Best.SumOfSquares < kept.SumOfSquares + margin)
            {
                kept = all[i].Best;
            }
        }
    }

    private bool FallsTowards(in FitPoint point, double place) => -point.Slope[axis] * (place - point.At[axis]) > Negligible(point);

    private double Negligible(in FitPoint point) => tolerance * (point.SumOfSquares + SmallSumOfSquares);

    private Span<FitPoint> Room(int count)
    {
        CollectionsMarshal.SetCount(tried, count);
        return CollectionsMarshal.AsSpan(tried);
    }
}
