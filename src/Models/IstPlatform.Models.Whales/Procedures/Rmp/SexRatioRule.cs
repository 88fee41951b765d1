namespace IstPlatform.Models.Whales.Procedures.Rmp;

/// <summary>The sex-ratio rule: where females were a share f > 0.5 of the recent catch, the limit is multiplied by 0.5 / f.</summary>
/// <remarks>The formula has not been checked against the RMP's own text.</remarks>
internal static class SexRatioRule
{
    public static double Factor(double femaleShare) => 0.5 / Math.Max(0.5, femaleShare);
}
