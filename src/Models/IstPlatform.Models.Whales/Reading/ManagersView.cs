using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Procedures;
using IstPlatform.Models.Whales.Projecting;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads what managers are told and are bound by, for a trial and for the real limits alike.</summary>
internal static class ManagersView
{
    /// <summary>What managers multiply every estimate by.</summary>
    public static double ReadCorrection(Setting settings) => settings["surveys"]["correction"].Number();

    public static Ceiling[] ReadCeilings(Setting settings, Frame frame) =>
    [
        .. frame.PerArea(settings["future"]["ceilings"])
            .Select(each => new Ceiling(Array.IndexOf(frame.AreaNames, each.Key), each.Value.Number()))
            .OrderBy(each => each.Area),
    ];

    /// <summary>Managers are told <c>reported_catches</c>, or else the true ones with the reported incidental ones.</summary>
    /// <param name="otherwise">Gives the latter.</param>
    public static AreaRecord[] ReadRecords(
        Setting settings, Func<Hunt[]> otherwise, RealEstimates estimates, Frame frame, StudyContext context)
    {
        var setting = settings["reported_catches"];
        var reported = !setting.IsSet && setting.Check(!settings["areas"].IsSet, () => "it must be given where areas differ from sub-areas")
            ? PastCatches.BySubArea(otherwise(), frame)
            : CatchTable.Read(setting, "reported catches", frame.AreaNames, UnknownSex.Read(settings), frame, context);
        var (correction, removals) = (ReadCorrection(settings), frame.ByArea(settings["future"]["other_removals"]));
        return [.. frame.AreaNames.Select((name, k) =>
            new AreaRecord(name, reported.Females[k], reported.Males[k], estimates.Reported(name, correction), removals[k]))];
    }
}
