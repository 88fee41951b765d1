using IstPlatform.Numerics;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Msyr;

/// <summary>
/// A stock with no age structure, whose net recruitment r has Pella-Tomlinson (theta-logistic) density dependence. Sizes x are shares
/// of its mean carrying capacity, and F is the fishing mortality:
/// <code>  x' = x exp(r(x) - F)        catch = x (1 - exp(-F))</code>
/// </summary>
/// <remarks>
/// "Model for the true population" in the specification of MSYR estimation (Appendix 2), which gives no equation for the catch.
/// </remarks>
/// <param name="MaxRate">r_max, the net recruitment rate of a vanishing stock in a perfect habitat.</param>
/// <param name="Exponent">z, the degree of density dependence.</param>
/// <param name="HabitatQuality">q, above 0 and at most 1.</param>
public sealed record BulkStock(double MaxRate, double Exponent, double HabitatQuality)
{
    /// <summary>r(x) = r_max (1 - e (1 - q + q x)^z), where the year's stress e has a mean of 1.</summary>
    public double NetRecruitment(double size, double stress = 1) => MaxRate * (1 - (stress * PortableMath.Pow(Crowding(size), Exponent)));

    /// <summary>
    /// The level at which the mean yield x r(x) is greatest, and the rate there. The rate is linear in the stress, so variability
    /// changes neither. With w = 1 - q + q x, the slope of the yield is zero where w^z + z q x w^(z-1) = 1.
    /// </summary>
    public (double Msyl, double Msyr) MaximumSustainableYield()
    {
        var level = Root.Between(SlopeOfYield, 0, 1, 1e-14) ?? double.NaN;
        return (level, NetRecruitment(level));

        double SlopeOfYield(double size)
        {
            var crowding = Crowding(size);
            var ownShare = size == 0 ? 0 : HabitatQuality * size / crowding;
            return 1 - (PortableMath.Pow(crowding, Exponent) * (1 + (Exponent * ownShare)));
        }
    }

    internal static double ShareCaught(double mortality) => -PortableMath.Expm1(-mortality);

    internal double NextLogSize(double logSize, double stress, double mortality) =>
        logSize + NetRecruitment(PortableMath.Exp(logSize), stress) - mortality;

    private double Crowding(double size) => 1 - (HabitatQuality * (1 - size));
}
