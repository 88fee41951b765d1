using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>The fit to the data as they are, with no resampling and with mean mixing. Every replicate's search can start from it.</summary>
[ComputationKind("whale.actual_fit", WhaleConditioning.Version)]
public sealed record ActualDataFit(Population Population, Parameter[] Parameters, LikelihoodPart[] Parts, int MostIterations) : Step<Fit>
{
    public override IEnumerable<Dependency> Needs(IOutputs known) => [];

    public override Fit Compute(IOutputs upstream)
    {
        double[] weights = [.. Enumerable.Repeat(Population.Mixing.Draw is null ? 1 : 0.5, Population.PastYears)];
        var draws = MixingDraws.Of(Population, seed: 0, replicate: null, Population.PastYears);
        var conditioning = new WhaleConditioning(Seed: 0, Population, Parameters, Parts, MostIterations);
        return new ReplicateFit(conditioning, weights, [.. Parts.Select(part => part.ActualTargets())], draws).Run();
    }
}
