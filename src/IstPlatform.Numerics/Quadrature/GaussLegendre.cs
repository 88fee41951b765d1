namespace IstPlatform.Numerics.Quadrature;

/// <summary>Gauss-Legendre rules whose nodes and weights have the same bits on every machine.</summary>
public static class GaussLegendre
{
    /// <summary>The rule on (0, 1), in ascending order. It is exact for polynomials of degree under twice the number of points.</summary>
    public static (double Node, double Weight)[] Rule(int points)
    {
        var rule = new (double, double)[points];
        for (var i = 0; i < points; i++)
        {
            // Newton's method for a root of the Legendre polynomial, from a start that is already good to three digits.
            var x = -Cosine.OfHalfTurns((i + 0.75) / (points + 0.5));
            var slope = 0.0;
            for (var iteration = 0; iteration < 6; iteration++)
            {
                var (value, previous) = Polynomial(points, x);
                slope = points * (previous - (x * value)) / (1 - (x * x));
                x -= value / slope;
            }

            rule[i] = ((1 + x) / 2, 1 / ((1 - (x * x)) * slope * slope));
        }

        return rule;
    }

    /// <summary>The Legendre polynomials of a degree (1 or more) and of the degree before, at x in [-1, 1].</summary>
    public static (double Value, double Previous) Polynomial(int degree, double x)
    {
        var (value, previous) = (x, 1.0);
        for (var n = 2; n <= degree; n++)
        {
            (value, previous) = (((((2 * n) - 1) * x * value) - ((n - 1) * previous)) / n, value);
        }

        return (value, previous);
    }
}
