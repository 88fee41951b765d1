using IstPlatform.Numerics;

namespace IstPlatform.Models.Whales.Mixing;

/// <summary>
/// Stochastic mixing between two matrices. Each year draws a uniform u, from which the <see cref="MixingDraw"/> makes a weight x:
/// <code>  V = x V1 + (1 - x) V2</code>
/// </summary>
/// <remarks>Section E of the Bryde's trials' specification.</remarks>
internal static class StochasticMixing
{
    /// <summary>
    /// The weight of the first mixing matrix in each year from the first. Conditioning and projection draw the same ones.
    /// </summary>
    public static double[] Weights(Population population, long seed, int replicate, int years)
    {
        var stream = new RandomStream(seed, "mixing", replicate, "");
        var weights = new double[years];
        for (var t = 0; t < years; t++)
        {
            weights[t] = population.Mixing.Draw switch
            {
                MixingDraw.Blend => stream.Uniform(population.FirstYear + t),
                MixingDraw.Choose => stream.Uniform(population.FirstYear + t) <= 0.5 ? 1 : 0,
                _ => 1,
            };
        }

        return weights;
    }
}
