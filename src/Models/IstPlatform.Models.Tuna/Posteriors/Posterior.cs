using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Tuna.Dynamics;
using IstPlatform.Numerics.Sampling;
using static IstPlatform.Models.Tuna.TunaQuantities;

namespace IstPlatform.Models.Tuna.Posteriors;

/// <summary>What a posterior must meet if its results are not to be flagged.</summary>
/// <param name="RHat">Every parameter's, and that of depletion, must be under this.</param>
/// <param name="EffectiveDraws">The fewest of each of B0, steepness and depletion.</param>
/// <param name="Divergences">The most after warm-up.</param>
public sealed record Standard(double RHat, double EffectiveDraws, int Divergences);

/// <param name="Failure">Why there are no draws, or null.</param>
/// <param name="Figures">Its diagnostics, which every draw carries among its derived quantities.</param>
public sealed record Diagnosis(string? Failure, NamedValue[] Figures);

/// <summary>Runs the chains to their end, and tests whether they have converged.</summary>
/// <param name="Draws">Of each chain.</param>
[ComputationKind("tuna.posterior", 1)]
public sealed record Posterior(PosteriorMode Mode, Sampler Sampler, int Chains, int Draws, Standard Standard) : Step<Diagnosis>
{
    public const string LargestRHat = "largest_r_hat";
    public const string FewestEffectiveDraws = "fewest_effective_draws";
    public const string Divergences = "divergences";

    public override IEnumerable<Dependency> Needs(IOutputs known) =>
        [new Dependency(Mode), .. Enumerable.Range(1, Chains).SelectMany(SegmentsOf).Select(segment => new Dependency(segment))];

    public override Diagnosis Compute(IOutputs upstream)
    {
        if (upstream.Get(Mode).Failure is { } failure)
        {
            return new Diagnosis(failure, []);
        }

        var (chains, parameters) = (DrawsIn(upstream), new ParameterList(Mode.Best.Model));
        Convergence Of(Func<Draw, double> quantity)
        {
            Checkpoints.Reach();
            return Convergence.Of([.. chains.Select(chain => chain.Select(quantity).ToArray())]);
        }

        List<(string Name, Convergence Found)> all =
        [
            .. parameters.Free().Select(free => (parameters.Names[free.Place], Of(draw => draw.Values[free.Place]))),
            (Depletion, Of(draw => draw.Depletion)),
        ];
        var watched = all.FindAll(each => each.Name is LnB0 or Steepness or Depletion);
        var draws = chains.SelectMany(chain => chain).ToList();
        var (rHat, effective) = (all.Max(each => each.Found.RHat), watched.Min(each => each.Found.EffectiveDraws));
        var divergences = draws.Sum(draw => draw.Divergences);
        var passes = rHat < Standard.RHat && effective >= Standard.EffectiveDraws && divergences <= Standard.Divergences;
        return new Diagnosis(null,
        [
            new(FailsDiagnostics, passes ? 0 : 1), new(LargestRHat, rHat), new(FewestEffectiveDraws, effective),
            new(Divergences, divergences),
            new("paths_cut_short", draws.Sum(draw => draw.Cut)),
            new("steps_per_iteration", draws.Sum(draw => (double)draw.Steps) / draws.Count / Sampler.Thin),
            .. watched.Select(each => new NamedValue($"{each.Name}_r_hat", each.Found.RHat)),
            .. watched.Select(each => new NamedValue($"{each.Name}_effective_draws", each.Found.EffectiveDraws)),
        ]);
    }

    /// <summary>By chain.</summary>
    public Draw[][] DrawsIn(IOutputs upstream) => [.. Enumerable.Range(1, Chains)
        .Select(chain => SegmentsOf(chain).SelectMany(segment => upstream.Get(segment).Draws).Take(Draws).ToArray())];

    internal ChainSegment SegmentOf(int chain, int draw) => new(Mode, Sampler, chain, ChainSegment.NumberOf(Sampler.IterationOf(draw)));

    private IEnumerable<ChainSegment> SegmentsOf(int chain) => Enumerable.Range(0, Draws)
        .DistinctBy(draw => ChainSegment.NumberOf(Sampler.IterationOf(draw))).Select(draw => SegmentOf(chain, draw));
}
