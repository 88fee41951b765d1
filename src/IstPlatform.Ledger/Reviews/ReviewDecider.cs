using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies.Changes;

namespace IstPlatform.Ledger.Reviews;

/// <summary>A revision that is ready to record, with its changes from the revision before it.</summary>
public sealed record RevisionDraft(RevisionRecorded Revision, Change[] Changes, string[] ReconditionedTrials);

/// <param name="Name">Of the review, if this opens it.</param>
/// <param name="Draft">Null where the operation works on the latest revision.</param>
public sealed record StartOperation(string Name, RevisionDraft? Draft, OperationStarted Operation);

/// <summary>What may be added to a review. Each method is pure, and a command that is repeated adds nothing.</summary>
public static class ReviewDecider
{
    /// <exception cref="LedgerException">A conflict: the latest revision is no longer the one that the command was prepared
    /// for.</exception>
    public static LedgerEvent[] Decide(this Review review, StartOperation command)
    {
        if (review.Operations.ContainsKey(command.Operation.Operation))
        {
            return [];
        }

        if (command.Operation.Revision != review.Revisions.Count + (command.Draft is null ? 0 : 1))
        {
            throw new LedgerException(LedgerError.Conflict, $"revision {review.Revisions.Count} was recorded in the meantime");
        }

        LedgerEvent[] opening = review.Opened is null ? [new ReviewOpened(command.Name)] : [];
        return [.. opening, .. command.Draft is null ? [] : Record(command.Draft), command.Operation];
    }

    public static LedgerEvent[] Decide(this Review review, CancellationRequested request) =>
        review.Operations.GetValueOrDefault(request.Operation) is { Ended: null, CancellationRequested: false } ? [request] : [];

    /// <param name="addsResults">Whether the revision's manifest changes, so that a seal must follow.</param>
    public static LedgerEvent[] Decide(this Review review, OperationEnded ended, bool addsResults) =>
        review.Operations.GetValueOrDefault(ended.Operation) is { Ended: null } operation
            ? [ended with { Seal = addsResults ? review.Seals.Count + 1 : review.LatestSealOf(operation.Started.Revision)?.Sealed.Number }]
            : [];

    /// <summary>The acts of one request are recorded all or none.</summary>
    /// <param name="manifest">Of their revision.</param>
    public static LedgerEvent[] Decide(this Review review, IEnumerable<Act> acts, Manifest manifest, Provenance by) =>
        review.Acts.Exists(earlier => earlier.Stamp.By.Cause == by.Cause) ? [] : [.. acts.Select(act => act.On(act.Revision, manifest))];

    public static RevisionSealed NextSeal(
        this Review review, int revision, Manifest manifest, Digest stored, Digest heads, byte[] publicKey) => new(
        review.Seals.Count + 1, revision, review.Seals.LastOrDefault()?.Digest, heads, stored,
        manifest.RequiredRuns().Count(each => each.Run.IsComplete), manifest.RequiredRuns().Count(), Release.Version, publicKey);

    private static IEnumerable<LedgerEvent> Record(RevisionDraft draft)
    {
        var number = draft.Revision.Revision;
        yield return draft.Revision;
        foreach (var group in draft.Changes.GroupBy(change => change.Topic is Topic.Trial or Topic.Variant ? Topic.Setting : change.Topic))
        {
            yield return group.Key switch
            {
                Topic.Setting => new SpecificationRevised(number, [.. group]),
                Topic.Catch => new CatchSeriesAmended(number, [.. group]),
                Topic.Survey => new SurveysAmended(number, [.. group]),
                _ => new DataAmended(number, [.. group]),
            };
        }

        if (draft.ReconditionedTrials.Length > 0)
        {
            yield return new ReconditioningRequired(number, draft.ReconditionedTrials);
        }
    }
}
