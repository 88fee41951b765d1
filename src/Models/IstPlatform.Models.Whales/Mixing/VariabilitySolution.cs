using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Mixing;

/// <summary>How much the number of animals aged 1 and over in a sub-area should vary from year to year.</summary>
public readonly record struct CvTarget(int SubArea, double Cv);

/// <summary>χ for every sub-area, and the CV that each then has. Both are empty after a failure.</summary>
public sealed record SolvedVariability(double[] Chi, double[] Cvs, string? Failure);

/// <summary>
/// Chooses the χ of <see cref="YearlyMixingVariation{T}"/> at which the sub-areas' numbers have their target CVs or, where no χ does
/// that, at which the sum of the squared misses is least. It uses the fit to the actual data and random numbers of its own, so it is the
/// same whatever the seed and the number of replicates.
/// </summary>
/// <remarks>Section E of the North Atlantic minke trials' specification.</remarks>
/// <param name="Chi">By sub-area: where the search starts, and the value of one that has no target.</param>
[ComputationKind("whale.mixing_variability", 1)]
public sealed record VariabilitySolution(ActualDataFit Fit, double[] Chi, CvTarget[] Targets) : Step<SolvedVariability>
{
    /// <summary>The variants of a trial are given the same population, so that they can share its layout.</summary>
    private static readonly ConditionalWeakTable<Population, Population> Applied = [];

    internal const double MostChi = 20;

    /// <summary>A CV further than this from its target earns a notice.</summary>
    private const double LargeMiss = 0.05;
    private const int MostIterations = 50;

    public override IEnumerable<Dependency> Needs(IOutputs known) => [new Dependency(Fit)];

    public override SolvedVariability Compute(IOutputs upstream)
    {
        var fit = upstream.Get(Fit);
        if (fit.Failure is { } cause)
        {
            return new([], [], $"the variability of mixing is solved on the fit to the actual data, but there {cause}");
        }

        var variation = new RealisedVariation(Fit.Population, fit, Chi, Targets);
        var found = new BoundedGaussNewton(variation, new double[Targets.Length], [.. Targets.Select(_ => MostChi)])
            .Minimise([.. Targets.Select(each => Chi[each.SubArea])], MostIterations).Point;
        return new(variation.Chi(found), variation.Cvs(found), null);
    }

    internal Population AppliedTo(Population population, IOutputs upstream)
    {
        var chi = upstream.Get(this).Chi;
        Population Varied(Population plain) => plain with { Mixing = plain.Mixing with { Variability = chi } };
        var known = Applied.GetValue(population, Varied);
        return known.Mixing.Variability!.SequenceEqual(chi) ? known : Varied(population);
    }

    /// <summary>Adds the solution to a replicate's statistics, and a notice of each target that it misses.</summary>
    internal Projected AddedTo(Projected projected, Population population, IOutputs upstream)
    {
        var (solved, places) = (upstream.Get(this), population.SubAreas);
        return projected.Failure is not null ? projected : projected with
        {
            Measures =
            [
                .. projected.Measures,
                .. places.Select((place, k) => new Measure(WhaleQuantities.MixingChi, place, solved.Chi[k])),
                .. places.Select((place, k) => new Measure(WhaleQuantities.MixingCv, place, solved.Cvs[k])),
            ],
            Notices =
            [
                .. projected.Notices,
                .. Targets.Where(each => Math.Abs(solved.Cvs[each.SubArea] - each.Cv) > LargeMiss).Select(each =>
                    new Notice("no χ was found that gives the target CV of mixing", places[each.SubArea], population.ManagementYear)),
            ],
        };
    }
}
