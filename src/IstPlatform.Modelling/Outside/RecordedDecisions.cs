using System.Collections.Concurrent;
using IstPlatform.Modelling.Computations;
using IstPlatform.Procedures;

namespace IstPlatform.Modelling.Outside;

/// <summary>What an outside procedure answered.</summary>
/// <param name="Question">The <see cref="PendingQuestion.Hash"/> of what it was asked.</param>
internal sealed record Decision(string Hunt, int Year, Digest Question, double[] Limits);

/// <summary>One replicate's decisions, in the order in which they were made. An array of these is the stored form.</summary>
internal sealed record ReplicateDecisions(int Replicate, Decision[] Decisions);

/// <summary>
/// Answers from the ledger, so that a run can be replayed without its procedure. It refuses a question that was never asked.
/// </summary>
internal sealed class RecordedDecisions : IDecisionSource
{
    private readonly ConcurrentDictionary<(Digest Run, int Replicate, Digest Question), double[]> limits = new();

    /// <param name="run">The key of the projection.</param>
    /// <param name="replicates">Those of the artifact's replicates that count.</param>
    public void Add(Digest run, IReadOnlyCollection<int> replicates, ReadOnlySpan<byte> artifact)
    {
        foreach (var (replicate, decisions) in Canonical.FromBytes<ReplicateDecisions[]>(artifact))
        {
            foreach (var decision in replicates.Contains(replicate) ? decisions : [])
            {
                limits.TryAdd((run, replicate, decision.Question), decision.Limits);
            }
        }
    }

    public ValueTask<Answer> DecideAsync(PendingQuestion enquiry) =>
        limits.GetValueOrDefault((enquiry.Run.Key, enquiry.Replicate, enquiry.Hash)) is { } found && found.Length == enquiry.Areas.Length
            ? ValueTask.FromResult(new Answer([.. found]))
            : throw enquiry.Failure("no decision of the outside procedure is on record for this question");
}
