using IstPlatform.Ledger;
using IstPlatform.Ledger.Cluster;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;

namespace IstPlatform.Grains.Operations;

/// <summary>Applies a variant to the real catches and surveys.</summary>
public sealed class LimitsGoal(string variant, int year, Step limits, LimitsBasis basis) : Goal
{
    public override OperationKind Kind => OperationKind.Limits;

    internal override OperationScope Scope => new([], [variant], LimitsYear: year);

    internal override IEnumerable<IEnumerable<Step>> Groups => [[limits]];

    /// <exception cref="LedgerException">The study has no such variant, or does not determine its limits for that year.</exception>
    public static LimitsGoal For(Study study, string variant, int year)
    {
        if (!study.Variants.Any(each => each.Name == variant))
        {
            throw LedgerException.Invalid("variant", Suggestion.Unknown("variant", variant, study.Variants.Select(each => each.Name)));
        }

        var reading = study.RealLimits(variant, year);
        return new LimitsGoal(variant, year, reading.Limits ?? throw LedgerException.Invalid("year", reading.Refusal!), reading.Basis);
    }

    public override OperationEnded? MetBy(Manifest manifest, OperationEnded ended) =>
        manifest.Limits.Any(each => (each.Variant, each.Year, each.Result.Key) == (variant, year, limits.Key)) ? Concluded(ended) : null;

    internal override async Task<(Manifest, OperationEnded)> ConcludeAsync(Evaluator evaluator, Manifest manifest, OperationEnded ended)
    {
        var set = new ManifestLimits(variant, year, await evaluator.EnsureAsync(limits)) { Basis = basis };
        return (manifest.WithVersionsOf([limits]) with { Limits = [.. manifest.Limits.Union([set])] }, Concluded(ended));
    }

    private OperationEnded Concluded(OperationEnded ended) => ended with { Result = limits.Key, Variant = variant };
}
