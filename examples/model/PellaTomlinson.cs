using IstPlatform.Numerics.Differentiation;

namespace SurplusProduction;

/// <summary>
/// The Pella-Tomlinson model of a stock with no ages or sexes. It is written once over <see cref="IReal{T}"/>:
/// <see cref="Real"/> simulates, and <see cref="Dual"/> also gives a fit its derivatives.
/// </summary>
/// <param name="K">The carrying capacity.</param>
/// <param name="R">The greatest rate of increase.</param>
/// <param name="Z">The shape of the production curve. 1 gives Schaefer's model.</param>
public readonly record struct PellaTomlinson<T>(T K, T R, double Z)
    where T : struct, IReal<T>
{
    /// <summary>The stock never falls below this, so that its logarithm exists.</summary>
    public const double Least = 1;

    /// <summary>N[t+1] = max(1, N[t] + r N[t] (1 - (N[t] / K)^z) - C[t])</summary>
    public T Next(T size, double caught) => (size + Production(size) - caught).AtLeast(Least);

    public T Production(T size) => R * size * (1 - (size / K).Pow(Z));

    /// <summary>The size at the start of each year, from K in the first until the year after the last catch.</summary>
    public T[] History(double[] catches)
    {
        var sizes = new T[catches.Length + 1];
        sizes[0] = K;
        for (var t = 0; t < catches.Length; t++)
        {
            sizes[t + 1] = Next(sizes[t], catches[t]);
        }

        return sizes;
    }
}
