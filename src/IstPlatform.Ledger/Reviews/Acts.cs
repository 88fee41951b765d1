using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Models.Advice;
using IstPlatform.Models.Graph;
using IstPlatform.Studies;

namespace IstPlatform.Ledger.Reviews;

/// <summary>An act of the committee, tied to the keys that it was about.</summary>
public abstract record Act : LedgerEvent
{
    public int Revision { get; init; }

    /// <summary>What <see cref="SubjectIn"/> gave for that revision.</summary>
    public Digest About { get; init; }

    /// <summary>Whether what it was about is different, or gone, in a revision.</summary>
    public bool HasLapsedIn(Manifest manifest) => SubjectIn(manifest)?.Key != About;

    /// <summary>The same act, made on a revision.</summary>
    /// <exception cref="LedgerException">The revision does not have what the act is about, or has no results for it.</exception>
    public Act On(int revision, Manifest manifest) => SubjectIn(manifest) switch
    {
        null => throw Unknown(manifest),
        { Ready: false } => throw new LedgerException(
            LedgerError.ResultsMissing, $"revision {revision} lacks results that this act is about; run the study first"),
        { Key: var key } => this with { Revision = revision, About = key },
    };

    protected abstract (Digest Key, bool Ready)? SubjectIn(Manifest manifest);

    protected abstract LedgerException Unknown(Manifest manifest);

    protected static LedgerException UnknownTrial(string trial, Manifest manifest) =>
        LedgerException.Invalid("act.trial", Suggestion.Unknown("trial", trial, manifest.Trials.Select(each => each.Name)));
}

/// <summary>It is about the trial's selection, and so about every fit.</summary>
public sealed record ConditioningAccepted(string Trial) : Act
{
    protected override (Digest Key, bool Ready)? SubjectIn(Manifest manifest) =>
        manifest.Trial(Trial)?.Selection is { } selection ? (selection.Key, selection.Exists) : null;

    protected override LedgerException Unknown(Manifest manifest) => UnknownTrial(Trial, manifest);
}

/// <summary>It is about the computed verdict and the run behind it.</summary>
public sealed record VerdictJudged(string Trial, string Variant, Grade Grade) : Act
{
    protected override (Digest Key, bool Ready)? SubjectIn(Manifest manifest) =>
        manifest.Trial(Trial)?.Run(Variant) is { Verdict: { } verdict } run
            ? (Canonical.Hash(new[] { run.Summary.Key, verdict.Key }), run.IsComplete)
            : null;

    protected override LedgerException Unknown(Manifest manifest) => manifest.Trial(Trial) is { } trial
        ? LedgerException.Invalid("act.variant",
            Suggestion.Unknown("variant with a verdict", Variant, trial.Runs.Where(run => run.Verdict is not null).Select(run => run.Name)))
        : UnknownTrial(Trial, manifest);
}

/// <summary>It is about all that the advice rests on: every required run and verdict, and the trials' weights.</summary>
public sealed record RevisionAdopted : Act
{
    protected override (Digest Key, bool Ready)? SubjectIn(Manifest manifest) => (
        Canonical.Hash(manifest.RequiredRuns()
            .OrderBy(each => each.Trial.Name, StringComparer.Ordinal).ThenBy(each => each.Run.Name, StringComparer.Ordinal)
            .Select(each => new Basis(each.Trial.Name, each.Trial.Weight, each.Run.Name, each.Run.Summary.Key, each.Run.Verdict?.Key))
            .ToArray()),
        !manifest.IsPartial);

    protected override LedgerException Unknown(Manifest manifest) => new(LedgerError.ResultsMissing, "the revision has nothing to adopt");

    private sealed record Basis(string Trial, TrialWeight Weight, string Variant, Digest Summary, Digest? Verdict);
}

public sealed record RecordedAct(Act Act, Stamp Stamp);
