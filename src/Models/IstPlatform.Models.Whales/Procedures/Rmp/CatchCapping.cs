namespace IstPlatform.Models.Whales.Procedures.Rmp;

/// <summary>Catch capping: the limits L of the Small Areas in a Medium or Large Area are multiplied by min(1, its limit / Σ L).</summary>
/// <remarks>As in the IWC's program for the North Atlantic fin whale trials.</remarks>
internal static class CatchCapping
{
    public static double Factor(double sumOfLimits, double cap) => sumOfLimits > cap ? cap / sumOfLimits : 1;
}
