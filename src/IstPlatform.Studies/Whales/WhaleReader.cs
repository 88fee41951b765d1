using IstPlatform.Models.Advice;
using IstPlatform.Models.Graph;
using IstPlatform.Models.Procedures;
using IstPlatform.Models.Procedures.Rmp;
using IstPlatform.Models.Results;
using IstPlatform.Models.Whales.Projecting;
using IstPlatform.Studies.Presenting;
using IstPlatform.Studies.Reading;
using IstPlatform.Studies.Yaml;

namespace IstPlatform.Studies.Whales;

/// <summary>Resolves a trial of the whale model. docs/whale-settings.md lists its settings.</summary>
internal sealed class WhaleReader : IModelReader
{
    public string Name => "whale";

    public IReadOnlyList<Quantity> Quantities => WhaleGlossary.Quantities;

    public Presentation Presentation => WhalePresentation.Declared;

    public ResolvedTrial ReadTrial(Setting settings, IReadOnlyList<(string Name, Setting Settings)> variants, StudyContext context)
    {
        var trial = new WhaleTrial(settings, context);
        var procedures = new ProcedureReader(settings["rmp"], trial, context);
        var verdicts = settings["verdicts"].IsSet ? new VerdictReader(settings["verdicts"], trial) : null;
        settings["commercial"].Check(trial.Subsistence is not null || !settings["commercial"].IsSet,
            () => "it goes with 'subsistence'; without that, each variant sets the commercial limits");
        var projections = trial.Subsistence is null
            ? procedures.Read(variants).ConvertAll(procedure => Commercial(trial, procedure))
            : StrikeVariants.Read(settings, variants, trial, procedures, context);

        TrialRun Run(string variant, WhaleProjection projection)
        {
            var summary = new Summary(projection, trial.Selection);
            return verdicts is null || IsBaseline(projection)
                ? new(variant, summary, null, [])
                : new(variant, summary, verdicts.Of(summary), verdicts.Thresholds);
        }

        var named = variants.Select((variant, i) => (variant.Name, Projection: projections[i])).ToList();
        var display = WhalePresentation.Of(settings, trial, named.Find(each => IsBaseline(each.Projection)).Name);
        var runs = named.ConvertAll(each => Run(each.Name, each.Projection));
        return new ResolvedTrial(trial.Selection, runs, (variant, year) => RealLimits(named, variant, year, trial))
        {
            Display = display with { Separate = verdicts?.Separate },
            Quantities = WhaleGlossary.For(trial.Future),
            Presentation = WhalePresentation.For(trial.Future),
        };
    }

    /// <summary>A variant that takes no catch takes no agreed catch either: it is the baseline of the others.</summary>
    private static WhaleProjection Commercial(WhaleTrial trial, Procedure procedure) =>
        new(trial.Conditioning, procedure is FixedCatch { Limits: [] } ? trial.Future with { Agreed = [] } : trial.Future,
            trial.Managed(procedure));

    private static bool IsBaseline(WhaleProjection projection) => projection.Management.Subsistence is { } subsistence
        ? !subsistence.Strikes
        : projection.Management.Procedure is FixedCatch { Limits: [] };

    /// <summary>The block that begins in a year; or, for a later year of the first managed block, that block.</summary>
    private static (Step<CatchLimits>?, string?) RealLimits(
        List<(string Name, WhaleProjection Projection)> variants, string variant, int year, WhaleTrial trial)
    {
        var (frame, management) = (trial.Frame, variants.Find(each => each.Name == variant).Projection?.Management);
        if (management is not { Procedure: RevisedManagementProcedure rmp, Subsistence: null })
        {
            return (null, management is null
                ? Suggestion.Unknown("variant", variant, variants.Select(each => each.Name))
                : $"variant {variant} does not set limits by the RMP alone");
        }

        var (start, end) = (Math.Min(year, frame.ManagementYear), frame.ManagementYear + rmp.BlockYears);
        if (year >= end)
        {
            return (null, $"the limit for {year} needs later catches: the study's end in {frame.ManagementYear - 1}, "
                + $"which sets limits up to {end - 1}");
        }

        if (!trial.Records.Any(area => area.Estimates.Any(estimate => estimate.Year + trial.SurveyDelay <= start)))
        {
            return (null, $"the study has no real abundance estimate that could be used in {start}");
        }

        var years = start - frame.FirstYear;
        return (new RealLimits(rmp, frame.FirstYear, [.. trial.Records.Select((area, k) => area with
        {
            Females = area.Females[..years],
            Males = area.Males[..years],
            Estimates = [.. area.Estimates.Where(estimate => estimate.Year < start)],
            OtherRemovals = area.OtherRemovals
                + (trial.Future.Incidental?.Where(each => each.Whaling.Area == k).Sum(each => each.Reported * each.Reference) ?? 0),
        })], trial.SurveyDelay), null);
    }
}
