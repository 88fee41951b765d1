using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>One replicate's stocks with no strikes but with all other catches, by stock and managed year.</summary>
internal sealed record UnstruckPath(string? Failure, double[][] Mature, double[][] OnePlus)
{
    /// <summary>
    /// Variants that differ only in their strikes have the same path. It is kept for as long as its fit is in memory, under the key of the
    /// projection that gives it.
    /// </summary>
    private static readonly ConditionalWeakTable<Fit, ConcurrentDictionary<(Digest Run, int Replicate), UnstruckPath>> Known = [];

    private static readonly ConditionalWeakTable<WhaleProjection, WhaleProjection> IdleRuns = [];

    public static UnstruckPath Of(Outcome outcome) => new(outcome.Failure, outcome.Mature.Sizes, outcome.OnePlus.Sizes);

    /// <param name="idle">The run's <see cref="Scenario.Unstruck"/>.</param>
    /// <returns>For each replicate.</returns>
    public static async ValueTask<UnstruckPath[]> OfAsync(WhaleProjection run, Scenario idle, Replicate[] replicates, IOutputs upstream)
    {
        // Each run must put its own questions to an outside procedure, so that its answers are on record.
        if (idle.Management.AsksOutside)
        {
            return Array.ConvertAll(await Simulation.RunAsync(idle, replicates), Of);
        }

        var key = IdleRuns.GetValue(run, _ => new(run.Conditioning, run.Future, idle.Management) { FixedLimits = run.FixedLimits }).Key;
        var paths = replicates.ToDictionary(
            each => each.Number, each => Known.GetOrCreateValue(upstream.Get(run.Conditioning, each.Number)));
        var lacking = Array.FindAll(replicates, each => !paths[each.Number].ContainsKey((key, each.Number)));
        foreach (var (each, outcome) in lacking.Zip(await Simulation.RunAsync(idle, lacking)))
        {
            paths[each.Number][(key, each.Number)] = Of(outcome);
        }

        return Array.ConvertAll(replicates, each => paths[each.Number][(key, each.Number)]);
    }
}
