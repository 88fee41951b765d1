namespace IstPlatform.Numerics.Sampling;

/// <summary>The step size, tuned by Nesterov's dual averaging with Hoffman and Gelman's constants.</summary>
/// <param name="Anchor">The logarithm of the size that it is drawn towards.</param>
/// <param name="Shortfall">The mean of target less actual acceptance.</param>
/// <param name="Settled">A geometric mean of the recent sizes, to use once tuning stops.</param>
public sealed record StepSize(double Value, double Anchor, int Count, double Shortfall, double Settled)
{
    public static StepSize From(double value) => new(value, PortableMath.Log(2 * value), 0, 0, value);

    public StepSize After(double shortfall)
    {
        var count = Count + 1;
        var mean = Shortfall + ((shortfall - Shortfall) / (count + 10));
        var log = Anchor - (mean * Math.Sqrt(count) / 0.05);
        var weight = PortableMath.Pow(count, -0.75);
        var settled = PortableMath.Exp((weight * log) + ((1 - weight) * PortableMath.Log(Settled)));
        return new StepSize(PortableMath.Exp(log), Anchor, count, mean, settled);
    }
}

/// <summary>Sums over some iterations of warm-up, from which each variable's scale is measured.</summary>
public sealed record ScaleWindow(int Count, double[] Positions, double[] PositionSquares, double[] Gradients, double[] GradientSquares)
{
    private const int FewestDraws = 10;

    public static ScaleWindow Empty(int size) => new(0, new double[size], new double[size], new double[size], new double[size]);

    public ScaleWindow With(double[] position, double[] gradient) => new(
        Count + 1,
        [.. Positions.Zip(position, (sum, x) => sum + x)],
        [.. PositionSquares.Zip(position, (sum, x) => sum + (x * x))],
        [.. Gradients.Zip(gradient, (sum, g) => sum + g)],
        [.. GradientSquares.Zip(gradient, (sum, g) => sum + (g * g))]);

    /// <summary>
    /// (Var x / Var ∂U/∂x)^¼. For an independent normal variable that is its standard deviation exactly, however few the draws,
    /// so a short warm-up does not spoil scales that the Hessian already had right.
    /// </summary>
    public double[] Scales(double[] otherwise) => [.. otherwise.Select((before, i) =>
    {
        double Spread(double[] sums, double[] squares) => squares[i] - (sums[i] * sums[i] / Count);
        var ratio = Spread(Positions, PositionSquares) / Spread(Gradients, GradientSquares);
        return Count >= FewestDraws && ratio is > 1e-20 and < 1e20 ? Math.Sqrt(Math.Sqrt(ratio)) : before;
    })];
}
