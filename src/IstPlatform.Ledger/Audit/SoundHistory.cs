using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Audit;

/// <summary>A review's events as far as their chains hold, and what its own stream adds up to.</summary>
internal sealed class SoundHistory
{
    private const int LongestName = 100;

    public SoundHistory(ReviewSnapshot snapshot)
    {
        Id = snapshot.Review;
        Chains = snapshot.Stored.ToDictionary(stream => stream.Key, stream => ChainCheck.Of(stream.Value));
        Problems = [.. Chains.Values.Select(chain => chain.Problem).OfType<Problem>()];
        IsWhole = Chains.GetValueOrDefault(Streams.Review(Id))?.Problem is null;
        foreach (var recorded in Chains.GetValueOrDefault(Streams.Review(Id))?.Events ?? [])
        {
            if (!TryEvolve(recorded))
            {
                Problems.Add(new Problem(recorded.Stamp.Time, $"{ChainCheck.Name(recorded)} could not have been recorded there"));
                IsWhole = false;
                break;
            }

            Own.Add(recorded);
        }

        if (IsWhole && Review.Latest is null)
        {
            Problems.Add(new Problem(default, "stream review was cut off: it has no revision"));
            IsWhole = false;
        }
    }

    public string Id { get; }

    public Dictionary<string, ChainCheck> Chains { get; }

    public List<Problem> Problems { get; }

    /// <summary>The events of the review's own stream.</summary>
    public List<RecordedEvent> Own { get; } = [];

    /// <summary>Whether nothing is wrong with that stream by itself.</summary>
    public bool IsWhole { get; }

    public Review Review { get; private set; } = new();

    /// <summary>The events of the streams of trials, replicates, runs and steps.</summary>
    public IEnumerable<RecordedEvent> Computed =>
        Chains.Where(chain => chain.Key != Streams.Review(Id) && chain.Key != Streams.Custody(Id)).SelectMany(chain => chain.Value.Events);

    /// <summary>The engines that those events name, in ordinal order, each with the first event that does.</summary>
    public IEnumerable<(Digest Hash, RecordedEvent First)> Engines => Computed
        .Where(each => each.Data is OutputRecorded { Engine: not null })
        .GroupBy(each => ((OutputRecorded)each.Data).Engine!.Value, (hash, events) => (hash, events.MinBy(each => each.Stamp.Time)!))
        .OrderBy(each => each.hash.ToString(), StringComparer.Ordinal);

    /// <summary>A chain can hold while what it says is nonsense, as in a bundle that somebody made up.</summary>
    private bool TryEvolve(RecordedEvent recorded)
    {
        var fits = recorded.Data switch
        {
            ReviewOpened opened => Review.Opened is null && opened.Name.Length is > 0 and <= LongestName
                && !opened.Name.Any(char.IsControl),
            _ when Review.Opened is null => false,
            RevisionRecorded revision =>
                revision.Revision == Review.Revisions.Count + 1 && revision.Files.All(file => StudyFiles.IsSafePath(file.Path)),
            StudyChanged changed => IsBeingRecorded(changed.Revision),
            ReconditioningRequired required => IsBeingRecorded(required.Revision),
            OperationStarted started => Has(started.Revision) && !Review.Operations.ContainsKey(started.Operation),
            CancellationRequested request => Review.Operations.ContainsKey(request.Operation),
            OperationEnded ended => Review.Operations.GetValueOrDefault(ended.Operation) is { Ended: null },
            Act act => Has(act.Revision),
            RevisionSealed seal => Has(seal.Revision),
            var other => other is not Custody.CustodyEvent,
        };
        Review = fits ? Review.Evolve(recorded) : Review;
        return fits;

        bool Has(int revision) => revision >= 1 && revision <= Review.Revisions.Count;

        // Otherwise an event after the last seal could add to what a sealed revision is said to have changed.
        bool IsBeingRecorded(int revision) => revision == Review.Revisions.Count && Own[^1].Data is RevisionRecorded or StudyChanged;
    }
}
