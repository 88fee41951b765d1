using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Reviews;

/// <summary>An act of the committee, tied to the keys that it was about.</summary>
public abstract record Act : LedgerEvent
{
    public int Revision { get; init; }

    /// <summary>What <see cref="SubjectIn"/> gave for that revision.</summary>
    public Digest About { get; init; }

    /// <summary>Whether what it was about is different, or gone, in a revision.</summary>
    public bool HasLapsedIn(Manifest manifest) => SubjectIn(manifest)?.Key != About;

    /// <summary>Whether what it is about has the same bytes in two manifests, whatever its keys.</summary>
    public bool IsAboutTheSame(Manifest one, Manifest other) =>
        SubjectIn(one.ByContent()) is { Ready: true } subject && SubjectIn(other.ByContent()) == subject;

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
    /// <summary>The latest judgement of each run among some acts, in order of trial and variant.</summary>
    public static Judgement[] LatestOf(IEnumerable<Act> standing) =>
    [
        .. standing.OfType<VerdictJudged>().GroupBy(act => (act.Trial, act.Variant), (_, same) => same.Last())
            .OrderBy(act => act.Trial, StringComparer.Ordinal).ThenBy(act => act.Variant, StringComparer.Ordinal)
            .Select(act => new Judgement(act.Trial, act.Variant, act.Grade)),
    ];

    protected override (Digest Key, bool Ready)? SubjectIn(Manifest manifest) =>
        manifest.Trial(Trial)?.Run(Variant) is { Verdict: { } verdict } run
            ? (Canonical.Hash(new[] { run.Summary.Key, verdict.Key }), run.IsComplete)
            : null;

    protected override LedgerException Unknown(Manifest manifest) => manifest.Trial(Trial) is { } trial
        ? LedgerException.Invalid("act.variant",
            Suggestion.Unknown("variant with a verdict", Variant, trial.Runs.Where(run => run.Verdict is not null).Select(run => run.Name)))
        : UnknownTrial(Trial, manifest);
}

/// <summary>
/// It is about all that the advice rests on: every required run and verdict, and the trials' weights. Where it names a variant and
/// limits, it is about those too.
/// </summary>
public sealed record RevisionAdopted : Act
{
    /// <summary>The variant that the committee chose, if it chose one.</summary>
    public string? Variant { get; init; }

    /// <summary>The keys of the real limits under that variant that it adopted, if any.</summary>
    public Digest[]? Limits { get; init; }

    protected override (Digest Key, bool Ready)? SubjectIn(Manifest manifest)
    {
        var sealedLimits = manifest.Limits.Where(limits => limits.Variant == Variant).Select(limits => limits.Result.Key);
        if (Variant is not null && (!manifest.Variants.Any(each => each.Name == Variant) || Limits?.Except(sealedLimits).Any() == true))
        {
            return null;
        }

        var runs = manifest.Trials.Where(trial => !trial.OnRequest)
            .SelectMany(
                trial => trial.Runs.Where(run => manifest.IsRequired(run.Name) || run.Name == Variant), (trial, run) => (trial, run))
            .OrderBy(each => each.trial.Name, StringComparer.Ordinal).ThenBy(each => each.run.Name, StringComparer.Ordinal).ToList();
        var bases =
            runs.Select(each => new Basis(each.trial.Name, each.trial.Weight, each.run.Name, each.run.Summary.Key, each.run.Verdict?.Key));
        return (Canonical.Hash(bases.ToArray()), runs.TrueForAll(each => each.run.IsComplete));
    }

    protected override LedgerException Unknown(Manifest manifest) => manifest.Variants.Any(each => each.Name == Variant)
        ? LedgerException.Invalid("act.limits", $"the revision has no such limits under {Variant}")
        : LedgerException.Invalid("act.variant", Suggestion.Unknown("variant", Variant!, manifest.Variants.Select(each => each.Name)));

    private sealed record Basis(string Trial, TrialWeight Weight, string Variant, Digest Summary, Digest? Verdict);
}

public sealed record RecordedAct(Act Act, Stamp Stamp);
