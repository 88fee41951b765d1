namespace IstPlatform.Models.Whales.Procedures.Cla;

/// <summary>
/// The catch control law, of productivity μ and of depletion D and abundance P in the limit's year. The limit is a quantile of it.
/// <code>  L = slope · μ · max(0, D - protection level) · P</code>
/// </summary>
/// <remarks>As in the IWC's program Nrmp.for. <see cref="Trial.BandPosterior"/> rearranges it for single precision.</remarks>
internal static class ControlLaw
{
    /// <summary>slope · μ: the share of the <see cref="Surplus"/> that may be taken in a year.</summary>
    public static double HarvestRate(ClaSettings settings, double productivity) => settings.Slope * productivity;

    /// <summary>(D - protection level) P, where w = 1/K.</summary>
    public static double Surplus(double depletion, double protectionLevel, double w) => (depletion - protectionLevel) * depletion / w;
}
