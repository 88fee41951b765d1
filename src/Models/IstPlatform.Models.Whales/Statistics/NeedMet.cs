using IstPlatform.Modelling.Results;
using static IstPlatform.Models.Whales.Statistics.CatchStatistics;

namespace IstPlatform.Models.Whales.Statistics;

/// <summary>The need statistics of one hunt, from its strikes C and need Q over T years. Blocks are numbered from 0 to T*.</summary>
internal sealed class NeedMet(double[] strikes, double[] need, int blockYears)
{
    private readonly double[] blocks = [.. Enumerable.Range(0, (strikes.Length + blockYears - 1) / blockYears)
        .Select(b => Sum(strikes.AsSpan(b * blockYears, Math.Min(blockYears, strikes.Length - (b * blockYears)))))];

    /// <summary>C/Q, and 1 where nothing is needed.</summary>
    public static double Share(double strikes, double need) => need > 0 ? strikes / need : 1;

    /// <summary>
    /// <code>
    ///   N1 = Σ C / Σ Q      N2 = -(longest run of blocks with C &lt; Q) / T*      N4 = share of years with C = Q      N9 = mean of C/Q
    ///   N10 = Σ |C[b+1] - C[b]| / Σ C[b]      N12 = the same for falls alone, both over b &lt; T*
    /// </code>
    /// </summary>
    public NamedValue[] All(double curvatureFloor)
    {
        var (last, met, shares) = (blocks.Length - 1, 0.0, 0.0);
        for (var t = 0; t < strikes.Length; t++)
        {
            (met, shares) = (met + (strikes[t] >= need[t] ? 1 : 0), shares + Share(strikes[t], need[t]));
        }

        double Steps(Func<double, double> size) => Variation(Enumerable.Range(0, last).Sum(b => size(blocks[b + 1] - blocks[b])), blocks);
        return
        [
            new("n1", Share(Sum(strikes), Sum(need))),
            new("n2", -(double)LongestShortfall() / last),
            new("n4", met / strikes.Length),
            new("n9", shares / strikes.Length),
            new("n10", Steps(Math.Abs)),
            new("n11", AntiCurvature(curvatureFloor)),
            new("n12", Steps(step => Math.Max(0, -step))),
        ];
    }

    private int LongestShortfall()
    {
        var (run, longest) = (0, 0);
        for (var b = 0; b < blocks.Length; b++)
        {
            run = blocks[b] < Sum(need.AsSpan(b * blockYears, blockYears)) ? run + 1 : 0;
            longest = Math.Max(longest, run);
        }

        return longest;
    }

    /// <summary>N11 = the mean over b = 1 to T* - 1 of |C[b] - M| / max(floor, M), where M = (C[b-1] + C[b+1]) / 2.</summary>
    private double AntiCurvature(double floor) => Enumerable.Range(1, blocks.Length - 2).Sum(b =>
    {
        var middle = 0.5 * (blocks[b - 1] + blocks[b + 1]);
        return Math.Abs(blocks[b] - middle) / Math.Max(floor, middle);
    }) / (blocks.Length - 2);
}
