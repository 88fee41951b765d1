using System.Globalization;
using IstPlatform.Engine;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Studies;

namespace IstPlatform.Ledger.Audit;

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

/// <summary>
/// Where an output stands in a sealed manifest. It is known by names, not by keys, so a build with other versions can still find the
/// computation that answers to it.
/// </summary>
/// <param name="Trial">Empty for real limits.</param>
/// <param name="Variant">Or the name of a threshold run or a tuning step. Empty for a selection.</param>
public sealed record ResultPlace(Seal Seal, Manifest Manifest, ResultKind Kind, Output Output, string Trial, string Variant)
{
    /// <summary>The run that it sums up or judges, if there is just one.</summary>
    public ManifestRun? Run { get; init; }

    public ManifestTuning? Tuning { get; init; }

    public ManifestLimits? Limits { get; init; }

    public int Revision => Seal.Sealed.Revision;

    public string Subject => Kind switch
    {
        ResultKind.Verdict => $"the verdict on {Variant} in trial {Trial}",
        ResultKind.Tuning => $"the tuning of {Variant} in trial {Trial}",
        ResultKind.Limits => $"the real limits under {Variant} from {Limits!.Year}",
        ResultKind.Selection => $"the conditioning of trial {Trial}",
        _ => $"the run of {Variant} in trial {Trial}",
    };

    /// <summary>Every output that a manifest has, in the order of <see cref="ResultKind"/>.</summary>
    public static IEnumerable<ResultPlace> AllIn(Seal seal, Manifest manifest)
    {
        var places = new List<ResultPlace>();
        foreach (var trial in manifest.Trials)
        {
            places.Add(At(ResultKind.Selection, trial.Selection, trial.Name, ""));
            places.AddRange(trial.Runs.Select(run => Of(ResultKind.Run, trial.Name, run)));
            places.AddRange(trial.Thresholds.Select(run => Of(ResultKind.Threshold, trial.Name, run)));
            places.AddRange(trial.Runs.Where(run => run.Verdict is not null)
                .Select(run => Of(ResultKind.Verdict, trial.Name, run) with { Output = run.Verdict! }));
        }

        foreach (var tuning in manifest.Tunings)
        {
            places.Add(At(ResultKind.Tuning, tuning.Result, tuning.Goal.Trial, tuning.Goal.Variant) with { Tuning = tuning });
            places.AddRange(tuning.Steps.Select(run => Of(ResultKind.TuningStep, tuning.Goal.Trial, run) with { Tuning = tuning }));
        }

        places.AddRange(
            manifest.Limits.Select(limits => At(ResultKind.Limits, limits.Result, "", limits.Variant) with { Limits = limits }));
        return places.Where(place => place.Output.Exists).OrderBy(place => place.Kind);

        ResultPlace At(ResultKind kind, Output output, string trial, string variant) => new(seal, manifest, kind, output, trial, variant);

        ResultPlace Of(ResultKind kind, string trial, ManifestRun run) => At(kind, run.Summary, trial, run.Name) with { Run = run };
    }

    /// <summary>The computation in this place of a study, or null if it has none.</summary>
    public Step? StepIn(Study study) => Kind switch
    {
        ResultKind.Selection => TrialIn(study)?.Replicates,
        ResultKind.Verdict => RunIn(study, Variant)?.Verdict,
        ResultKind.Tuning => TuningIn(study),
        ResultKind.Limits => study.Variants.Any(each => each.Name == Variant) ? study.RealLimits(Variant, Limits!.Year).Limits : null,
        _ => SummaryIn(study),
    };

    /// <summary>The computation of <see cref="Run"/> in a study, or null if it has none.</summary>
    public Summary? SummaryIn(Study study) => Kind switch
    {
        ResultKind.Run or ResultKind.Verdict => RunIn(study, Variant)?.Summary,
        ResultKind.Threshold => TrialIn(study)?.Runs.SelectMany(run => run.Thresholds).Where(run => run.Name == Variant)
            .Select(run => run.Summary).OrderBy(summary => summary.Key != Output.Key).FirstOrDefault(),
        ResultKind.TuningStep when double.TryParse(Variant.Split('=')[^1], CultureInfo.InvariantCulture, out var control) =>
            TuningIn(study)?.At(control),
        _ => null,
    };

    public Trial? TrialIn(Study study) => study.Trials.FirstOrDefault(trial => trial.Name == Trial);

    private TrialRun? RunIn(Study study, string variant) => TrialIn(study)?.Runs.FirstOrDefault(run => run.Variant == variant);

    private Tuning? TuningIn(Study study) => RunIn(study, Tuning!.Goal.Variant) is { } run ? Tuning.Goal.From(run.Summary) : null;
}
