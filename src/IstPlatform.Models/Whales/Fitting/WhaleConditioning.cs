using System.Runtime.CompilerServices;
using IstPlatform.Models.Graph;
using IstPlatform.Models.Results;
using IstPlatform.Models.Whales.Dynamics;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>Fits the pristine sizes and mixing parameters of a population to one resampled data set for each replicate.</summary>
/// <param name="Parameters">In ordinal order of their names.</param>
/// <param name="MostIterations">A fit that has not converged by then is a failure.</param>
[ComputationKind("whale.conditioning", 1)]
public sealed record WhaleConditioning(long Seed, Population Population, Parameter[] Parameters, LikelihoodPart[] Parts, int MostIterations)
    : Conditioning
{
    private static readonly ConditionalWeakTable<WhaleConditioning, Layout> Layouts = [];

    internal Layout Layout => Layouts.GetValue(this, key => new Layout(key.Population, key.Parts.SelectMany(part => part.Schedules(key.Population))));

    /// <summary>The name, among a fit's derived quantities, of a stock's depletion when management begins.</summary>
    public static string DepletionOf(string stock) => "depletion_" + stock;

    public override Fit Condition(int replicate, IOutputs upstream) =>
        new ReplicateFit(this, Layout.MixingWeights(Seed, replicate, Population.PastYears), [.. Parts.Select(part => part.DrawTargets(Seed, replicate))]).Run();
}
