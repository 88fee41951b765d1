using System.Runtime.CompilerServices;

namespace IstPlatform.Models.Msyr.Assessing;

/// <summary>
/// An interval that holds a minimum: the sum of squares falls from <see cref="Best"/> towards a far end at which it is no lower.
/// Newton steps close in on the minimum. Halving takes over where they stray or dawdle, so the search always ends.
/// </summary>
/// <param name="owner">Which of the points that are minimised in step it belongs to.</param>
internal struct Bracket(int owner, int axis, in FitPoint start, double far)
{
    private const int StepsBeforeHalving = 12;
    private const double NarrowestWidth = 1e-11;

    public FitPoint Best = start;
    private double curvature = start.Curvature[axis][axis];
    private int steps;

    public readonly int Owner => owner;

    /// <summary>Whether both the Newton step and the whole interval promise more than a negligible fall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool IsWorthAStep(double negligible)
    {
        var (slope, width) = (Best.Slope[axis], Math.Abs(far - Best.At[axis]));
        return width > NarrowestWidth && Math.Abs(slope) * width > negligible && slope * slope > negligible * curvature;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly FitPoint Next()
    {
        var reach = far - Best.At[axis];
        var newtonShare = -Best.Slope[axis] / (curvature * reach);
        var mustHalve = steps >= StepsBeforeHalving && steps % 2 == 0;
        var next = new FitPoint { At = Best.At };
        next.At[axis] += reach * (newtonShare is > 0 and < 0.7 && !mustHalve ? newtonShare : 0.5);
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Narrow(in FitPoint tried)
    {
        steps++;
        var step = tried.At[axis] - Best.At[axis];
        var secant = (tried.Slope[axis] - Best.Slope[axis]) / step;
        var areAlike = tried.Curvature[axis][axis] / Best.Curvature[axis][axis] is > 0.7 and < 1.4;
        if (tried.SumOfSquares < Best.SumOfSquares)
        {
            far = tried.Slope[axis] * step > 0 ? Best.At[axis] : far;
            Best = tried;
        }
        else
        {
            far = tried.At[axis];
        }

        // Gauss-Newton's curvature ignores the residuals and so converges slowly; the secant's is right only between like points.
        curvature = areAlike && secant > 0 ? secant : Best.Curvature[axis][axis];
    }
}
