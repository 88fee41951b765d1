namespace IstPlatform.Numerics.Optimisation;

public static class Root
{
    /// <summary>
    /// The x between a and b at which a continuous f is zero, to within <paramref name="tolerance"/> in x or f,
    /// by false position (the Illinois form). Null where f has the same sign at both ends.
    /// </summary>
    public static double? Between(Func<double, double> f, double a, double b, double tolerance)
    {
        var (fa, fb) = (f(a), f(b));
        if (!(fa * fb <= 0))
        {
            return null;
        }

        for (var step = 0; step < 200 && Math.Abs(fb) > tolerance && Math.Abs(b - a) > tolerance; step++)
        {
            var x = ((a * fb) - (b * fa)) / (fb - fa);
            var fx = f(x);
            (a, fa) = fx > 0 == fb > 0 ? (a, fa / 2) : (b, fb);
            (b, fb) = (x, fx);
        }

        return b;
    }
}
