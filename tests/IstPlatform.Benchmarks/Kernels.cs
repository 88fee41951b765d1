using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IstPlatform.Models.Msyr.Assessing;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Procedures.Cla.Trial;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Linear;

namespace IstPlatform.Benchmarks;

/// <summary>How near the innermost loops come to what one core can do, in additions and multiplications a second.</summary>
internal static class Kernels
{
    private const int Rounds = 200_000;

    public static Figure[] Measure()
    {
        var (single, survival) = (Rate(Peak), Rate(() => WhaleSurvival<RealLanes>(3 * RealLanes.Count)));
        return
        [
            Share("The CLA's year of growth, in single precision", Rate(ClaPaths), single),
            Share("The whale model's year of survival, in a projection", survival, single / 2) with
            {
                Target = $"40%; it is {survival / (single / 2):P0}",
                Passes = survival >= 0.4 * single / 2,
            },
            Share("The same with its derivatives, in a fit", Rate(() => WhaleSurvival<Dual>(3 + (5 * Dual.Directions))), single / 2),
            Share("The MSYR assessment's year of monitoring", Rate(MsyrMonitoring), single / 2),
            Share("The tuna model's lengths from ages", Rate(TunaLengths), single / 2),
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
            operations += 11.0 * band.Rows * SingleLanes.Width * catches.Length;
            band.Advance(catches);
        }

        return operations;
    }

    /// <summary>Both sexes of five stocks, as in the North Atlantic minke study.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double WhaleSurvival<T>(int operationsForAnAge)
        where T : struct, IReal<T>
    {
        const int Ages = 21, Groups = 10;
        var (numbers, harvest) = (new Cells<T>(Groups * Ages), new Cells<T>(Groups * Ages));
        double[] survival = [.. Enumerable.Repeat(0.9, Ages)];
        for (var round = 0; round < Rounds; round++)
        {
            for (var start = 0; start < numbers.Length; start += 2 * Ages)
            {
                var stock = numbers.AsSpan(start, 2 * Ages);
                AnnualSurvival.Survive<T>(stock, harvest.AsSpan(start, 2 * Ages), survival, from: 0, harvestedFrom: 0);
                stock[0] = stock[Ages] = 1;
            }
        }

        return (double)Rounds * numbers.Length * operationsForAnAge;
    }

    /// <summary>Each point takes 69 operations a year, 33 of them in its exponential.</summary>
    private static double MsyrMonitoring()
    {
        const int Years = 1000;
        var (model, points) = (new AssessmentModel(new AssessmentData([], new double[Years]), exponent: 2.39), new FitPoint[32]);
        for (var round = 0; round < Rounds / Years; round++)
        {
            model.Evaluate(points);
        }

        return 69.0 * points.Length * Rounds;
    }

    /// <summary>A full matrix of about the bundled study's size. Each cell takes 2 operations.</summary>
    private static double TunaLengths()
    {
        const int Bins = 88, Ages = 31;
        var (key, byAge) = (new BandedMatrix(Bins, Ages, (_, _) => 1.0 / Bins), new double[Ages]);
        var byLength = Lanes.Blocks(Lanes.Aligned(Bins));
        for (var round = 0; round < Rounds; round++)
        {
            key.AddProduct(byAge, byLength);
        }

        return 2.0 * Bins * Ages * Rounds;
    }
}
