using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Procedures;
using IstPlatform.Models.Whales.Projecting;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads what managers are told and are bound by, for a trial and for the real limits alike.</summary>
internal static class ManagersView
{
    public const string Reported = "reported_abundance";

    /// <summary>The keys of a variant that are laid over the trial's own.</summary>
    public static string[] VariantKeys { get; } = [Reported, "surveys"];

    /// <summary>Those of them that a variant has.</summary>
    public static IEnumerable<string> OwnKeys(Setting variant) =>
        VariantKeys.Where(key => (variant.Node as MapNode)?.Find(key) is not null);

    /// <summary>A trial's settings with a variant's own estimates and surveys; null where it has neither.</summary>
    public static Setting? Under(Setting variant, Setting settings)
    {
        if (variant.Node is not MapNode map || map.Entries.Where(entry => VariantKeys.Contains(entry.Key)).ToList() is not [_, ..] own)
        {
            return null;
        }

        // The keys of an RMP variant are checked once they have been laid over the trial's.
        if (variant.With(map)["procedure"].Text() != "rmp")
        {
            own.ForEach(entry => _ = variant[entry.Key]);
        }

        if (map.Find("surveys") is { Value: MapNode surveys })
        {
            var ofVariant = settings["surveys"].With(surveys, $"{variant.Path}.surveys");
            foreach (var bias in ofVariant["by_area"].SetEntries().Select(each => each.Value).Prepend(ofVariant)
                .Select(of => of["past_bias"]))
            {
                bias.Check(!bias.IsSet, () => "the bias of the real surveys is part of the truth, so only a trial can set it");
            }
        }

        var stated = settings.Layer();
        var table = (settings[Reported].IsSet ? stated.Find(Reported) : stated.Find("abundance")) is { } found
            && map.Find(Reported) is not null
            ? new MapNode(found.Line, [found with
            {
                Key = Reported,
                Value = found.Value is ScalarNode ? new MapNode(found.Line, [found with { Key = "file" }]) : found.Value,
            }])
            : new MapNode(map.Line, []);
        return settings.With(Node.Merge(Node.Merge(stated, table), new MapNode(map.Line, own)));
    }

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
