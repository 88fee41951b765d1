using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Mixing;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>Fits the pristine sizes and mixing parameters of a population to one resampled data set for each replicate.</summary>
/// <param name="Parameters">In ordinal order of their names.</param>
/// <param name="MostIterations">A fit that has not converged by then is a failure.</param>
[ComputationKind("whale.conditioning", Version)]
public sealed record WhaleConditioning(long Seed, Population Population, Parameter[] Parameters, LikelihoodPart[] Parts, int MostIterations)
    : Conditioning
{
    internal const int Version = 2;

    /// <summary>The name, among a fit's derived quantities, of the past catch that the stocks were too small to yield.</summary>
    internal const string CatchNotTaken = "catch_not_taken";

    private static readonly ConditionalWeakTable<WhaleConditioning, Layout> Layouts = [];

    /// <summary>The fit from which every replicate's search starts; null to start from each parameter's own value.</summary>
    public ActualDataFit? Start { get; init; }

    /// <summary>The parameters that keep their values from <see cref="Start"/>, or null.</summary>
    public string[]? Held { get; init; }

    internal Layout Layout =>
        Layouts.GetValue(this, key => new Layout(key.Population, key.Parts.SelectMany(part => part.Schedules(key.Population))));

    /// <summary>The name, among a fit's derived quantities, of a stock's depletion when management begins.</summary>
    public static string DepletionOf(string stock) => "depletion_" + stock;

    public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) => Start is null ? [] : [new Dependency(Start)];

    public override int? FreeParameters(int replicate) => Parameters.Count(each => each.IsFree && Held?.Contains(each.Name) != true);

    public override Fit Condition(int replicate, IOutputs upstream)
    {
        var start = Start is null ? null : upstream.Get(Start);
        if (Held is not null && start?.Failure is { } cause)
        {
            return new Fit { Failure = $"{string.Join(" and ", Held)} must come from the actual data, but there {cause}" };
        }

        var fit = new ReplicateFit(
            this,
            StochasticMixing.Weights(Population, Seed, replicate, Population.PastYears),
            [.. Parts.Select(part => part.DrawTargets(Seed, replicate))],
            MixingDraws.Of(Population, Seed, replicate, Population.PastYears),
            start is null ? null : [.. Parameters.Select(parameter => From(start, parameter))]).Run();
        var unreached = Parts.OfType<DepletionPart>().Select(part => part.Unreached(fit)).OfType<string>();
        return fit with { Failure = fit.Failure ?? unreached.FirstOrDefault() };
    }

    private Parameter From(Fit start, Parameter parameter)
    {
        var value = Math.Clamp(start.Parameters.First(each => each.Name == parameter.Name).Value, parameter.Min, parameter.Max);
        return Held?.Contains(parameter.Name) == true
            ? new Parameter(parameter.Name, value, value, value)
            : parameter with { Start = value };
    }
}
