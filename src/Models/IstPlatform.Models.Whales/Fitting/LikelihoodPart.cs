using System.Text.Json.Serialization;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>One kind of data that a conditioning is fitted to.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "$part")]
[JsonDerivedType(typeof(AbundancePart), "abundance")]
[JsonDerivedType(typeof(CatchAtAgePart), "catch_at_age")]
[JsonDerivedType(typeof(CatchNotTakenPart), "catch_not_taken")]
[JsonDerivedType(typeof(DepletionFloorPart), "minimum_depletion")]
[JsonDerivedType(typeof(DepletionPart), "depletion")]
[JsonDerivedType(typeof(IndexPart), "index")]
[JsonDerivedType(typeof(ReleaseTagPart), "tags_by_release")]
[JsonDerivedType(typeof(SexRatioSeriesPart), "sex_ratio_series")]
[JsonDerivedType(typeof(SharePart), "shares")]
[JsonDerivedType(typeof(StockSharePart), "stock_share")]
[JsonDerivedType(typeof(SurvivalRatioPart), "survival_ratio")]
[JsonDerivedType(typeof(TagPart), "tags")]
public abstract record LikelihoodPart
{
    /// <summary>Its objective is multiplied by this.</summary>
    public double Weight { get; init; } = 1;

    internal abstract string Name { get; }

    /// <summary>The selectivities with which it counts animals, beside those of the hunts.</summary>
    internal virtual IEnumerable<Selectivity> Selectivities => [];

    /// <summary>Whether its data tell all ages apart, so that none may be pooled.</summary>
    internal virtual bool NeedsEveryAge => false;

    /// <summary>Whether its data are resampled with an error that only the fit to the actual data gives.</summary>
    internal virtual bool NeedsActualFit => false;

    /// <summary>
    /// The parameters that measure its error. Resampled data hold that error twice, so only the actual data can estimate them.
    /// </summary>
    internal virtual IEnumerable<string> ErrorParameters => [];

    /// <summary>Resamples the data for one replicate.</summary>
    /// <param name="actual">A parameter or a derived quantity of the fit to the actual data, by name.</param>
    internal virtual double[] DrawTargets(long seed, int replicate, Func<string, Real> actual) => ActualTargets();

    /// <summary>The data as they are, in the form that <see cref="DrawTargets"/> gives.</summary>
    internal virtual double[] ActualTargets() => [];

    /// <summary>Starts to watch a history, whose stocks are still pristine.</summary>
    internal abstract Observer<T> Observe<T>(History<T> history, double[] targets)
        where T : struct, IReal<T>;
}

/// <param name="EachYear">Called in each past year, as <see cref="History{T}.Run"/> describes.</param>
/// <param name="Finish">Called at the start of management, to add the part's terms and, if there is a list for them, its residuals.</param>
internal sealed record Observer<T>(Action? EachYear, Action<List<Term<T>>, List<Residual>?> Finish)
    where T : struct, IReal<T>
{
    /// <summary>Once it has finished: what it has estimated in closed form, such as a variance.</summary>
    public Func<IEnumerable<NamedValue>>? Estimates { get; init; }
}
