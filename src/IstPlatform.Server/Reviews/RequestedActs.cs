using IstPlatform.Ledger;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Advice;
using IstPlatform.Server.Results;

namespace IstPlatform.Server.Reviews;

/// <summary>Turns a request into the acts of the committee that it asks for.</summary>
internal static class RequestedActs
{
    private const string LimitsField = "act.adopt_revision.limits";

    /// <param name="edition">Of the revision that the committee looked at.</param>
    /// <exception cref="LedgerException">The message is not a whole act, or names limits that cannot be adopted.</exception>
    public static async Task<Act[]> ReadAsync(V1.Act? act, Edition edition, Editions editions, CancellationToken cancellation) => act switch
    {
        { AcceptConditioning: { } accept } =>
            [.. accept.MoreTrials.Prepend(accept.Trial).Distinct().Select(Act (trial) => new ConditioningAccepted(trial))],
        { JudgeVerdict: { Grade: >= V1.Grade.Acceptable and <= V1.Grade.Unacceptable } judge } =>
            [new VerdictJudged(judge.Trial, judge.Variant, (Grade)(judge.Grade - 1))],
        { JudgeVerdict: not null } => throw LedgerException.Invalid("act.judge_verdict.grade", "a judgement needs a grade: A, B or U"),
        { AdoptRevision: { Limits.Count: > 0 } adopt } => [WithLimits(adopt, edition, await editions.LimitsAsync(edition, cancellation))],
        { AdoptRevision: { } adopt } => [new RevisionAdopted { Variant = adopt.Variant.Length > 0 ? adopt.Variant : null }],
        _ => throw LedgerException.Invalid("act", "an act must accept a conditioning, judge a verdict or adopt a revision"),
    };

    private static RevisionAdopted WithLimits(V1.AdoptRevision adopt, Edition edition, List<V1.CatchLimits> sealedLimits)
    {
        var offered = sealedLimits.Zip(edition.Manifest.Limits, (message, listed) => (Message: message, listed.Result.Key))
            .Where(each => adopt.Variant.Length == 0 || each.Message.Variant == adopt.Variant).ToLookup(each => each.Message.Id);
        var under = adopt.Variant.Length == 0 ? "" : $" under {adopt.Variant}";
        var named = adopt.Limits.SelectMany(text => ResultId.Parse(text) is { } id && offered.Contains(id.Stem)
            ? offered[id.Stem]
            : throw LedgerException.Invalid(
                LimitsField, $"revision {edition.Revision.Number} has no limits '{text}'{under}; `ist results` lists those that it has"))
                    .ToList();
        var blocks = named.DistinctBy(each => each.Key).ToList();
        var problem = named.Select(each => each.Message.Discredited).FirstOrDefault(text => text.Length > 0)
            ?? (named.DistinctBy(each => each.Message.Variant).Count() > 1 ? "the limits are those of several variants; name one variant"
            : blocks.DistinctBy(each => each.Message.FirstYear).Count() < blocks.Count ? "two of the limits are for the same block"
            : null);
        return problem is null
            ? new RevisionAdopted { Variant = named[0].Message.Variant, Limits = [.. blocks.Select(each => each.Key)] }
            : throw LedgerException.Invalid(LimitsField, problem);
    }
}
