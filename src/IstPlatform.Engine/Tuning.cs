using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Engine;

/// <param name="Summary">The key of the run that gave the statistic: of several, the worst.</param>
public sealed record TuningStep(double Control, double Statistic, Digest Summary)
{
    /// <summary>The scope that gave it, where the tuning takes the worst.</summary>
    public string? Scope { get; init; }

    /// <summary>Where objectives must be met, the least of their margins, each as a share of its mark.</summary>
    public double? Margin { get; init; }

    /// <summary>The objective that is missed by most, or null.</summary>
    public string? Unmet { get; init; }
}

/// <param name="Failure">Why the target was not met, or null. <paramref name="Control"/> is then the nearest value tried.</param>
public sealed record Tuned(double Control, double Statistic, TuningStep[] Steps, string? Failure);

/// <summary>
/// Finds the value of a control at which a statistic of one trial and scope meets a target. <see cref="SetTuning"/> does the rest.
/// </summary>
[ComputationKind("tuning", 1)]
public sealed record Tuning(
    Summary Start, string Control, double Low, double High, string Statistic, string Scope, DistributionPoint Point,
    double Target, double Tolerance) : Step<Tuned>
{
    /// <summary>The run at one value of the control.</summary>
    public Summary At(double control) => At(Start, Control, control);

    internal static Summary At(Summary start, string control, double value)
    {
        var run = start.Run.WithControl(control, value)
            ?? throw new ArgumentOutOfRangeException(nameof(value), value, $"{control} cannot be that.");

        // A model may have built a new record, which lacks the study's own statistics.
        return start with { Run = run with { DefinedStatistics = start.Run.DefinedStatistics } };
    }

    public override IEnumerable<Dependency> Needs(IOutputs known) => Search(known).Tried.Select(summary => new Dependency(summary));

    public override Tuned Compute(IOutputs upstream) =>
        Search(upstream).Result ?? throw new InvalidOperationException("A step of the tuning is not ready.");

    /// <summary>Retraces the search as far as the known outputs reach.</summary>
    private (List<Summary> Tried, Tuned? Result) Search(IOutputs known)
    {
        var tried = new List<Summary>();
        var search = new TargetSearch(
            Control, Low, High, Statistic, Target, Tolerance, $"the run gives no value of {Statistic} for '{Scope}'");
        return (tried, search.Run(control =>
        {
            tried.Add(At(control));
            return known.Find(tried[^1]) is { } summary ? new TuningStep(control, ValueIn(summary), tried[^1].Key) : null;
        }));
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
