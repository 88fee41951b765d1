using System.Numerics;
using System.Runtime.CompilerServices;

namespace IstPlatform.Models.Whales.Procedures.Cla;

/// <summary>
/// The population model that the catch limit algorithm fits: Pella-Tomlinson surplus production with an exponent of 2.
/// <code>  P' = P - C + r P (1 - (P/K)²)        r = growth factor · μ</code>
/// It is followed as d = P/K, with w = 1/K and the derivative g = -∂d/∂w:
/// <code>  d' = d + r d (1 - d²) - C w        g' = g (1 + r - 3 r d²) + C</code>
/// </summary>
/// <remarks>
/// As in the IWC's programs Nrmp.for and Clc-d2.for. <see cref="Trial.PathBand"/> rearranges it for single precision.
/// </remarks>
internal static class ClaPopulationModel
{
    /// <summary>One year of several paths. One that dies out stays at 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<double> D, Vector<double> G) Next(Vector<double> d, Vector<double> g, double r, double taken, Vector<double> w)
    {
        var one = Vector<double>.One;
        return (Vector.Max(d + ((r * d * (one - (d * d))) - (taken * w)), Vector<double>.Zero),
            (g * (one + (r * (one - (3 * d * d))))) + new Vector<double>(taken));
    }

    /// <summary>One year of a path that is carried on below d = 0, without the cubic term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double D, double G) NextPastZero(double d, double g, double r, double taken, double w)
    {
        var crowding = d > 0 ? d * d : 0;
        return (d + ((r * d * (1 - crowding)) - (taken * w)), (g * (1 + (r * (1 - (3 * crowding))))) + taken);
    }
}
