namespace IstPlatform.Numerics.Optimisation;

/// <summary>
/// Two points on either side of a root, closed in by false position. The value at an end that stays put is halved (the Illinois rule),
/// so that both ends move.
/// </summary>
public readonly record struct FalsePosition(double Other, double AtOther, double Latest, double AtLatest)
{
    /// <summary>Where the line through the two points crosses zero.</summary>
    public double Next => ((Other * AtLatest) - (Latest * AtOther)) / (AtLatest - AtOther);

    public FalsePosition With(double x, double value) =>
        value > 0 == AtLatest > 0 ? new(Other, AtOther / 2, x, value) : new(Latest, AtLatest, x, value);
}
