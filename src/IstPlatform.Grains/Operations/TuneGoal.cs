using System.Globalization;
using IstPlatform.Engine;
using IstPlatform.Ledger.Cluster;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;

namespace IstPlatform.Grains.Operations;

/// <summary>Finds the value of a control at which a statistic meets a target, or is greatest while the objectives are met.</summary>
/// <param name="study">It has all that the goal names.</param>
public sealed class TuneGoal(TuningGoal goal, Study study) : Goal
{
    private readonly TuningPlan plan = TuningPlan.Of(study, goal.Trial, goal.Search)!;

    public override OperationKind Kind => OperationKind.Tuning;

    internal override OperationScope Scope => new(study.TrialsOf(plan.Names), [goal.Variant], goal);

    internal override IEnumerable<IEnumerable<Step>> Groups =>
        [[.. study.Trials.Where(trial => plan.Names.Contains(trial.Name)).Select(trial => trial.Replicates), plan.Step]];

    public override OperationEnded? MetBy(Manifest manifest, OperationEnded ended) =>
        manifest.Tunings.Any(each => each.Goal == goal && each.Result.Key == plan.Step.Key) ? Concluded(ended) : null;

    internal override async Task<(Manifest, OperationEnded)> ConcludeAsync(Evaluator evaluator, Manifest manifest, OperationEnded ended)
    {
        var runs = new List<ManifestRun>();
        foreach (var step in Canonical.FromBytes<Tuned>(await evaluator.ReadAsync(plan.Step)).Steps)
        {
            var name = string.Create(CultureInfo.InvariantCulture, $"tuning:{goal.Variant}:{goal.Control}={step.Control}");
            foreach (var trial in plan.Names)
            {
                var summary = plan.At(trial, step.Control);
                var output = await evaluator.EnsureAsync(summary);
                runs.Add(ManifestRun.Of(name, summary) with { Summary = output, Trial = goal.Over is null ? null : trial });
            }
        }

        var tuned = new ManifestTuning(goal, await evaluator.EnsureAsync(plan.Step), [.. runs]);
        return (manifest.WithVersionsOf([plan.Step]) with { Tunings = [tuned] }, Concluded(ended));
    }

    private OperationEnded Concluded(OperationEnded ended) =>
        ended with { Result = plan.Step.Key, Trial = goal.Trial, Variant = goal.Variant };
}
