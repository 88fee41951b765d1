using System.Collections.Concurrent;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Events;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Outside;
using IstPlatform.Procedures;

namespace IstPlatform.Ledger.Decisions;

/// <summary>Answers for outside procedures from a review's record, reading each run's decisions when they are first asked for.</summary>
public sealed class DecisionsOnRecord(IReviewSource source, CancellationToken cancellation = default) : IDecisionSource
{
    private readonly ConcurrentDictionary<Digest, Lazy<Task<RecordedDecisions>>> runs = new();

    public async ValueTask<Answer> DecideAsync(PendingQuestion enquiry)
    {
        var recorded = await runs.GetOrAdd(enquiry.Run.Key, run => new(() => ReadAsync(run))).Value;
        return await recorded.DecideAsync(enquiry);
    }

    private async Task<RecordedDecisions> ReadAsync(Digest run)
    {
        var stream = Streams.Run(source.Review, run);
        var supplied = (await source.EventsAsync([stream], cancellation))[stream].Select(each => each.Data).OfType<DecisionsSupplied>()
            .ToList();
        var artifacts = await source.ArtifactsAsync(supplied.Select(each => each.Decisions), cancellation);
        var recorded = new RecordedDecisions();
        supplied.ForEach(each => recorded.Add(run, each.Replicates, artifacts[each.Decisions]));
        return recorded;
    }
}
