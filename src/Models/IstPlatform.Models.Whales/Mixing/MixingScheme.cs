namespace IstPlatform.Models.Whales.Mixing;

/// <summary>How a year's matrix is made from two, given that year's uniform random number u.</summary>
public enum MixingDraw
{
    /// <summary>u times the first, plus 1 - u times the second.</summary>
    Blend,

    /// <summary>The first if u is at most 0.5, otherwise the second.</summary>
    Choose,
}

/// <summary>Where each stock is when catches and surveys happen.</summary>
/// <param name="Matrices">
/// One matrix, or two for stochastic mixing: an <see cref="Expression"/> by stock, then by sub-area. Entries are relative;
/// a negative one counts as 0, and each stock's are scaled to sum to 1.
/// </param>
/// <param name="Draw">Null with one matrix.</param>
public sealed record MixingScheme(string[][][] Matrices, MixingDraw? Draw)
{
    /// <summary>Mixing by month and class of animal, which then stands in place of <see cref="Matrices"/>.</summary>
    public ClassMixing? ByClass { get; init; }
}
