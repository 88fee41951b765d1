using System.Text.Json.Serialization;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>One kind of data that a conditioning is fitted to.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "$part")]
[JsonDerivedType(typeof(AbundancePart), "abundance")]
[JsonDerivedType(typeof(CatchNotTakenPart), "catch_not_taken")]
[JsonDerivedType(typeof(DepletionPart), "depletion")]
[JsonDerivedType(typeof(SexRatioSeriesPart), "sex_ratio_series")]
[JsonDerivedType(typeof(SharePart), "shares")]
[JsonDerivedType(typeof(StockSharePart), "stock_share")]
[JsonDerivedType(typeof(SurvivalRatioPart), "survival_ratio")]
[JsonDerivedType(typeof(TagPart), "tags")]
public abstract record LikelihoodPart
{
    internal abstract string Name { get; }

    /// <summary>The schedules by age that it uses, so that no ages that it tells apart are pooled.</summary>
    internal virtual IEnumerable<double[]> Schedules(Population population) => [];

    /// <summary>Resamples the data for one replicate.</summary>
    internal abstract double[] DrawTargets(long seed, int replicate);

    /// <summary>The data as they are, in the form that <see cref="DrawTargets"/> gives.</summary>
    internal virtual double[] ActualTargets() => [];

    /// <summary>Starts to watch a history, whose stocks are still pristine.</summary>
    internal abstract Observer<T> Observe<T>(History<T> history, double[] targets)
        where T : struct, IReal<T>;
}

/// <param name="EachYear">Called in each past year, as <see cref="History{T}.Run"/> describes.</param>
/// <param name="Finish">Called at the start of management, to add the part's terms and, if there is a list for them, its residuals.</param>
internal sealed record Observer<T>(Action? EachYear, Action<List<Term<T>>, List<Residual>?> Finish)
    where T : struct, IReal<T>;
