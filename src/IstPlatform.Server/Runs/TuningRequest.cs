using IstPlatform.Grains.Operations;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Results;
using IstPlatform.Procedures;
using IstPlatform.Studies;

namespace IstPlatform.Server.Runs;

/// <summary>Fills in the defaults of a tuning, and refuses what the study does not have before anything is recorded.</summary>
internal static class TuningRequest
{
    private const double UsualTolerance = 0.0005;
    private const int MostReplicatesProbed = 10;

    public static async Task<Goal> ResolveAsync(Study study, Model model, V1.TuningGoal asked, CancellationToken cancellation)
    {
        Require(asked.HasTarget && double.IsFinite(asked.Target), "target", "a tuning needs a target, which must be a finite number");
        Require(!asked.HasTolerance || (double.IsFinite(asked.Tolerance) && asked.Tolerance > 0),
            "tolerance", "the tolerance must be above 0");
        Require(Enum.IsDefined(asked.Point), "point", "the point must be p05, median, p95 or mean");
        var trialName = Choose("trial", asked.Trial, [.. study.Trials.Select(each => each.Name)]);
        var runs = study.Trials.First(each => each.Name == trialName).Runs;
        var variant = asked.Variant.Length > 0
            ? Choose("variant", asked.Variant, [.. runs.Select(each => each.Variant)])
            : (runs.FirstOrDefault(each => ControlsOf(each).Contains(asked.Control))
                ?? runs.FirstOrDefault(each => ControlsOf(each).Count > 0))?.Variant
                ?? throw LedgerException.Invalid("goal.variant", $"no variant of trial {trialName} has a control to tune");
        var run = runs.First(each => each.Variant == variant);
        Require(ControlsOf(run).Count > 0, "control", $"variant {variant} has no control to tune");
        var control = asked.Control.Length > 0 ? Choose("control", asked.Control, ControlsOf(run)) : ControlsOf(run)[0];
        var (low, high) = RangeOf(asked, model.RangeToTune(control), control, run.Summary.Run);

        var measures = await ProbeAsync(run.Summary, cancellation);
        var statistic = Choose("statistic", asked.Statistic.Length > 0 ? asked.Statistic : model.TunedStatistic ?? "",
            [.. measures.Select(each => each.Statistic).Distinct()]);
        var scope = Choose("scope", asked.Scope, [.. measures.Where(each => each.Statistic == statistic).Select(each => each.Scope)]);
        var point = asked.Point == V1.Point.Unspecified ? DistributionPoint.Median : (DistributionPoint)(asked.Point - 1);
        var goal = new TuningGoal(
            trialName, variant, control, low, high, statistic, scope, point, asked.Target,
            asked.HasTolerance ? asked.Tolerance : UsualTolerance);
        return new TuneGoal(goal, goal.From(run.Summary));
    }

    private static List<string> ControlsOf(TrialRun run) => [.. run.Summary.Run.Controls().Select(control => control.Name)];

    private static (double Low, double High) RangeOf(
        V1.TuningGoal asked, (double Low, double High)? usual, string control, Projection projection)
    {
        Require((asked.HasLow && asked.HasHigh) || usual is not null,
            "low", $"tuning {control} needs a range to search");
        var (low, high) = (asked.HasLow ? asked.Low : usual!.Value.Low, asked.HasHigh ? asked.High : usual!.Value.High);
        Require(double.IsFinite(low) && double.IsFinite(high) && low < high,
            "low", $"the range must run upwards, which {low} to {high} does not");
        Require(projection.WithControl(control, low) is not null, "low", $"{control} cannot be {low}");
        Require(projection.WithControl(control, high) is not null, "high", $"{control} cannot be {high}");
        return (low, high);
    }

    /// <summary>Only a projection tells which statistics and scopes a run has, so one replicate is worked out, off the record.</summary>
    private static async Task<Measure[]> ProbeAsync(Summary summary, CancellationToken cancellation)
    {
        var scratch = new Recomputation { Outputs = { Decisions = new NoCatch() } };
        Projected? projected = null;
        foreach (var replicate in summary.Replicates.Projectable.Take(MostReplicatesProbed))
        {
            await scratch.ComputeAsync(new Dependency(summary.Run, [replicate]), cancellation);
            if ((projected = scratch.Outputs.Get(summary.Run, replicate)).Measures.Length > 0)
            {
                return projected.Measures;
            }
        }

        throw LedgerException.Invalid("goal.trial", $"the first replicates of this run give no statistics: {projected?.Failure}");
    }

    /// <summary>The name asked for or, if there was none, the only one that there is.</summary>
    private static string Choose(string what, string asked, List<string> known)
    {
        Require(asked.Length > 0 || known.Count == 1, what, $"name the {what} to tune on (known: {string.Join(", ", known)})");
        Require(asked.Length == 0 || known.Contains(asked), what, Suggestion.Unknown(what, asked, known));
        return asked.Length > 0 ? asked : known[0];
    }

    private static void Require(bool holds, string field, string otherwise)
    {
        if (!holds)
        {
            throw LedgerException.Invalid($"goal.{field}", otherwise);
        }
    }

    /// <summary>Stands in for an outside procedure where only the names of the statistics matter.</summary>
    private sealed class NoCatch : IDecisionSource
    {
        public ValueTask<Answer> DecideAsync(PendingQuestion enquiry) => ValueTask.FromResult(new Answer(new double[enquiry.Areas.Length]));
    }
}
