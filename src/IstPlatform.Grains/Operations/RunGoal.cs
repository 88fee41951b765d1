using IstPlatform.Ledger.Cluster;
using IstPlatform.Ledger.Planning;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Studies;

namespace IstPlatform.Grains.Operations;

/// <summary>Brings some or all of a study's results up to date.</summary>
/// <exception cref="Ledger.LedgerException">A name is unknown.</exception>
public sealed class RunGoal(Study study, string[] trials, string[] variants) : Goal
{
    private readonly Workload workload = Workload.Of(study, trials, variants);

    public override OperationKind Kind => OperationKind.Run;

    internal override OperationScope Scope { get; } = new(trials, variants);

    internal override Workload Foreseeable => workload;

    internal override IEnumerable<IEnumerable<Step>> Groups =>
        workload.Trials.Select(Workload.StepsOf).Concat(workload.Pooled.Select(run => run.Steps));

    public override OperationEnded? MetBy(Manifest manifest, OperationEnded ended) =>
        manifest.Outputs() is var outputs && Groups.SelectMany(steps => steps).All(step => outputs.ContainsKey(step.Key))
            ? Concluded(ended, workload.Count(_ => [], _ => []), outputs.GetValueOrDefault)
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

        var work = workload.Count(
            selection => evaluator.Computed(selection.Conditioning).Where(replicate => replicate <= selection.Fits),
            run => evaluator.Computed(run.Run).Intersect(kept.GetValueOrDefault(run.Key, [])));
        return (manifest, Concluded(ended, work, evaluator.Find));
    }

    private OperationEnded Concluded(OperationEnded ended, TrialWork[] work, Func<Digest, Output?> find) =>
        ended with { Trials = work, Variants = Scope.Variants.Length > 0 ? Scope.Variants : null, ResultsDigest = workload.DigestOf(find) };
}
