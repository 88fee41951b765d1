using IstPlatform.Engine.Protocol;
using IstPlatform.Ledger.Seals;

namespace IstPlatform.Ledger.Audit;

/// <summary>Where an output stands in a sealed manifest.</summary>
/// <param name="Trial">Empty for real limits.</param>
/// <param name="Variant">Or the name of a threshold run or a tuning step. Empty for a selection.</param>
public sealed record ResultPlace(Seal Seal, Manifest Manifest, ResultKind Kind, Output Output, string Trial, string Variant)
{
    /// <summary>The run that it sums up or judges, if there is just one.</summary>
    public ManifestRun? Run { get; init; }

    public ManifestTuning? Tuning { get; init; }

    public ManifestLimits? Limits { get; init; }

    public int Revision => Seal.Sealed.Revision;

    public bool IsSummary => Run is not null && Kind is ResultKind.Run or ResultKind.Threshold or ResultKind.TuningStep;

    /// <summary>The same place as an engine is told of it.</summary>
    public Place InStudy => new(Kind, Trial, Variant, Output.Key)
    {
        Run = Run?.Projection,
        Year = Limits?.Year,
        Tuning = Tuning?.Goal.Search,
    };

    public string Subject => Kind switch
    {
        ResultKind.Verdict => $"the verdict on {Variant} in {Where}",
        ResultKind.Tuning => $"the tuning of {Variant} in {Where}",
        ResultKind.Limits => $"the real limits under {Variant} from {Limits!.Year}",
        ResultKind.Selection => $"the conditioning of trial {Trial}",
        _ => $"the run of {Variant} in {Where}",
    };

    private string Where => Trial.Contains(',', StringComparison.Ordinal) ? Trial.Replace(",", ", ", StringComparison.Ordinal)
        : Manifest.Trial(Trial)?.Members is null ? $"trial {Trial}"
        : $"reference set {Trial}";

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
            places.AddRange(tuning.Steps.Select(run => Of(ResultKind.TuningStep, tuning.TrialOf(run), run) with { Tuning = tuning }));
        }

        places.AddRange(
            manifest.Limits.Select(limits => At(ResultKind.Limits, limits.Result, "", limits.Variant) with { Limits = limits }));
        return places.Where(place => place.Output.Exists).OrderBy(place => place.Kind);

        ResultPlace At(ResultKind kind, Output output, string trial, string variant) => new(seal, manifest, kind, output, trial, variant);

        ResultPlace Of(ResultKind kind, string trial, ManifestRun run) =>
            At(kind, run.Summary, trial, run.Name) with { Run = run.IsPooled ? null : run };
    }
}
