using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Runs;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Steps;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Audit;

/// <summary>Checks each seal against the streams that it lists, and each event that no seal covers for a reason to be there.</summary>
internal sealed class SealCheck(ReviewSnapshot snapshot, SoundHistory history, IReadOnlySet<Digest> unreadable)
{
    private readonly Dictionary<string, long> covered = [];
    private readonly HashSet<string> blamed = [.. history.Chains.Where(chain => chain.Value.Problem is not null)
        .Select(chain => chain.Key)];
    private readonly HashSet<Output> recordedOutputs = [.. history.Computed.Select(each => OutputOf(each.Data)).OfType<Output>()];

    /// <summary>How many events follow the last seal, and so are vouched for by nothing but their chains.</summary>
    public long Unsealed { get; private set; }

    /// <summary>Why a signature could not be checked, or null if all were.</summary>
    public LedgerException? Obstacle { get; private set; }

    public async Task RunAsync(CancellationToken cancellation)
    {
        foreach (var (index, seal) in history.Review.Seals.Index())
        {
            CheckSignature(seal, index);
            if (!unreadable.Contains(seal.Sealed.Heads) && !unreadable.Contains(seal.Sealed.Manifest))
            {
                CheckLists(seal, await snapshot.ArtifactsAsync([seal.Sealed.Heads, seal.Sealed.Manifest], cancellation));
            }
        }

        foreach (var revision in history.Review.Revisions.Where(each => !unreadable.Contains(each.Recorded.Outline)))
        {
            CheckOutline(revision, await snapshot.ArtifactAsync(revision.Recorded.Outline, cancellation));
        }

        var signed = history.Review.Seals.LastOrDefault()?.Stamp.Version + 1 ?? 0;
        List<RecordedEvent> uncovered = [.. history.Computed.Where(each => each.Stamp.Version > covered.GetValueOrDefault(each.Stream))];
        Unsealed = uncovered.Count + Math.Max(0, history.Own.Count - signed);
        if (history.IsWhole
            && !history.Review.Seals.Any(seal => unreadable.Contains(seal.Sealed.Heads) || unreadable.Contains(seal.Sealed.Manifest)))
        {
            CheckOwnTail(signed);
            CheckUncovered(uncovered);
        }
    }

    private static Output? OutputOf(LedgerEvent data) => data switch
    {
        RunCompleted run => run.AsListed(),
        StepCompleted step => step.AsListed(),
        _ => null,
    };

    /// <summary>Nothing vouches for the last signature of all, so the rest of its event must follow from the seal.</summary>
    private static bool IsAsSealed(RecordedEvent signature, RecordedEvent seal) =>
        signature.Stamp.By == seal.Stamp.By && signature.Stamp.Time == seal.Stamp.Time;

    private void Report(DateTime time, string text) => history.Problems.Add(new Problem(time, text));

    private void CheckSignature(Seal seal, int index)
    {
        var recorded = history.Own[(int)seal.Stamp.Version - 1];
        var next = history.Own.ElementAtOrDefault((int)seal.Stamp.Version);
        if (seal.Sealed.Number != index + 1 || seal.Sealed.PreviousSeal != (index == 0 ? null : history.Review.Seals[index - 1].Digest))
        {
            Report(seal.Stamp.Time, $"{ChainCheck.Name(recorded)} was edited: it does not follow from the seal before it");
        }
        else if (next?.Data is SealSigned signed)
        {
            if (IsForged(seal, recorded, signed))
            {
                Report(seal.Stamp.Time, $"{ChainCheck.Name(next)} is not a signature of seal {index + 1}: one of the two was edited");
            }
            else if (!IsAsSealed(next, recorded))
            {
                Report(seal.Stamp.Time, $"{ChainCheck.Name(next)} was edited: its author, reason or time is not that of its seal");
            }
        }
        else if (history.IsWhole)
        {
            Report(seal.Stamp.Time,
                $"seal {index + 1} has no signature: stream review was cut off or edited after event {seal.Stamp.Version}");
        }
    }

    private bool IsForged(Seal seal, RecordedEvent recorded, SealSigned signed)
    {
        try
        {
            return !SigningKey.Verifies(seal.Sealed.PublicKey, recorded.Bytes, signed.Signature);
        }
        catch (LedgerException error)
        {
            Obstacle ??= error;
            return false;
        }
    }

