using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Mixing;

/// <summary>
/// Yearly variation in one row V of a mixing matrix. Each sub-area k draws a power p, and the shares that are not zero become
/// <code>  V'[k] = V[k]^p[k] / Σ V^p        p[k] ~ U[max(0, 1 - χ[k]), 1 + χ[k]]</code>
/// </summary>
/// <remarks>Section E of the North Atlantic minke trials' specification.</remarks>
internal sealed class YearlyMixingVariation<T>(T[] shares)
    where T : struct, IReal<T>
{
    private readonly (int SubArea, T Log)[] logs =
        [.. shares.Index().Where(each => each.Item.Value > 0).Select(each => (each.Index, each.Item.Log()))];

    private readonly T[] result = new T[shares.Length];
    private double[]? raisedTo;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T[] To(double[] powers)
    {
        if (powers != raisedTo)
        {
            raisedTo = powers;
            T sum = default;
            foreach (var (k, log) in logs)
            {
                sum += result[k] = (powers[k] * log).Exp();
            }

            foreach (var (k, _) in logs)
            {
                result[k] /= sum;
            }
        }

        return result;
    }
}
