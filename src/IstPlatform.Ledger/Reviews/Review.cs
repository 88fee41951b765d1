using System.Collections.Immutable;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies.Changes;

namespace IstPlatform.Ledger.Reviews;

/// <summary>The long-lived history of one study. <see cref="ReviewDecider"/> says what may be added to it.</summary>
public sealed record Review : IEvolving<Review>
{
    public string Id { get; private init; } = "";

    public string Name { get; private init; } = "";

    /// <summary>Null until the review is opened. Its actor is the owner.</summary>
    public Stamp? Opened { get; private init; }

    public ImmutableList<Revision> Revisions { get; private init; } = [];

    public ImmutableList<Seal> Seals { get; private init; } = [];

    public ImmutableList<RecordedAct> Acts { get; private init; } = [];

    public ImmutableDictionary<string, OperationRecord> Operations { get; private init; } =
        ImmutableDictionary<string, OperationRecord>.Empty;

    public Revision? Latest => Revisions.IsEmpty ? null : Revisions[^1];

    /// <exception cref="LedgerException">There is no such revision.</exception>
    public Revision Revision(int number) => number >= 1 && number <= Revisions.Count
        ? Revisions[number - 1]
        : throw new LedgerException(LedgerError.NotFound, $"review '{Name}' has no revision {number}; its latest is {Revisions.Count}");

    public Seal? LatestSealOf(int revision) => Seals.FindLast(seal => seal.Sealed.Revision == revision);

    /// <summary>Whether someone has recorded a revision that changed the files, and not just the overrides.</summary>
    public bool HasFilesFrom(string actor) => Revisions.Exists(
        each => each.Stamp.By.Actor == actor && (each.Number == 1 || !Revision(each.Number - 1).HasFiles(each.Recorded.Files)));

    /// <summary>The artifact that lists a revision's results as they now stand.</summary>
    public Digest ManifestOf(int revision) => LatestSealOf(revision)?.Sealed.Manifest ?? Revision(revision).Recorded.Outline;

    /// <summary>The revisions, seals and acts that had been recorded by a time.</summary>
    public Review At(DateTime time) => this with
    {
        Revisions = Revisions.RemoveAll(each => each.Stamp.Time > time),
        Seals = Seals.RemoveAll(each => each.Stamp.Time > time),
        Acts = Acts.RemoveAll(each => each.Stamp.Time > time),
    };

    /// <summary>The net effect of the recorded changes that lead from one revision to another, forwards or backwards.</summary>
    public IEnumerable<Change> ChangesBetween(int from, int to) => Change.ForReaders(Revisions
        .Where(revision => revision.Number > Math.Min(from, to) && revision.Number <= Math.Max(from, to))
        .SelectMany(revision => revision.RecordedChanges)
        .GroupBy(change => change.Subject, (_, steps) => steps.Last() with { Before = steps.First().Before })
        .Where(change => change.Before != change.After)
        .Select(change => from < to ? change : change with { Before = change.After, After = change.Before }));

    /// <summary>The acts on a revision or an earlier one, less those that have lapsed.</summary>
    public IEnumerable<Act> StandingActs(int revision, IEnumerable<RecordedAct> lapsed) =>
        Acts.Where(each => each.Act.Revision <= revision).Except(lapsed).Select(each => each.Act);

    public Review Evolve(RecordedEvent recorded) => recorded.Data switch
    {
        ReviewOpened opened => this with { Id = Streams.ReviewOf(recorded.Stream), Name = opened.Name, Opened = recorded.Stamp },
        RevisionRecorded revision => this with { Revisions = Revisions.Add(new Revision(revision, recorded.Stamp)) },
        StudyChanged changed =>
            With(changed.Revision, revision => revision with { RecordedChanges = [.. revision.RecordedChanges, .. changed.Changes] }),
        ReconditioningRequired required => With(required.Revision, revision => revision with { ReconditionedTrials = required.Trials }),
        OperationStarted started =>
            With(new OperationRecord(started, recorded.Stamp, Revision(started.Revision).Stamp.By.Cause == started.Operation)),
        CancellationRequested request => With(Operations[request.Operation] with { CancellationRequested = true }),
        OperationEnded ended => With(Operations[ended.Operation] with { Ended = ended, EndTime = recorded.Stamp.Time }),
        Act act => this with { Acts = Acts.Add(new RecordedAct(act, recorded.Stamp)) },
        RevisionSealed seal => this with { Seals = Seals.Add(new Seal(seal, recorded.Hash, recorded.Stamp)) },
        _ => this,
    };

    private Review With(int revision, Func<Revision, Revision> change) =>
        this with { Revisions = Revisions.SetItem(revision - 1, change(Revision(revision))) };

    private Review With(OperationRecord operation) => this with { Operations = Operations.SetItem(operation.Started.Operation, operation) };
}
