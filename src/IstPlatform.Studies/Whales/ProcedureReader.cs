using IstPlatform.Models.Procedures;
using IstPlatform.Models.Procedures.Cla;
using IstPlatform.Models.Procedures.Rmp;
using IstPlatform.Models.Results;
using IstPlatform.Studies.Reading;
using IstPlatform.Studies.Yaml;

namespace IstPlatform.Studies.Whales;

/// <summary>Reads the variants of one trial.</summary>
/// <param name="rmpDefaults">The trial's <c>rmp</c> setting, over which each RMP variant is laid.</param>
internal sealed class ProcedureReader(IReadOnlyList<(string Name, Setting Settings)> variants, Setting rmpDefaults, Frame frame)
{
    private const string TransitionKind = "transition";
    private static readonly string[] Kinds = ["none", "fixed", "rmp", TransitionKind];

    public List<Procedure> Read()
    {
        ReadRmp(rmpDefaults);
        var plain = variants.Where(each => Kind(each.Settings) != TransitionKind).ToDictionary(each => each.Name, each => ReadPlain(each.Settings));
        Procedure Named(Setting setting) => plain.GetValueOrDefault(setting.OneOf("variant", plain.Keys) ?? "", FixedCatch.None);
        Transition ReadTransition(Setting variant)
        {
            _ = variant["procedure"];
            var (years, blend) = (variant["years"].Whole(0, Frame.MostYears), variant["blend_years"].Whole(0, Frame.MostYears, 0));
            return new Transition(Named(variant["first"]), years, blend, Named(variant["then"]));
        }

        return [.. variants.Select(each => plain.GetValueOrDefault(each.Name) ?? ReadTransition(each.Settings))];
    }

    /// <summary>Read from a copy, so that the other keys of a variant whose procedure is unknown are not called unknown too.</summary>
    private static string? Kind(Setting variant) => variant.With(variant.Node!)["procedure"].OneOf("procedure", Kinds);

    private Procedure ReadPlain(Setting variant)
    {
        switch (Kind(variant))
        {
            case "rmp":
                var own = ((MapNode)variant.Node!).Without("procedure");
                var merged = variant.With(rmpDefaults.Node is MapNode defaults ? Node.Merge(defaults, own) : own, "rmp");
                var rmp = ReadRmp(merged);
                merged.CheckKeys();
                return rmp;
            case "fixed":
                _ = variant["procedure"];
                variant["catch"].Check(variant["catch"].IsSet, () => "give the yearly catch of each area");
                var limits = frame.ByArea(variant["catch"]);
                return new FixedCatch([.. frame.AreaNames.Select((name, k) => new NamedValue(name, limits[k])).Where(limit => limit.Value > 0)]);
            case "none":
                _ = variant["procedure"];
                return FixedCatch.None;
            default:
                return FixedCatch.None;
        }
    }

    private RevisedManagementProcedure ReadRmp(Setting rmp)
    {
        SmallArea[] small = rmp["small_areas"].IsSet
            ? [.. rmp["small_areas"].Items().Select(ReadSmallArea).OrderBy(each => each.CatchIn, StringComparer.Ordinal)]
            : [.. frame.AreaNames.Select(name => new SmallArea([name], name))];
        CheckApart(rmp["small_areas"], small.Select(each => each.Areas));
        var cascades = ReadGroups(rmp["cascade"], small);
        CheckApart(rmp["cascade"], cascades);
        var phaseOut = rmp["phase_out"].IsSet
            ? new PhaseOut(rmp["phase_out"]["after_years"].Whole(0, Frame.MostYears), rmp["phase_out"]["step"].Number(Allowed.Share, 0.2)) : null;
        var date = rmp["combined_survey_date"].Choice<CombinedSurveyDate>(CombinedSurveyDate.Middle);
        var caps = ReadGroups(rmp["cap"], small);
        var combines = small.Select(each => each.Areas).Concat(cascades).Concat(caps).Any(areas => areas.Length > 1);
        return new RevisedManagementProcedure(ReadCla(rmp["cla"]), small, cascades, caps, rmp["block_years"].Whole(1, 100, 5), phaseOut,
            rmp["sex_ratio_years"].IfSet?.Whole(1, 100), rmp["reassess_on_survey"].Flag(false), combines ? date : CombinedSurveyDate.Middle);
    }

    /// <summary>An area's name, or <c>areas</c> and <c>catch_in</c>.</summary>
    private SmallArea ReadSmallArea(Setting setting)
    {
        var areas = ReadAreas(setting.IsMap ? setting["areas"] : setting);
        setting.Check(setting.IsMap || areas.Length <= 1, () => "write a Small Area of several areas as {areas: [...], catch_in: ...}");
        return new SmallArea(areas, (setting.IsMap ? setting["catch_in"].OneOf("area", areas, areas is [var only] ? only : null) : areas.FirstOrDefault()) ?? "");
    }

    private string[] ReadAreas(Setting setting)
    {
        setting.Check(setting.Items().Count > 0, () => "name at least one area");
        return [.. setting.Items().Select(item => frame.IsSound ? item.OneOf("area", frame.AreaNames) : item.Text()).OfType<string>().Distinct().Order(StringComparer.Ordinal)];
    }

    /// <summary>A list of lists of areas, each made of whole Small Areas; smaller ones first.</summary>
    private string[][] ReadGroups(Setting setting, SmallArea[] small) => [.. setting.Items().Select(item =>
    {
        item.Check(item.Node is ListNode, () => "each entry must be a list of areas, as in [[1W, 1E]]");
        var areas = ReadAreas(item);
        var split = small.FirstOrDefault(each => each.Areas.Any(areas.Contains) && !each.Areas.All(areas.Contains));
        item.Check(split is null, () => $"it splits the Small Area {string.Join('+', split!.Areas)}");
        return areas;
    }).OrderBy(areas => areas.Length).ThenBy(areas => string.Join('+', areas), StringComparer.Ordinal)];

    private static void CheckApart(Setting setting, IEnumerable<string[]> groups)
    {
        var twice = groups.SelectMany(areas => areas).CountBy(area => area).FirstOrDefault(each => each.Value > 1).Key;
        setting.Check(twice is null, () => $"area {twice} is in two of them");
    }

    private static ClaSettings ReadCla(Setting cla)
    {
        var standard = new ClaSettings();
        var settings = new ClaSettings
        {
            Percentile = cla["percentile"].Number(Allowed.Any, standard.Percentile),
            ProductivityMin = cla["productivity_min"].Number(Allowed.Any, standard.ProductivityMin),
            ProductivityMax = cla["productivity_max"].Number(Allowed.Any, standard.ProductivityMax),
            DepletionMin = cla["depletion_min"].Number(Allowed.Any, standard.DepletionMin),
            DepletionMax = cla["depletion_max"].Number(Allowed.Any, standard.DepletionMax),
            BiasMin = cla["bias_min"].Number(Allowed.Any, standard.BiasMin),
            BiasMax = cla["bias_max"].Number(Allowed.Any, standard.BiasMax),
            ScaleFactor = cla["scale_factor"].Number(Allowed.Any, standard.ScaleFactor),
            ProtectionLevel = cla["protection_level"].Number(Allowed.Any, standard.ProtectionLevel),
            Slope = cla["slope"].Number(Allowed.Any, standard.Slope),
            GrowthFactor = cla["growth_factor"].Number(Allowed.Any, standard.GrowthFactor),
        };
        foreach (var (name, cause) in settings.Faults())
        {
            cla[name].Check(false, () => cause);
        }

        return settings;
    }
}
