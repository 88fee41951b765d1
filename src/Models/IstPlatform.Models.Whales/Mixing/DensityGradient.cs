using IstPlatform.Numerics;

namespace IstPlatform.Models.Whales.Mixing;

/// <summary>The relative densities of a western and an eastern stock by longitude, in degrees east, for one class of animal.</summary>
/// <remarks>The specification's own curves are not known to us. These are the simplest that pass through its reference points.</remarks>
/// <param name="West">The western stock's density is 1 up to here.</param>
/// <param name="East">The eastern stock's density is 1 from here on.</param>
/// <param name="P1">The western stock's density at 155°E, 47°N.</param>
/// <param name="P2">The same at 155°E, 30°N.</param>
/// <param name="P153">The eastern stock's density at 153°E.</param>
public sealed record DensityGradient(double West, double East, double P1, double P2, double P153)
{
    public const double WesternReference = 155, EasternReference = 153;
    private const double North = 47, South = 30;

    /// <summary>exp(-(longitude - West) / S), where S is linear in latitude between 30°N and 47°N, and level beyond.</summary>
    public double Western(double longitude, double latitude)
    {
        double Scale(double p) => (WesternReference - West) / -PortableMath.Log(p);
        var scale = Scale(P2) + ((Scale(P1) - Scale(P2)) * Math.Clamp((latitude - South) / (North - South), 0, 1));
        return PortableMath.Exp(-Math.Max(0, longitude - West) / scale);
    }

    /// <summary>p153 ^ ((East - longitude) / (East - 153)).</summary>
    public double Eastern(double longitude) =>
        PortableMath.Exp(PortableMath.Log(P153) * Math.Max(0, East - longitude) / (East - EasternReference));
}
