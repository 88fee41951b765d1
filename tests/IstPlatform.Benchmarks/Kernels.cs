using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IstPlatform.Models.Procedures.Cla.Trial;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Benchmarks;

/// <summary>How near the innermost loops come to what one core can do, in additions and multiplications a second.</summary>
internal static class Kernels
{
    private const int Rounds = 200_000;

    public static Figure[] Measure()
    {
        var single = Rate(Peak);
        return
        [
            Share("The CLA's year of growth, in single precision", Rate(ClaPaths), single),
            Share("The whale model's year of survival, in double", Rate(WhaleSurvival), single / 2),
        ];

        static Figure Share(string what, double rate, double peak) =>
            new(what, $"{rate / 1e9:F1} G/s", $"{rate / peak:P0} of {peak / 1e9:F0} G/s", Passes: null);
    }

    /// <param name="kernel">Gives the number of operations that it did.</param>
    private static double Rate(Func<double> kernel) => Enumerable.Range(0, 5).Max(_ =>
    {
        var clock = Stopwatch.StartNew();
        return kernel() / clock.Elapsed.TotalSeconds;
    });

    /// <summary>Twelve independent chains keep every unit busy. As in the kernels, nothing is fused.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Peak()
    {
        var one = Vector512.Create((float)Math.Min(1, Environment.ProcessorCount));
        var (a, b, c, d, e, f) = (one, one * 2, one * 3, one * 4, one * 5, one * 6);
        var (g, h, i, j, k, l) = (one * 7, one * 8, one * 9, one * 10, one * 11, one * 12);
        for (var round = 0; round < 100 * Rounds; round++)
        {
            (a, b, c, d, e, f) = (a * one, b * one, c * one, d * one, e * one, f * one);
            (g, h, i, j, k, l) = (g + one, h + one, i + one, j + one, k + one, l + one);
        }

        return Vector512.Sum(a + b + c + d + e + f + g + h + i + j + k + l) > 0 ? 100.0 * Rounds * 12 * Vector512<float>.Count : 0;
    }

    /// <summary>Each node takes 11 operations a year.</summary>
    private static double ClaPaths()
    {
        var (band, operations) = (new PathBand(), 0.0);
        float[] catches = [.. Enumerable.Repeat(0.01f, 1000)];
        for (var round = 0; round < Rounds / catches.Length; round++)
        {
            band.TryLay(Vector512.Create(0.02f), catches.AsSpan(0, 30), new GridPlan(1, 1, 0.18f, 8, 3, 0.1f));
            operations += 11.0 * band.Rows * LaneMath.Width * catches.Length;
            band.Advance(catches);
        }

        return operations;
    }

    /// <summary>Each age takes 3 operations.</summary>
    private static double WhaleSurvival()
    {
        const int Ages = 21;
        var (numbers, harvest) = (new Real[Ages], new Real[Ages]);
        double[] survival = [.. Enumerable.Repeat(0.9, Ages)];
        for (var round = 0; round < 10 * Rounds; round++)
        {
            numbers[0] = 1;
            AgeLoops.Survive<Real>(numbers, harvest, survival);
        }

        return 3.0 * Ages * 10 * Rounds;
    }
}
