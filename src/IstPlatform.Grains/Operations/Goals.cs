using System.Globalization;
using IstPlatform.Ledger.Cluster;
using IstPlatform.Ledger.Planning;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Models.Graph;
using IstPlatform.Models.Results;
using IstPlatform.Studies;

namespace IstPlatform.Grains.Operations;

/// <summary>What an operation is to bring about.</summary>
public abstract class Goal
{
    private protected Goal()
    {
    }

    public abstract OperationKind Kind { get; }

    /// <summary>Enough to make this goal again from its study.</summary>
    internal abstract OperationScope Scope { get; }

    /// <summary>The runs whose cost can be foreseen.</summary>
    internal virtual Workload Foreseeable => new([]);

    /// <summary>The steps to compute, in groups that share most of their work.</summary>
    internal abstract IEnumerable<IEnumerable<Step>> Groups { get; }

    internal static Goal Of(OperationScope scope, Study study)
    {
        if (scope.Tuning is { } tuning)
        {
            var run = study.Trials.First(trial => trial.Name == tuning.Trial).Runs.First(each => each.Variant == tuning.Variant);
            return new TuneGoal(tuning, tuning.From(run.Summary));
        }

        return scope.LimitsYear is { } year
            ? new LimitsGoal(scope.Variants[0], year, study.RealLimits(scope.Variants[0], year).Limits!)
            : new RunGoal(study, scope.Trials, scope.Variants);
    }

    /// <summary>The operation's end if a manifest already holds all that is asked for, or null.</summary>
    public abstract OperationEnded? MetBy(Manifest manifest, OperationEnded ended);

    /// <summary>Once every step has been computed: adds what the manifest and the operation's end must say of them.</summary>
    internal abstract Task<(Manifest, OperationEnded)> ConcludeAsync(Evaluator evaluator, Manifest manifest, OperationEnded ended);
}

/// <summary>Brings some or all of a study's results up to date.</summary>
/// <exception cref="Ledger.LedgerException">A name is unknown.</exception>
public sealed class RunGoal(Study study, string[] trials, string[] variants) : Goal
{
    private readonly Workload workload = Workload.Of(study, trials, variants);

    public override OperationKind Kind => OperationKind.Run;

    internal override OperationScope Scope { get; } = new(trials, variants);

    internal override Workload Foreseeable => workload;

    internal override IEnumerable<IEnumerable<Step>> Groups => workload.Trials.Select(Workload.StepsOf);

    public override OperationEnded? MetBy(Manifest manifest, OperationEnded ended) =>
        manifest.Outputs() is var outputs && Groups.SelectMany(steps => steps).All(step => outputs.ContainsKey(step.Key))
            ? ended with { Trials = workload.Count(_ => [], _ => []), ResultsDigest = workload.DigestOf(outputs.GetValueOrDefault) }
            : null;

    internal override async Task<(Manifest, OperationEnded)> ConcludeAsync(Evaluator evaluator, Manifest manifest, OperationEnded ended)
    {
        var kept = new Dictionary<Digest, IEnumerable<int>>();
        foreach (var run in workload.Trials.SelectMany(Workload.RunsOf).Where(run => evaluator.Computed(run.Run).Any()))
        {
            kept[run.Key] = run.Replicates.Keep >= run.Replicates.Fits
                ? run.Replicates.Projectable
                : Canonical.FromBytes<Selected>(await evaluator.ReadAsync(run.Replicates)).Kept;
        }

        return (manifest, ended with
        {
            Trials = workload.Count(
                selection => evaluator.Computed(selection.Conditioning).Where(replicate => replicate <= selection.Fits),
                run => evaluator.Computed(run.Run).Intersect(kept.GetValueOrDefault(run.Key, []))),
            ResultsDigest = workload.DigestOf(evaluator.Find),
        });
    }
}

/// <summary>Finds the value of a control at which a statistic meets a target.</summary>
public sealed class TuneGoal(TuningGoal goal, Tuning tuning) : Goal
{
    public override OperationKind Kind => OperationKind.Tuning;

    internal override OperationScope Scope => new([goal.Trial], [goal.Variant], goal);

    internal override IEnumerable<IEnumerable<Step>> Groups => [[tuning.Start.Replicates, tuning]];

    public override OperationEnded? MetBy(Manifest manifest, OperationEnded ended) =>
        manifest.Tunings.Any(each => each.Goal == goal && each.Result.Key == tuning.Key) ? Concluded(ended) : null;

    internal override async Task<(Manifest, OperationEnded)> ConcludeAsync(Evaluator evaluator, Manifest manifest, OperationEnded ended)
    {
        var runs = new List<ManifestRun>();
        foreach (var step in Canonical.FromBytes<Tuned>(await evaluator.ReadAsync(tuning)).Steps)
        {
            var summary = tuning.At(step.Control);
            var name = string.Create(CultureInfo.InvariantCulture, $"tuning:{goal.Variant}:{goal.Control}={step.Control}");
            runs.Add(new ManifestRun(name, summary.Run.Key, await evaluator.EnsureAsync(summary)));
        }

        var tuned = new ManifestTuning(goal, await evaluator.EnsureAsync(tuning), [.. runs]);
        return (manifest.WithVersionsOf([tuning]) with { Tunings = [tuned] }, Concluded(ended));
    }

    private OperationEnded Concluded(OperationEnded ended) =>
        ended with { Result = tuning.Key, Trial = goal.Trial, Variant = goal.Variant };
}

/// <summary>Applies a variant to the real catches and surveys.</summary>
public sealed class LimitsGoal(string variant, int year, Step limits) : Goal
{
    public override OperationKind Kind => OperationKind.Limits;

    internal override OperationScope Scope => new([], [variant], LimitsYear: year);

    internal override IEnumerable<IEnumerable<Step>> Groups => [[limits]];

    public override OperationEnded? MetBy(Manifest manifest, OperationEnded ended) =>
        manifest.Limits.Any(each => (each.Variant, each.Year, each.Result.Key) == (variant, year, limits.Key)) ? Concluded(ended) : null;

    internal override async Task<(Manifest, OperationEnded)> ConcludeAsync(Evaluator evaluator, Manifest manifest, OperationEnded ended)
    {
        var set = new ManifestLimits(variant, year, await evaluator.EnsureAsync(limits));
        return (manifest.WithVersionsOf([limits]) with { Limits = [set] }, Concluded(ended));
    }

    private OperationEnded Concluded(OperationEnded ended) => ended with { Result = limits.Key, Variant = variant };
}