    private void CheckLists(Seal seal, Dictionary<Digest, byte[]> artifacts)
    {
        try
        {
            foreach (var head in Canonical.FromBytes<StreamHead[]>(artifacts[seal.Sealed.Heads]))
            {
                CheckHead(seal, head);
            }

            // Release 0.1.0 can carry on a bundle that has no engines, and then drops their names from its own seals.
            var outputs = Manifest.Parse(artifacts[seal.Sealed.Manifest]).Outputs().Values;
            var known = seal.Sealed.Release == "0.1.0" ? recordedOutputs.Select(each => each with { Engine = null }) : recordedOutputs;
            if (blamed.Count == 0 && outputs.Except(known).FirstOrDefault() is { } stray)
            {
                Report(seal.Stamp.Time, $"seal {seal.Sealed.Number} lists an output for key {stray.Key} that no event records");
            }
        }
        catch (Exception error) when (RecordedEvent.IsMalformation(error))
        {
            Report(seal.Stamp.Time, $"the list of heads or the manifest of seal {seal.Sealed.Number} cannot be read");
        }
    }

    /// <summary>Anybody can add a revision after the last seal, with no key, so one must not bring results with it.</summary>
    private void CheckOutline(Revision revision, byte[] bytes)
    {
        try
        {
            var outline = Manifest.Parse(bytes);
            if (outline.Outputs().Count + outline.Limits.Length + outline.Tunings.Length > 0)
            {
                Report(revision.Stamp.Time, $"the outline of revision {revision.Number} holds results, which only a seal may list");
            }
        }
        catch (Exception error) when (RecordedEvent.IsMalformation(error))
        {
            Report(revision.Stamp.Time, $"the outline of revision {revision.Number} cannot be read");
        }
    }

    private void CheckHead(Seal seal, StreamHead head)
    {
        var events = history.Chains.GetValueOrDefault(head.Stream)?.Events ?? [];
        var last = head.Version >= 1 && head.Version <= events.Count ? events[(int)head.Version - 1] : null;
        covered[head.Stream] = head.Version;
        if (last?.Hash != head.Head && blamed.Add(head.Stream))
        {
            Report((last ?? events.LastOrDefault())?.Stamp.Time ?? seal.Stamp.Time, last is null
                ? $"{ChainCheck.Name(head.Stream, events.Count + 1)} is missing: the stream was cut off, "
                    + $"and seal {seal.Sealed.Number} covers {head.Version} events"
                : $"{ChainCheck.Name(last)} was edited, or its stream rewritten: seal {seal.Sealed.Number} holds another hash for it");
        }
    }

    /// <summary>An act, and the end of an operation that adds results, are sealed in the transaction that records them.</summary>
    private void CheckOwnTail(long signed)
    {
        var seals = history.Review.Seals.Count;
        if (history.Own.Skip((int)signed)
            .FirstOrDefault(each => each.Data is Act or SealSigned || (each.Data as OperationEnded)?.Seal > seals)
            is { } bare)
        {
            Report(bare.Stamp.Time,
                $"{ChainCheck.Name(bare)} lacks the seal that goes with it: it was inserted, or the stream was cut off");
        }
    }

    private void CheckUncovered(List<RecordedEvent> uncovered)
    {
        var lastSeal = history.Review.Seals.LastOrDefault()?.Stamp.Version ?? 0;
        var finished = history.Own.Take((int)lastSeal).Select(each => each.Data).OfType<OperationEnded>()
            .Where(ended => ended.Outcome == Outcome.Succeeded).Select(ended => ended.Operation).ToHashSet();

        // A silo may claim an operation just before its start is recorded, or just as it ends. Those streams hold no result.
        foreach (var recorded in uncovered.Where(each => !each.Stream.StartsWith($"{history.Id}/operation/", StringComparison.Ordinal)))
        {
            var cause = recorded.Stamp.By.Cause;
            if (!history.Review.Operations.ContainsKey(cause) && blamed.Add(recorded.Stream))
            {
                Report(recorded.Stamp.Time,
                    $"{ChainCheck.Name(recorded)} comes from no operation of this review: it was inserted, or stream review was cut off");
            }
            else if (finished.Contains(cause) && blamed.Add(recorded.Stream))
            {
                Report(recorded.Stamp.Time, $"{ChainCheck.Name(recorded)} was inserted: its operation has been sealed without it");
            }
        }
    }
}
