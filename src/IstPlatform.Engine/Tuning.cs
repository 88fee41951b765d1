using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Engine;

public sealed record TuningStep(double Control, double Statistic, Digest Summary);

/// <param name="Failure">Why the target was not met, or null. <paramref name="Control"/> is then the nearest value tried.</param>
public sealed record Tuned(double Control, double Statistic, TuningStep[] Steps, string? Failure);

/// <summary>
/// Finds the value of a control, between <paramref name="Low"/> and <paramref name="High"/>, at which a statistic meets a target.
/// Every value tried is a run of its own on the same random numbers, so the statistic is a continuous function of the control,
/// and false position closes in on it.
/// </summary>
[ComputationKind("tuning", 1)]
public sealed record Tuning(
    Summary Start, string Control, double Low, double High, string Statistic, string Scope, DistributionPoint Point,
    double Target, double Tolerance) : Step<Tuned>
{
    private const int MostSteps = 30;

    /// <summary>The run at one value of the control.</summary>
    public Summary At(double control) => Start with
    {
        Run = Start.Run.WithControl(Control, control)
            ?? throw new ArgumentOutOfRangeException(nameof(control), control, $"{Control} cannot be that."),
    };

    public override IEnumerable<Dependency> Needs(IOutputs known) => Search(known).Tried.Select(summary => new Dependency(summary));

    public override Tuned Compute(IOutputs upstream) =>
        Search(upstream).Result ?? throw new InvalidOperationException("A step of the tuning is not ready.");

    /// <summary>Retraces the search as far as the known outputs reach.</summary>
    private (List<Summary> Tried, Tuned? Result) Search(IOutputs known)
    {
        var tried = new List<Summary>();
        var steps = new List<TuningStep>();
        if ((Miss(Low), Miss(High)) is not ({ } missLow, { } missHigh))
        {
            return (tried, null);
        }

        var ends = new FalsePosition(Low, missLow, High, missHigh);
        while (!steps.Any(step => Math.Abs(step.Statistic - Target) <= Tolerance))
        {
            if (double.IsNaN(ends.AtOther) || double.IsNaN(ends.AtLatest))
            {
                return End($"the run gives no value of {Statistic} for '{Scope}'");
            }

            if (missLow > 0 == missHigh > 0)
            {
                var (atLow, atHigh) = (steps[0].Statistic, steps[1].Statistic);
                return End(FormattableString.Invariant(
                    $"{Statistic} is {atLow:G4} at {Control} = {Low} and {atHigh:G4} at {High}, so {Target} is not between them"));
            }

            if (steps.Count == MostSteps)
            {
                return End(FormattableString.Invariant($"{Statistic} came no nearer to {Target} in {MostSteps} steps"));
            }

            if (Miss(ends.Next) is not { } miss)
            {
                return (tried, null);
            }

            ends = ends.With(ends.Next, miss);
        }

        return End(null);

        double? Miss(double control)
        {
            tried.Add(At(control));
            if (known.Find(tried[^1]) is not { } summary)
            {
                return null;
            }

            steps.Add(new TuningStep(control, ValueIn(summary), tried[^1].Key));
            return steps[^1].Statistic - Target;
        }

        (List<Summary>, Tuned) End(string? failure)
        {
            var nearest = steps.MinBy(step => Math.Abs(step.Statistic - Target))!;
            return (tried, new Tuned(nearest.Control, nearest.Statistic, [.. steps], failure));
        }
    }

    private bool IsTuned(Statistic candidate) => candidate.Name == Statistic && candidate.Scope == Scope;

    private double ValueIn(RunSummary summary) => summary.Statistics.FirstOrDefault(IsTuned) switch
    {
        null => double.NaN,
        var found => Point switch
        {
            DistributionPoint.P05 => found.P05.Value,
            DistributionPoint.Median => found.Median.Value,
            DistributionPoint.P95 => found.P95.Value,
            _ => found.Mean,
        },
    };
}
