using IstPlatform.Engine;
using IstPlatform.Engine.Protocol;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Server.Audit;

/// <summary>The result that an id names.</summary>
/// <param name="Place">In the first seal that covers it.</param>
/// <param name="Output">The recorded output of its step.</param>
internal sealed record FoundResult(AuditedReview Audited, ResultId Id, ResultPlace Place, object Output)
{
    public Statistic? Statistic => Output is RunSummary summary && Id.Item is { } item ? summary.Statistics[item - 1] : null;

    /// <exception cref="LedgerException">The output has no item of the id's number.</exception>
    public static FoundResult Of(AuditedReview audited, ResultId id, ResultPlace place, byte[] bytes)
    {
        var output = Canonical.FromBytes(bytes, place.Kind switch
        {
            ResultKind.Verdict => typeof(Verdict),
            ResultKind.Tuning => typeof(Tuned),
            ResultKind.Limits => typeof(CatchLimits),
            ResultKind.Selection => typeof(Selected),
            _ => typeof(RunSummary),
        });
        var items = (output as RunSummary)?.Statistics.Length ?? (output as CatchLimits)?.Limits.Length ?? 0;
        return id.Item > items
            ? throw new LedgerException(LedgerError.NotFound, $"there is no result '{id}': {id.Stem} has {items} numbered results")
            : new FoundResult(audited, id, place, output);
    }
}
