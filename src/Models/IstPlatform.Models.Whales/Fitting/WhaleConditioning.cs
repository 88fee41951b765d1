using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Modelling.Sampling;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>Fits the free parameters of a population to one resampled data set for each replicate.</summary>
/// <param name="Parameters">In ordinal order of their names.</param>
/// <param name="MostIterations">A fit that has not converged by then is a failure.</param>
[ComputationKind("whale.conditioning", Version)]
public sealed record WhaleConditioning(long Seed, Population Population, Parameter[] Parameters, LikelihoodPart[] Parts, int MostIterations)
    : Conditioning
{
    internal const int Version = 3;

    /// <summary>The name, among a fit's derived quantities, of the past catch that the stocks were too small to yield.</summary>
    internal const string CatchNotTaken = "catch_not_taken";

    internal const string TrueMsyr = "true_msyr";

    private static readonly ConditionalWeakTable<WhaleConditioning, Layout> Layouts = [];
    private static readonly ConditionalWeakTable<WhaleConditioning, Searched> FirstSearches = [];

    /// <summary>The fit from which every replicate's search starts; null to start from each parameter's own value.</summary>
    public ActualDataFit? Start { get; init; }

    /// <summary>The parameters that keep their values from <see cref="Start"/>, or null.</summary>
    public string[]? Held { get; init; }

    /// <summary>Whether every replicate fits the data as they are. Its mixing is still its own.</summary>
    public bool? FitsActualData { get; init; }

    /// <summary>Where it is given, each replicate is a draw from it, and nothing is searched for.</summary>
    public ImportanceSample? Posterior { get; init; }

    internal Prior[] Priors => [.. Parameters.Select(each => each.Prior).OfType<Prior>()];

    /// <summary>Null for one search.</summary>
    public SeveralStarts? Starts { get; init; }

    /// <summary>Those that each fit records, or null.</summary>
    public StockFraction[]? Fractions { get; init; }

    internal Layout Layout => Layouts.GetValue(this, key =>
        new Layout(key.Population, key.Parts.SelectMany(part => part.Selectivities), key.Parts.Any(part => part.NeedsEveryAge)));

    /// <summary>The name, among a fit's derived quantities, of a stock's depletion when management begins.</summary>
    public static string DepletionOf(string stock) => "depletion_" + stock;

    public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) =>
        ((Step?)Posterior ?? Start) is { } first ? [new Dependency(first)] : [];

    public override ImportanceSample? SampleBehind() => Posterior;

    public override int? FreeParameters(int replicate) =>
        Posterior?.Model.FreeParameters(replicate) ?? Parameters.Count(each => each.IsFree && Held?.Contains(each.Name) != true);

    public override Fit Condition(int replicate, IOutputs upstream)
    {
        if (Posterior is not null)
        {
            return Posterior.Draw(replicate, upstream);
        }

        var (drawn, failure) = With(Array.ConvertAll(Priors, prior => prior.Draw(Seed, replicate)));
        return drawn is null ? new Fit { Failure = failure } : WithProductivity(drawn.Search(replicate, upstream), drawn.Population);
    }

    /// <summary>The same with a value for each of <see cref="Priors"/>, or why those allow no population.</summary>
    internal (WhaleConditioning? Conditioning, string? Failure) With(double[] values)
    {
        if (values.Length == 0 && Population.Uncertain is null)
        {
            return (this, null);
        }

        var next = 0;
        var parameters = Array.ConvertAll(Parameters, each => each.Prior is null ? each : each.FixedAt(values[next++]));
        var (population, failure) = Population.At(name => parameters.First(each => each.Name == name).Start);
        return (population is null ? null : this with { Population = population, Parameters = parameters }, failure);
    }

    /// <summary>Where the biology differs by replicate, a fit also says what MSYR and MSYL it has.</summary>
    internal Fit WithProductivity(Fit fit, Population drawn) => Population.Uncertain?.Biology is null || fit.Parameters.Length == 0
        ? fit
        : fit with { Derived = [.. fit.Derived, new(TrueMsyr, drawn.Life.Msyr), new("true_msyl", drawn.Life.Msyl)] };

    private Fit Search(int replicate, IOutputs upstream)
    {
        var start = Start is null ? null : upstream.Get(Start);
        var resampled = FitsActualData is true ? [] : Parts;
        string[] taken = [.. Held ?? [], .. resampled.Where(part => part.NeedsActualFit).Select(part => $"the error of {part.Name}")];
        if (taken.Length > 0 && start?.Failure is { } cause)
        {
            return new Fit { Failure = $"{string.Join(" and ", taken)} must come from the actual data, but there {cause}" };
        }

        Real Actual(string name) => start!.Parameters.Concat(start.Derived).First(each => each.Name == name).Value;
        double[][] targets =
            [.. Parts.Select(part => FitsActualData is true ? part.ActualTargets() : part.DrawTargets(Seed, replicate, Actual))];
        var usual = start is null ? Parameters : [.. Parameters.Select(parameter => From(start, parameter))];
        if (Starts is not null || Array.Exists(Population.Mixing.Stocks, stock => stock.Draw is not null))
        {
            return Search(replicate, usual, targets);
        }

        // With no luck in the search or in the past, the start and the targets decide the fit. If nothing is resampled, one serves all.
        if (FirstSearches.TryGetValue(this, out var first) && first.Start.SequenceEqual(usual)
            && targets.Zip(first.Targets).All(part => part.First.SequenceEqual(part.Second)))
        {
            return first.Fit;
        }

        var fit = Search(replicate, usual, targets);
        FirstSearches.TryAdd(this, new Searched(usual, targets, fit));
        return fit;
    }

    private Fit Search(int replicate, Parameter[] usual, double[][] targets)
    {
        var draws = MixingDraws.Of(Population, Seed, replicate, Population.PastYears);
        Fit SearchFrom(Parameter[] from, IReadOnlyList<Fit> found) => new ReplicateFit(this, targets, draws, from).Run(found);
        var fit = Starts?.Best(usual, Seed, replicate, SearchFrom) ?? SearchFrom(usual, []);
        var unreached = Parts.OfType<DepletionPart>().Select(part => part.Unreached(fit)).OfType<string>();
        return fit with { Failure = fit.Failure ?? unreached.FirstOrDefault() };
    }

    private Parameter From(Fit start, Parameter parameter)
    {
        var moved = parameter.StartingFrom(start);
        return Held?.Contains(parameter.Name) == true ? moved with { Min = moved.Start, Max = moved.Start } : moved;
    }

    private sealed record Searched(Parameter[] Start, double[][] Targets, Fit Fit);
}
