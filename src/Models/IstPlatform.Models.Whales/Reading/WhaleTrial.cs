using IstPlatform.Modelling;
using IstPlatform.Modelling.Results;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Procedures;
using IstPlatform.Models.Whales.Projecting;
using IstPlatform.Models.Whales.Surveys;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>All of a trial that is the same under every variant: its truth, its conditioning and what its managers are told.</summary>
internal sealed class WhaleTrial
{
    private readonly SurveyDesign surveys;
    private readonly Ceiling[] ceilings;

    public WhaleTrial(Setting settings, StudyContext context)
    {
        var frame = Frame = Frame.Read(settings, context);
        var life = BiologyReader.Read(settings["biology"], frame, context);
        Structure = MixingReader.Read(settings["mixing"], ConditioningReader.DeclaredParameters(settings["conditioning"]), frame, context);
        var catches = PastCatches.Read(settings, frame, context);
        var incidental = new IncidentalReader(PastCatches.ReadSelectivities(settings["selectivity"], frame), frame, context)
            .Read(settings["incidental"]);
        Hunt[] hunts = [.. catches.Hunts, .. incidental.Past];
        Population = new Population(frame.FirstYear, life, Structure.Stocks, frame.SubAreas, frame.Areas, Structure.Mixing, hunts)
        {
            Dispersal = ReadDispersal(settings["dispersal"]),
        };
        Estimates = RealEstimates.Read(settings, frame, context);
        Selection = ConditioningReader.Read(settings["conditioning"], Population, Structure, Estimates, catches.Named, frame, context);

        var selectivity = BiologyReader.ReadOgive(settings["selectivity"]["future"], frame);
        var whaling = new WhalingReader(settings["future"], selectivity, catches.Named, frame, context);
        Subsistence = settings["subsistence"].IsSet
            ? new SubsistenceReader(settings["subsistence"], catches.Named, whaling, frame, context)
            : null;
        Future = FutureReader.Read(settings["future"], selectivity, life, frame, context) with
        {
            Whaling = whaling.Commercial(),
            Incidental = incidental.Future.Count > 0 ? [.. incidental.Future] : null,
            Statistics = new StatisticsReader(Population, Structure, frame, context)
                .Read(settings["statistics"], Subsistence is not null, settings["incidental"].SetEntries().Any()),
        };
        ceilings = ManagersView.ReadCeilings(settings, frame);
        Correction = ManagersView.ReadCorrection(settings);
        (surveys, SurveyDelay) = SurveyReader.Read(settings["surveys"], Estimates, Correction, frame, context);
        Records = ManagersView.ReadRecords(settings, () => [.. catches.Hunts, .. incidental.Reported], Estimates, frame, context);
        CheckFit(settings);
    }

    public Frame Frame { get; }

    public StockStructure Structure { get; }

    public Population Population { get; }

    public RealEstimates Estimates { get; }

    /// <summary>What managers multiply every estimate by.</summary>
    public double Correction { get; }

    public Selection Selection { get; }

    public WhaleConditioning Conditioning => (WhaleConditioning)Selection.Conditioning;

    public Future Future { get; }

    /// <summary>Null with no subsistence hunt.</summary>
    public SubsistenceReader? Subsistence { get; }

    public AreaRecord[] Records { get; }

    public int SurveyDelay { get; }

    public Management Managed(Procedure procedure, Subsistence? subsistence = null) =>
        Management.Of(procedure, Records, surveys, SurveyDelay, subsistence) with
        {
            Ceilings = ceilings.Length > 0 && procedure is not FixedCatch { Limits: [] } ? ceilings : null,
        };

    /// <summary>Null where its rate is 0.</summary>
    private Dispersal? ReadDispersal(Setting setting)
    {
        if (!setting.IsSet)
        {
            return null;
        }

        var (rate, mean) = (setting["rate"].Number(), setting["mean"].Choice<DispersalMean>());
        int[] pair = [.. setting["between"].Items().Where(_ => Structure.IsSound)
            .Select(item => Array.IndexOf(Structure.Stocks, item.OneOf("stock", Structure.Stocks))).Distinct().Order()];
        var isPair = Structure.IsSound && setting["between"].Check(pair.Length == 2, () => "name two stocks");
        return isPair && rate > 0 ? new Dispersal(pair[0], pair[1], rate, mean) : null;
    }

    /// <summary>Refuses the settings that cannot go together.</summary>
    private void CheckFit(Setting settings)
    {
        var bySubArea = new[] { settings["hunts"], settings["incidental"], settings["future"]["split"] };
        foreach (var setting in bySubArea.Where(each => each.IsSet))
        {
            setting.Check(!settings["areas"].IsSet, () => "it goes by sub-area, so it cannot be used with the setting 'areas'");
        }

        foreach (var (area, removals) in Future.OtherRemovals.Index().Where(each => each.Item > 0))
        {
            settings["future"]["other_removals"].Check(Future.Whaling?.Any(each => each.Area == area) != false,
                () => FormattableString.Invariant(
                    $"no catch is taken in {Frame.AreaNames[area]}, so its {removals} would be lost; give them under 'incidental'"));
        }
    }
}
