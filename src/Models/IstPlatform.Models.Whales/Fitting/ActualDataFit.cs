using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>The fit to the data as they are, with no resampling and with mean mixing. Every replicate's search can start from it.</summary>
[ComputationKind("whale.actual_fit", WhaleConditioning.Version)]
public sealed record ActualDataFit(Population Population, Parameter[] Parameters, LikelihoodPart[] Parts, int MostIterations) : Step<Fit>
{
    /// <summary>Whether the stock sizes are first fitted alone, with every other parameter at its starting value.</summary>
    public bool? SizesFirst { get; init; }

    /// <summary>Null for one search.</summary>
    public SeveralStarts? Starts { get; init; }

    public override IEnumerable<Dependency> Needs(IOutputs known) => [];

    public override Fit Compute(IOutputs upstream)
    {
        var draws = MixingDraws.Of(Population, seed: 0, replicate: null, Population.PastYears);
        var conditioning = new WhaleConditioning(Seed: 0, Population, Parameters, Parts, MostIterations);
        Fit From(IEnumerable<Parameter> start, IReadOnlyList<Fit>? found = null) =>
            new ReplicateFit(conditioning, [.. Parts.Select(part => part.ActualTargets())], draws, [.. start]).Run(found);
        Fit Best(Parameter[] usual) => Starts?.Best(usual, seed: 0, replicate: 0, From) ?? From(usual);
        if (SizesFirst is not true)
        {
            return Best(Parameters);
        }

        var sizes = Population.Stocks.Select(Population.SizeParameter).ToHashSet();
        var first = From(Parameters.Select(each => sizes.Contains(each.Name) ? each : each with { Min = each.Start, Max = each.Start }));
        return Best([.. Parameters.Select(each => each.StartingFrom(first))]);
    }
}
