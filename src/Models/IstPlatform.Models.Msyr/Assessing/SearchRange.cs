using IstPlatform.Numerics;

namespace IstPlatform.Models.Msyr.Assessing;

/// <summary>The bounds of a parameter.</summary>
/// <param name="Points">How many of its values, the bounds among them, are tried before its minima are located.</param>
public sealed record SearchRange(double Low, double High, int Points)
{
    /// <summary>A grid spaced as the squares, since a fit changes fastest at small values.</summary>
    internal double[] CrowdedLow() => [.. Steps().Select(step => Low + ((High - Low) * step * step)), High];

    /// <summary>An even grid of logarithms.</summary>
    internal double[] Logarithms()
    {
        var (low, high) = (PortableMath.Log(Low), PortableMath.Log(High));
        return [.. Steps().Select(step => low + ((high - low) * step)), high];
    }

    private IEnumerable<double> Steps() => Enumerable.Range(0, Points - 1).Select(i => i / (Points - 1.0));
}
