namespace IstPlatform.Numerics.Quadrature;

/// <summary>The cosine, for placing nodes.</summary>
internal static class Cosine
{
    /// <summary>cos(π x) for x ≥ 0, by the Taylor series of the sine of π/2 - π x.</summary>
    public static double OfHalfTurns(double x)
    {
        var angle = Math.PI * (Math.Abs((x % 2) - 1) - 0.5);
        var sum = 1.0;
        for (var n = 24; n >= 2; n -= 2)
        {
            sum = 1 - (sum * angle * angle / (n * (n + 1)));
        }

        return Math.Clamp(angle * sum, -1, 1);
    }
}
