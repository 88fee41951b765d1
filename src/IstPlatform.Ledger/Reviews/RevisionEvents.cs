using IstPlatform.Ledger.Events;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies.Changes;

namespace IstPlatform.Ledger.Reviews;

/// <summary>The first event of a review. Its actor is the review's owner.</summary>
public sealed record ReviewOpened(string Name) : LedgerEvent;

public sealed record StoredFile(string Path, Digest Content);

/// <summary>A new state of the study. The events that say what changed follow it in the same transaction.</summary>
/// <param name="Files">In the ordinal order of their paths.</param>
/// <param name="Seed">Replaces the study's own, as does <paramref name="Replicates"/>.</param>
/// <param name="Outline">The revision's manifest before any result.</param>
public sealed record RevisionRecorded(
    int Revision, string Title, StoredFile[] Files, long? Seed, int? Replicates, Digest Outline) : LedgerEvent
{
    public override IEnumerable<Digest> Artifacts() => [.. Files.Select(file => file.Content), Outline];
}

/// <summary>Some of the changes that a revision made.</summary>
public abstract record StudyChanged(int Revision, Change[] Changes) : LedgerEvent;

/// <summary>Settings, trials or variants changed.</summary>
public sealed record SpecificationRevised(int Revision, Change[] Changes) : StudyChanged(Revision, Changes);

public sealed record CatchSeriesAmended(int Revision, Change[] Changes) : StudyChanged(Revision, Changes);

public sealed record SurveysAmended(int Revision, Change[] Changes) : StudyChanged(Revision, Changes);

public sealed record DataAmended(int Revision, Change[] Changes) : StudyChanged(Revision, Changes);

/// <summary>The fits of the revision before no longer apply to these trials.</summary>
public sealed record ReconditioningRequired(int Revision, string[] Trials) : LedgerEvent;

/// <summary>Commits to the whole history of the review. The hash of this event is the seal.</summary>
/// <param name="Heads">Lists the streams that moved since <paramref name="PreviousSeal"/>; the seals before it hold the rest.</param>
/// <param name="PublicKey">Of the signature that follows, as a SubjectPublicKeyInfo.</param>
public sealed record RevisionSealed(
    int Number, int Revision, Digest? PreviousSeal, Digest Heads, Digest Manifest, int RunsCovered, int RunsRequired,
    string Release, byte[] PublicKey)
    : LedgerEvent
{
    /// <summary>The review's grants in the ledger that made the seal. Null for a seal of release 0.1.0.</summary>
    public Custody.CustodyHead? Custody { get; init; }

    public override IEnumerable<Digest> Artifacts() => [Heads, Manifest];
}

/// <summary>The signature of the event before it.</summary>
public sealed record SealSigned(byte[] Signature) : LedgerEvent;
