using IstPlatform.Numerics;

namespace IstPlatform.Models.Tuna.Dynamics;

/// <summary>Keeps the share of an age that one season takes below 1: above 0.9, x becomes 1 - 0.1 exp(-(x - 0.9)/0.1).</summary>
/// <remarks>The report has no cap, so this form is ours.</remarks>
internal static class HarvestCap
{
    public const double From = 0.9;

    private const double Room = 1 - From;

    public static double Of(double rate) => rate <= From ? rate : 1 - (Room * Slope(rate));

    /// <remarks>The exponent stops at -30, so that a few fish always escape and no later catch is divided by zero.</remarks>
    public static double Slope(double rate) => rate <= From ? 1 : PortableMath.Exp(Math.Max(-30, (From - rate) / Room));
}
