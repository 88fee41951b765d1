namespace IstPlatform.Numerics.Optimisation;

/// <summary>Root finding in a bracket, by false position (regula falsi) and then bisection.</summary>
public static class Root
{
    private const int StepsBeforeHalving = 200;

    /// <summary>
    /// The x between a and b at which f changes sign, to within <paramref name="tolerance"/> in x or f. Null where f has the same sign
    /// at both ends, or is not a number at a point tried.
    /// </summary>
    /// <remarks>
    /// There is no step limit. Where false position dawdles, halving takes over, and ends at the latest on two neighbouring doubles.
    /// </remarks>
    public static double? Between(Func<double, double> f, double a, double b, double tolerance)
    {
        var ends = new FalsePosition(a, f(a), b, f(b));
        if (ends is not ({ AtOther: <= 0, AtLatest: >= 0 } or { AtOther: >= 0, AtLatest: <= 0 }))
        {
            return null;
        }

        for (var step = 0; Math.Abs(ends.AtLatest) > tolerance && Math.Abs(ends.Latest - ends.Other) > tolerance; step++)
        {
            var middle = (ends.Other / 2) + (ends.Latest / 2);
            if (!double.IsFinite(middle) || middle == ends.Other || middle == ends.Latest)
            {
                break;
            }

            var x = step < StepsBeforeHalving && double.IsFinite(ends.Next) ? ends.Next : middle;
            ends = ends.With(x, f(x));
        }

        return double.IsNaN(ends.AtLatest) ? null : ends.Latest;
    }
}
