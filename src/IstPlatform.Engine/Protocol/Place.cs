using System.Globalization;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Studies;

namespace IstPlatform.Engine.Protocol;

public enum ResultKind
{
    Run,
    Threshold,
    Verdict,
    TuningStep,
    Tuning,
    Limits,
    Selection,
}

/// <summary>What a <see cref="Tuning"/> searched for, starting from the run of a variant.</summary>
public sealed record TuningSearch(
    string Variant, string Control, double Low, double High, string Statistic, string Scope, DistributionPoint Point, double Target,
    double Tolerance);

/// <summary>Where a result stands in a study. It is known by names, so an engine that gives it another key can still find it.</summary>
/// <param name="Trial">Empty for real limits.</param>
/// <param name="Variant">Or the name of a threshold run or a tuning step. Empty for a selection.</param>
/// <param name="Key">The key on record.</param>
public sealed record Place(ResultKind Kind, string Trial, string Variant, Digest Key)
{
    /// <summary>The key on record of the projection that it sums up or judges, if there is just one.</summary>
    public Digest? Run { get; init; }

    /// <summary>The year that real limits were asked for.</summary>
    public int? Year { get; init; }

    public TuningSearch? Tuning { get; init; }

    /// <summary>The value that a tuning step tried, with which its name ends.</summary>
    public double? Control => double.TryParse(Variant.Split('=')[^1], CultureInfo.InvariantCulture, out var control) ? control : null;

    /// <summary>The computation in this place of a study, or null if it has none.</summary>
    public Step? StepIn(Study study) => Kind switch
    {
        ResultKind.Selection => TrialIn(study)?.Replicates,
        ResultKind.Verdict => RunIn(study, Variant)?.Verdict,
        ResultKind.Tuning => TuningIn(study),
        ResultKind.Limits => LimitsIn(study)?.Limits,
        _ => SummaryIn(study),
    };

    /// <summary>The one run that the result sums up or judges, or null if the study has none.</summary>
    public Summary? SummaryIn(Study study) => Kind switch
    {
        ResultKind.Run or ResultKind.Verdict => RunIn(study, Variant)?.Summary,
        ResultKind.Threshold => TrialIn(study)?.Runs.SelectMany(run => run.Thresholds).Where(run => run.Name == Variant)
            .Select(run => run.Summary).OrderBy(summary => summary.Key != Key).FirstOrDefault(),
        ResultKind.TuningStep when Control is { } control => TuningIn(study)?.At(control),
        _ => null,
    };

    public Trial? TrialIn(Study study) => study.Trials.FirstOrDefault(trial => trial.Name == Trial);

    internal Modelling.RealLimitsReading? LimitsIn(Study study) =>
        Year is { } year && study.Variants.Any(each => each.Name == Variant) ? study.RealLimits(Variant, year) : null;

    private Modelling.TrialRun? RunIn(Study study, string variant) => TrialIn(study)?.Runs.FirstOrDefault(run => run.Variant == variant);

    private Tuning? TuningIn(Study study) => Tuning is { } aim && RunIn(study, aim.Variant) is { } run
        ? new Tuning(run.Summary, aim.Control, aim.Low, aim.High, aim.Statistic, aim.Scope, aim.Point, aim.Target, aim.Tolerance)
        : null;
}
