using System.Numerics;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Tuna.Fitting;
using IstPlatform.Numerics;

namespace IstPlatform.Models.Tuna.Posteriors;

/// <summary>Level 4 of the hierarchy: each replicate is one draw of the posterior.</summary>
/// <remarks>No draw lies exactly on a bound, so each names the bounds that the best fit is on. The posterior piles up there.</remarks>
[ComputationKind("tuna.posterior_draw", 2)]
public sealed record PosteriorDraw(Posterior Posterior) : TunaConditioning
{
    public override FitInputs ModelOf(int replicate) => Posterior.Mode.Best.Model;

    public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) =>
    [
        new Dependency(Posterior), new Dependency(Posterior.Mode.Best),
        .. replicates.Select(PlaceOf).Select(place => Posterior.SegmentOf(place.Chain, place.Draw))
            .DistinctBy(segment => (segment.Chain, segment.Number)).Select(segment => new Dependency(segment)),
    ];

    public override Fit Condition(int replicate, IOutputs upstream)
    {
        var diagnosis = upstream.Get(Posterior);
        if (diagnosis.Failure is not null)
        {
            return new Fit { Failure = diagnosis.Failure };
        }

        var (chain, number) = PlaceOf(replicate);
        var iteration = Posterior.Sampler.IterationOf(number);
        var draw = upstream.Get(Posterior.SegmentOf(chain, number)).Draws.First(each => each.Iteration == iteration);
        var fit = FitDescription.Of(ModelOf(replicate), draw.Values, inFull: replicate == 1);
        return fit with
        {
            Derived = [.. fit.Derived, new("chain", chain), .. diagnosis.Figures],
            OnBound = Posterior.Mode.Best.OnBound(upstream.Get(Posterior.Mode.Best)),
            Iterations = iteration,
        };
    }

    /// <summary>
    /// The chains take turns. Within one, the draws go by strides of the golden section, so that the first few replicates lie far
    /// apart, and none is used twice until all have been.
    /// </summary>
    internal (int Chain, int Draw) PlaceOf(int replicate)
    {
        var (turn, chain) = Math.DivRem(replicate - 1, Posterior.Chains);
        var stride = (int)(0.381966 * Posterior.Draws);
        while (!BigInteger.GreatestCommonDivisor(stride, Posterior.Draws).IsOne)
        {
            stride++;
        }

        return (chain + 1, (int)((long)turn * stride % Posterior.Draws));
    }
}

/// <summary>
/// The report's cheaper stand-in for the posterior: each replicate is a draw of the normal distribution that the Hessian gives.
/// </summary>
[ComputationKind("tuna.normal_draw", 2)]
public sealed record NormalDraw(long Seed, PosteriorMode Mode) : TunaConditioning
{
    public override FitInputs ModelOf(int replicate) => Mode.Best.Model;

    public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) => [new Dependency(Mode), new Dependency(Mode.Best)];

    public override Fit Condition(int replicate, IOutputs upstream)
    {
        var mode = upstream.Get(Mode);
        if (mode.Failure is not null)
        {
            return new Fit { Failure = mode.Failure };
        }

        using var assessment = Assessment.Rent(Mode.Best.Model);
        var (potential, parametersOf) = PosteriorMode.Whitened(assessment, mode);
        var random = new RandomStream(Seed, "normal approximation", replicate, "");
        var values = parametersOf([.. Enumerable.Range(0, potential.Size).Select(i => random.Normal(0, i))]);
        return FitDescription.Of(Mode.Best.Model, values, inFull: replicate == 1) with
        {
            OnBound = Mode.Best.OnBound(upstream.Get(Mode.Best)),
        };
    }
}
