using System.Collections.Concurrent;
using IstPlatform.Engine.Protocol;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Outside;
using IstPlatform.Procedures;

namespace IstPlatform.Engine;

/// <summary>Answers for outside procedures from a review's record, reading each run's decisions when they are first asked for.</summary>
public sealed class DecisionsOnRecord(IRecord record) : IDecisionSource
{
    private readonly ConcurrentDictionary<Digest, Lazy<Task<RecordedDecisions>>> runs = new();
    private readonly ConcurrentDictionary<Digest, Digest> keysOnRecord = new();

    /// <summary>Finds a run's decisions under the key that another release gave it. Each still fits only the question asked.</summary>
    public void FindUnder(Projection run, Digest keyOnRecord)
    {
        if (keysOnRecord.GetValueOrDefault(run.Key, run.Key) != keyOnRecord)
        {
            keysOnRecord[run.Key] = keyOnRecord;
            runs.TryRemove(run.Key, out _);
        }
    }

    public async ValueTask<Answer> DecideAsync(PendingQuestion enquiry)
    {
        var recorded = await runs.GetOrAdd(enquiry.Run.Key, _ => new(() => ReadAsync(enquiry.Run))).Value;
        return await recorded.DecideAsync(enquiry);
    }

    private async Task<RecordedDecisions> ReadAsync(Projection run)
    {
        var recorded = new RecordedDecisions();
        var name = new OutputName(OutputForm.Decisions, run.Kind.Name, keysOnRecord.GetValueOrDefault(run.Key, run.Key), []);
        foreach (var (replicates, bytes) in await record.ReadAsync(name))
        {
            recorded.Add(run.Key, replicates, bytes);
        }

        return recorded;
    }
}
