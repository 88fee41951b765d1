using System.Text.Json;
using IstPlatform.Ledger.Events;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;

namespace IstPlatform.Ledger.Seals;

/// <summary>A revision's trials and runs, and which of them have results: all that a read needs, so that it needs no model.</summary>
public sealed record Manifest(
    string Title, string Model, long Seed, int Replicates, StudyNote[] Notes, Quantity[] Quantities, Variant[] Variants,
    ManifestTrial[] Trials)
{
    public const int CurrentFormat = 1;

    public int Format { get; init; } = CurrentFormat;

    /// <summary>The release that worked out its keys.</summary>
    public string Release { get; init; } = Ledger.Release.Version;

    public ComputationVersion[] Versions { get; init; } = [];

    public ManifestLimits[] Limits { get; init; } = [];

    public ManifestTuning[] Tunings { get; init; } = [];

    /// <summary>Those of the study's files; null where there are none.</summary>
    public Warning[]? Warnings { get; init; }

    /// <summary>A count for each conditioned trial that has bounds; null where there is none.</summary>
    public BoundCount[]? OnBound { get; init; }

    /// <summary>Null while the results are partial, in a study with no verdicts, and in a seal of release 0.1.0.</summary>
    public SealedAdvice? Advice { get; init; }

    /// <summary>The advice once the judgements that stood at its seal replace the computed verdicts; null where none stood.</summary>
    public SealedAdvice? JudgedAdvice { get; init; }

    public bool IsPartial => RequiredRuns().Any(each => !each.Run.IsComplete);

    /// <summary>The outline of a study: every key, and no result.</summary>
    public static Manifest Of(Study study) => new Manifest(
        study.Title, study.Model, study.Seed, study.Replicates, [.. study.Notes], [.. study.Quantities], [.. study.Variants],
        [
            .. study.Trials.Select(trial => new ManifestTrial(
                trial.Name, trial.Description, trial.Weight, trial.Replicates.Conditioning.Key, new Output(trial.Replicates.Key),
                [.. trial.Runs.Select(run => ManifestRun.Of(run.Variant, run.Summary, run.Verdict))],
                [.. trial.Runs.SelectMany(run => run.Thresholds).Select(run => ManifestRun.Of(run.Name, run.Summary)).Distinct()])
            {
                OnRequest = trial.OnRequest,
                AdviceTerms = trial.Display.AdviceTerms,
            }),
            .. study.ReferenceSets.Select(ManifestTrial.Of),
        ])
    {
        Warnings = study.Warnings.Count > 0 ? [.. study.Warnings] : null,
    }.WithVersionsOf(study.Trials.SelectMany(trial => trial.Runs).SelectMany(StepsOf).SelectMany(WithParts)
        .Concat(study.ReferenceSets.SelectMany(set => set.Runs).SelectMany(run => run.Steps)));

    /// <exception cref="LedgerException">The manifest has a newer format.</exception>
    public static Manifest Parse(byte[] bytes)
    {
        using var document = JsonDocument.Parse(bytes);
        var format = document.RootElement.GetProperty("format").GetInt32();
        return format <= CurrentFormat
            ? Canonical.FromBytes<Manifest>(bytes)
            : throw LedgerException.Newer("a manifest", format, CurrentFormat);
    }

    /// <summary>The steps that a run needs for its results to be complete.</summary>
    public static IEnumerable<Step> StepsOf(TrialRun run) =>
        [run.Summary, .. run.Thresholds.Select(threshold => threshold.Summary), .. run.Verdict is null ? [] : new[] { run.Verdict }];

    public ManifestTrial? Trial(string name) => Array.Find(Trials, trial => trial.Name == name);

    /// <summary>These names, and the trials of the reference sets among them.</summary>
    public string[] WithMembers(IEnumerable<string> names) =>
        [.. names.SelectMany(name => (Trial(name)?.Members ?? []).Select(member => member.Trial).Prepend(name)).Distinct()];

    /// <summary>The warnings of the study's files, then those of the fits.</summary>
    /// <param name="trials">The trials whose fits are meant; null for all.</param>
    public Warning[] AllWarnings(IReadOnlyCollection<string>? trials = null) =>
        [.. Warnings ?? [], .. BoundCount.Warnings([.. (OnBound ?? []).Where(count => trials?.Contains(count.Trial) != false)])];

    public bool WarnsAs(Manifest other) => Canonical.Hash(AllWarnings()) == Canonical.Hash(other.AllWarnings());

    public bool IsRequired(string variant) => !Array.Exists(Variants, each => each.Name == variant && each.OnRequest);

    /// <summary>The runs that make the results complete.</summary>
    public IEnumerable<(ManifestTrial Trial, ManifestRun Run)> RequiredRuns() =>
        Trials.Where(trial => !trial.OnRequest)
            .SelectMany(trial => trial.Runs.Where(run => IsRequired(run.Name)).Select(run => (trial, run)));

    /// <summary>Every output that exists, by key.</summary>
    public Dictionary<Digest, Output> Outputs()
    {
        var found = new Dictionary<Digest, Output>();
        With(output => output.Exists ? found[output.Key] = output : output);
        return found;
    }

    /// <summary>Its keys alone, as an outline has them.</summary>
    public Manifest WithoutResults() => (this with { Limits = [], Tunings = [], Advice = null, JudgedAdvice = null, OnBound = null })
        .With(output => new Output(output.Key));

    /// <summary>The same with each run and verdict named by its bytes, not by its key, which another release may give otherwise.</summary>
    public Manifest ByContent()
    {
        return this with
        {
            Trials = Array.ConvertAll(Trials, trial => trial with { Runs = Array.ConvertAll(trial.Runs, run => run.With(Renamed)) }),
        };

        static Output Renamed(Output output) => output with { Key = output.Artifact ?? output.Key };
    }

    /// <summary>Adds the outputs that a look-up by key finds.</summary>
    public Manifest Filled(Func<Digest, Output?> find) => With(output => output.Exists ? output : find(output.Key) ?? output);

    /// <summary>Adds what an earlier manifest of the same revision has. Null where that one already says all that this one does.</summary>
    public Manifest? AddedTo(Manifest earlier)
    {
        var counts = (OnBound ?? []).Concat(earlier.OnBound ?? []).ToLookup(count => (count.Trial, count.Selection));
        var trials = Array.ConvertAll(Filled(earlier.Outputs().GetValueOrDefault).Trials, trial => trial.Or(earlier.Trial(trial.Name)));
        var merged = this with
        {
            Trials = trials,
            Advice = earlier.Advice,
            JudgedAdvice = earlier.JudgedAdvice,
            Limits = [.. earlier.Limits.Union(Limits)],
            Tunings = [.. earlier.Tunings.UnionBy(Tunings, tuning => (tuning.Goal, tuning.Result))],
            Versions = Sorted(earlier.Versions.Concat(Versions)),
            OnBound = trials.SelectMany(trial => counts[(trial.Name, trial.Selection.Key)].Take(1)).ToArray() is [_, ..] kept ? kept : null,
        };

        // Counts that give no warning are not worth a seal of their own.
        var comparable = merged with { Release = earlier.Release, OnBound = earlier.OnBound };
        return merged.WarnsAs(earlier) && Canonical.Hash(comparable) == Canonical.Hash(earlier) ? null : merged;
    }

    /// <summary>Adds the kinds of these computations, and of those that the first of each kind refers to.</summary>
    public Manifest WithVersionsOf(IEnumerable<Computation> computations)
    {
        var found = new Dictionary<Type, ComputationVersion>();
        var waiting = new Queue<Computation>(computations);
        while (waiting.TryDequeue(out var next))
        {
            if (!found.ContainsKey(next.GetType()))
            {
                found[next.GetType()] = ComputationVersion.Of(next);
                ComputationParcel.Upstream(next).ForEach(waiting.Enqueue);
            }
        }

        return this with { Versions = Sorted(Versions.Concat(found.Values)) };
    }

    private static IEnumerable<Computation> WithParts(Step step) =>
        step is Modelling.Results.Summary summary ? [summary, summary.Run, summary.Replicates.Conditioning] : [step];

    private static ComputationVersion[] Sorted(IEnumerable<ComputationVersion> versions) =>
        [.. versions.Distinct().OrderBy(each => each.Kind, StringComparer.Ordinal).ThenBy(each => each.Version)];

    private Manifest With(Func<Output, Output> fill)
    {
        return this with
        {
            Trials = [.. Trials.Select(
                trial => trial with { Selection = fill(trial.Selection), Runs = Fill(trial.Runs), Thresholds = Fill(trial.Thresholds) })],
            Limits = [.. Limits.Select(limits => limits with { Result = fill(limits.Result) })],
            Tunings = [.. Tunings.Select(tuning => tuning with { Result = fill(tuning.Result), Steps = Fill(tuning.Steps) })],
        };

        ManifestRun[] Fill(ManifestRun[] runs) => [.. runs.Select(run => run.With(fill))];
    }
}
