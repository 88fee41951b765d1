namespace IstPlatform.Modelling.Results;

/// <summary>The one meaning that all models give to "the denominator vanishes". docs/statistics.md explains it.</summary>
public static class Ratio
{
    /// <summary>A size or a catch has vanished when it is under this share of its scale, such as the unfished size.</summary>
    public const double Vanishing = 1e-4;

    public static bool HasVanished(double value, double scale) => !(value > 0 && value >= Vanishing * scale);

    /// <summary>NaN where the denominator has vanished.</summary>
    /// <param name="scale">What the denominator is measured against, in the same unit.</param>
    public static double Of(double numerator, double denominator, double scale) =>
        HasVanished(denominator, scale) ? double.NaN : numerator / denominator;
}
