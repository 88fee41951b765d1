using IstPlatform.Models.Advice;
using IstPlatform.Models.Graph;
using IstPlatform.Models.Procedures;
using IstPlatform.Models.Procedures.Cla;
using IstPlatform.Models.Procedures.Rmp;
using IstPlatform.Models.Results;
using IstPlatform.Models.Whales;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Projecting;
using IstPlatform.Studies.Presenting;
using IstPlatform.Studies.Reading;
using IstPlatform.Studies.Yaml;

namespace IstPlatform.Studies.Whales;

/// <summary>Resolves a trial of the whale model. docs/study-format.md lists its settings.</summary>
internal sealed class WhaleReader : IModelReader
{
    public string Name => "whale";

    public IReadOnlyList<Quantity> Quantities => WhaleGlossary.Quantities;

    public Presentation Presentation => WhalePresentation.Declared;

    public ResolvedTrial ReadTrial(Setting settings, IReadOnlyList<(string Name, Setting Settings)> variants, StudyContext context)
    {
        var frame = Frame.Read(settings, context);
        var life = BiologyReader.Read(settings["biology"], frame, context);
        var structure = MixingReader.Read(settings["mixing"], ConditioningReader.DeclaredParameters(settings["conditioning"]), frame, context);
        var catches = CatchTable.Read(settings["catches"], "past catches", frame.SubAreas, frame, context);
        var selectivity = settings["selectivity"];
        var population = new Population(frame.FirstYear, life, structure.Stocks, frame.SubAreas, frame.Areas, structure.Mixing, ReadHunts(selectivity, catches, frame));
        var estimates = SurveyReader.ReadEstimates(settings["abundance"], frame, context);
        var selection = ConditioningReader.Read(settings["conditioning"], population, structure, estimates, frame, context);

        var future = FutureReader.Read(settings["future"], BiologyReader.ReadOgive(selectivity["future"], frame, 0), life, frame, context);
        var (surveys, delay) = SurveyReader.Read(settings["surveys"], estimates, frame, context);
        var records = ReadRecords(settings, catches, estimates, future, frame, context);
        var procedures = new ProcedureReader(variants, settings["rmp"], frame).Read();
        var verdicts = settings["verdicts"].IsSet ? new VerdictReader(settings["verdicts"], selection, future) : null;

        TrialRun Run(string variant, Procedure procedure)
        {
            // A variant that takes no catch takes no agreed catch either: it is the baseline of the others.
            var takesCatch = procedure is not FixedCatch { Limits: [] };
            var summary = new Summary(new WhaleProjection((WhaleConditioning)selection.Conditioning, takesCatch ? future : future with { Agreed = [] },
                Management.Of(procedure, records, surveys, delay)), selection);
            return takesCatch && verdicts is not null ? new(variant, summary, verdicts.Of(summary), verdicts.Thresholds) : new(variant, summary, null, []);
        }

        var named = variants.Select((variant, i) => (variant.Name, Procedure: procedures[i])).ToList();
        return new ResolvedTrial(selection, [.. named.Select(each => Run(each.Name, each.Procedure))],
            (variant, year) => RealLimits(named, variant, year, records, delay, frame))
        {
            Display = WhalePresentation.Of(settings, frame, records, named.Find(each => each.Procedure is FixedCatch { Limits: [] }).Name),
        };
    }

    private static Hunt[] ReadHunts(Setting selectivity, CatchTable catches, Frame frame)
    {
        var common = BiologyReader.ReadOgive(selectivity["past"], frame, 0);
        var own = selectivity["past_by_sub_area"].Entries().Where(entry => entry.Value.IsSet && entry.Value.IsKnown("sub-area", entry.Key, frame.SubAreas))
            .ToDictionary(entry => entry.Key, entry => BiologyReader.ReadOgive(entry.Value, frame));
        return [.. frame.SubAreas.Select((name, k) => new Hunt(own.GetValueOrDefault(name, common), catches.Females[k], catches.Males[k]))];
    }

    /// <summary>Managers are told <c>reported_catches</c>, or else the true ones.</summary>
    private static AreaRecord[] ReadRecords(Setting settings, CatchTable truth, AbundanceEstimate[] estimates, Future future, Frame frame, StudyContext context)
    {
        var setting = settings["reported_catches"];
        var reported = !setting.IsSet && setting.Check(!settings["areas"].IsSet, () => "it must be given where areas differ from sub-areas")
            ? truth : CatchTable.Read(setting, "reported catches", frame.AreaNames, frame, context);
        return [.. frame.AreaNames.Select((name, k) => new AreaRecord(name, reported.Females[k], reported.Males[k],
            [.. estimates.Where(each => each.Area == name).Select(each => new SurveyEstimate(each.Year, each.Estimate, each.Cv))], future.OtherRemovals[k]))];
    }

    /// <summary>The block that begins in a year; or, for a later year of the first managed block, that block.</summary>
    private static (Step<CatchLimits>?, string?) RealLimits(
        List<(string Name, Procedure Procedure)> variants, string variant, int year, AreaRecord[] records, int delay, Frame frame)
    {
        var procedure = variants.Find(each => each.Name == variant).Procedure;
        if (procedure is not RevisedManagementProcedure rmp)
        {
            return (null, procedure is null ? Suggestion.Unknown("variant", variant, variants.Select(each => each.Name)) : $"variant {variant} does not set limits by the RMP alone");
        }

        var start = Math.Min(year, frame.ManagementYear);
        if (year >= frame.ManagementYear + rmp.BlockYears)
        {
            return (null, $"the limit for {year} needs later catches: the study's end in {frame.ManagementYear - 1}, which sets limits up to {frame.ManagementYear + rmp.BlockYears - 1}");
        }

        if (!records.Any(area => area.Estimates.Any(estimate => estimate.Year + delay <= start)))
        {
            return (null, $"the study has no real abundance estimate that could be used in {start}");
        }

        var years = start - frame.FirstYear;
        return (new RealLimits(rmp, frame.FirstYear, [.. records.Select(area => area with
        {
            Females = area.Females[..years],
            Males = area.Males[..years],
            Estimates = [.. area.Estimates.Where(estimate => estimate.Year < start)],
        })], delay), null);
    }
}
