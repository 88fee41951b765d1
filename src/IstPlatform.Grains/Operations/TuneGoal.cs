using System.Globalization;
using IstPlatform.Engine;
using IstPlatform.Ledger.Cluster;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Grains.Operations;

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
