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
    double Tolerance)
{
    /// <summary>Null for a tuning on one trial and scope.</summary>
    public TuningReach? Over { get; init; }
}

/// <summary>What a tuning over a set adds to its search. An empty scope then stands for the worst.</summary>
/// <param name="Trials">The names of trials and reference sets, with commas between them.</param>
/// <param name="Percent">Stands in place of the search's point; null for the mean.</param>
/// <param name="Objectives">Likewise, the objectives under which the statistic is maximised; null where there is a target.</param>
public sealed record TuningReach(string Trials, double? Percent, bool HighIsWorse, string? Objectives);

/// <summary>Where a result stands in a study. It is known by names, so an engine that gives it another key can still find it.</summary>
/// <param name="Trial">Or a reference set. Empty for real limits.</param>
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
        ResultKind.Verdict => RunIn(study, Variant)?.Verdict ?? study.ReferenceSet(Trial)?.Run(Variant)?.Verdict,
        ResultKind.Run => study.SummaryOf(Trial, Variant),
        ResultKind.Tuning => TuningIn(study)?.Step,
        ResultKind.TuningStep => TuningStepIn(study),
        ResultKind.Limits => LimitsIn(study)?.Limits,
        _ => SummaryIn(study),
    };

    /// <summary>The one run that the result sums up or judges, or null if the study has none.</summary>
    public Summary? SummaryIn(Study study) => Kind switch
    {
        ResultKind.Run or ResultKind.Verdict => RunIn(study, Variant)?.Summary,
        ResultKind.Threshold => TrialIn(study)?.Runs.SelectMany(run => run.Thresholds).Where(run => run.Name == Variant)
            .Select(run => run.Summary).OrderBy(summary => summary.Key != Key).FirstOrDefault(),
        ResultKind.TuningStep => TuningStepIn(study) as Summary,
        _ => null,
    };

    public Trial? TrialIn(Study study) => study.Trials.FirstOrDefault(trial => trial.Name == Trial);

    internal Modelling.RealLimitsReading? LimitsIn(Study study) =>
        Year is { } year && study.Variants.Any(each => each.Name == Variant) ? study.RealLimits(Variant, year) : null;

    private Modelling.TrialRun? RunIn(Study study, string variant) => TrialIn(study)?.Runs.FirstOrDefault(run => run.Variant == variant);

    private TuningPlan? TuningIn(Study study) => Tuning is { } aim ? TuningPlan.Of(study, Trial, aim) : null;

    private Step<RunSummary>? TuningStepIn(Study study) =>
        Control is { } control && TuningIn(study) is { } plan && plan.Names.Contains(Trial) ? plan.At(Trial, control) : null;
}
