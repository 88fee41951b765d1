using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Mixing;

/// <summary>
/// Yearly variation in one row V of a mixing matrix. Each sub-area k draws a power p, and the shares that are not zero become
/// <code>  V'[k] = V[k]^p[k] / Σ V^p        p[k] ~ U[max(0, 1 - χ[k]), 1 + χ[k]]</code>
/// </summary>
/// <remarks>Section E of the North Atlantic minke trials' specification.</remarks>
internal sealed class YearlyMixingVariation<T>
    where T : struct, IReal<T>
{
    private readonly (int SubArea, T Share, T Log)[] entries;

    public YearlyMixingVariation(ReadOnlySpan<T> shares) => entries =
        [.. shares.ToArray().Index().Where(each => each.Item.AnyAbove(0)).Select(each => (each.Index, each.Item, each.Item.Log()))];

    /// <summary>The caller's count of the powers that were last written; 0 before any.</summary>
    public int Written { get; set; }

    /// <param name="powers">They have no derivatives.</param>
    /// <param name="result">Its other shares must be zero already.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<T> powers, Span<T> result)
    {
        T sum = default;
        foreach (ref readonly var entry in entries.AsSpan())
        {
            sum += result[entry.SubArea] = entry.Share.IfAbove(0, entry.Log.TimesPlain(powers[entry.SubArea]).Exp(), default);
        }

        foreach (ref readonly var entry in entries.AsSpan())
        {
            result[entry.SubArea] = entry.Share.IfAbove(0, result[entry.SubArea] / sum, default);
        }
    }
}
