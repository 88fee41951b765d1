using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Whales.Procedures.Cla;
using IstPlatform.Models.Whales.Procedures.Rmp;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads the settings of the Revised Management Procedure, for a trial or for one variant.</summary>
internal sealed class RmpReader(Setting settings, Frame frame, StudyContext context)
{
    private readonly Dictionary<string, string> movedTo = WhalingReader.ReadMoves(settings["future"]["moved_to"], frame);

    /// <param name="told">The estimates of several areas together that its managers are given.</param>
    public RevisedManagementProcedure Read(Setting rmp, JointEstimate[] told)
    {
        SmallArea[] small = rmp["small_areas"].IsSet
            ? [.. rmp["small_areas"].Items().Select(ReadSmallArea).OrderBy(each => each.CatchIn, StringComparer.Ordinal)]
            : [.. frame.AreaNames.Select(name => new SmallArea([name], name))];
        CheckApart(rmp["small_areas"], small.Select(each => each.Areas));
        small = MarkNotTaken(rmp["not_taken"], small);
        var cascades = ReadGroups(rmp["cascade"], small);
        CheckApart(rmp["cascade"], cascades);
        var phaseOut = rmp["phase_out"].IsSet
            ? new PhaseOut(rmp["phase_out"]["after_years"].Whole(), rmp["phase_out"]["step"].Number())
            : null;
        var date = rmp["combined_survey_date"].Choice<CombinedSurveyDate>();
        var caps = ReadGroups(rmp["cap"], small);
        List<string[]> regions = [.. small.Select(each => each.Areas), .. cascades, .. caps];
        bool IsRegion(string[] areas) => regions.Exists(areas.SequenceEqual);
        var years = rmp["block_years"].Whole();
        rmp["first_block_years"].Check(!rmp["first_block_years"].IsSet || !rmp["limit_years"].IsSet,
            () => "give either first_block_years or limit_years");
        var joint = told.Where(each => regions.Exists(areas => each.Areas.All(areas.Contains)));
        var factors = rmp["cv_factors"].Items()
            .Select(item => new CvFactor(frame.AreaGroup(item["areas"]), item["factor"].Number()));
        return new RevisedManagementProcedure(ReadCla(rmp["cla"]), small, cascades,
            caps, years, phaseOut, rmp["sex_ratio_years"].IfSet?.Whole(),
            rmp["reassess_on_survey"].Flag(), regions.Exists(areas => areas.Length > 1) ? date : CombinedSurveyDate.Middle)
        {
            FirstBlockYears = rmp["first_block_years"].Whole(otherwise: years) is var first && first != years ? first : null,
            LimitYears = OrNull(rmp["limit_years"].Items().Select(item => frame.WarnOutside(
                item, item.Whole(), frame.ManagementYear, frame.EndYear - 1, "the managed years")).Distinct().Order()),
            Pooling = rmp["pool_repeats"].Choice<SurveyPooling>() is SurveyPooling.Geometric && regions.Exists(areas => areas.Length > 1)
                ? SurveyPooling.Geometric
                : null,
            Windows = OrNull(ReadWindows(rmp["combined_surveys"]).Where(window => IsRegion(window.Areas))),
            JointEstimates = OrNull(joint),
            CvFactors =
                OrNull(factors.Where(each => IsRegion(each.Areas)).OrderBy(each => string.Join('+', each.Areas), StringComparer.Ordinal)),
        };
    }

    /// <summary>A Small Area is named by any of its areas.</summary>
    private SmallArea[] MarkNotTaken(Setting setting, SmallArea[] small)
    {
        string[] known = [.. small.SelectMany(each => each.Areas)];
        var named = setting.Items().Select(item => context.Faults.Added > 0 ? null : item.OneOf("area of a Small Area", known)).ToList();
        return Array.ConvertAll(small, each => each.Areas.Any(named.Contains) ? each with { IsNotTaken = true } : each);
    }

    private static T[]? OrNull<T>(IEnumerable<T> items) => items.ToArray() is [_, ..] some ? some : null;

    private IEnumerable<SurveyWindow> ReadWindows(Setting setting)
    {
        (string Name, int First, int Last)? ReadRow(Row row)
        {
            var (areas, first, last) = (TableRows.Areas(row, "area", frame), row.Year("first_year"), row.Year("last_year"));
            if (first > last)
            {
                row.Fault("first_year is after last_year");
            }

            return areas is not null && first <= last ? (string.Join('+', areas), first.Value, last.Value) : null;
        }

        var kind = new RowKind<(string Name, int First, int Last)>(Topic.Survey, ReadRow,
            (of, row, each) => $"combined survey of {each.Name}{of.Qualifiers(row)} that ends in {each.Last}", "first_year");
        return !setting.IsSet
            ? []
            : TableRows.Read(setting, "combined surveys", ["area", "last_year"], kind, frame, context).Select(each => each.Value)
            .OrderBy(each => each.Last).ThenBy(each => each.Name, StringComparer.Ordinal)
            .Select(each => new SurveyWindow(each.Name.Split('+'), each.First, each.Last));
    }

    /// <summary>An area's name, or <c>areas</c> and <c>catch_in</c>: one of them, or several to cascade over.</summary>
    private SmallArea ReadSmallArea(Setting setting)
    {
        var areas = frame.AreaGroup(setting.IsMap ? setting["areas"] : setting);
        setting.Check(setting.IsMap || areas.Length <= 1, () => "write a Small Area of several areas as {areas: [...], catch_in: ...}");
        string[] grounds = !setting.IsMap || (areas.Length == 1 && !setting["catch_in"].IsSet) ? areas
            : [.. setting["catch_in"].Items().DefaultIfEmpty(setting["catch_in"]).Select(item => item.OneOf("area", areas)).OfType<string>()
                .Select(area => movedTo.TryGetValue(area, out var other) && areas.Contains(other) ? other : area)
                .Distinct().Order(StringComparer.Ordinal)];
        return new SmallArea(areas, grounds.FirstOrDefault("")) { CascadeTo = grounds.Length > 1 ? grounds : null };
    }

    /// <summary>A list of lists of areas, each made of whole Small Areas; smaller ones first.</summary>
    private string[][] ReadGroups(Setting setting, SmallArea[] small) => [.. setting.Items().Select(item =>
    {
        item.Check(item.Node is ListNode, () => "each entry must be a list of areas, as in [[1W, 1E]]");
        var areas = frame.AreaGroup(item);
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
        var constants = ClaConstant.All.Aggregate(new ClaSettings(), (read, each) => each.With(read, cla[each.Name].Number()));
        foreach (var (name, cause) in constants.Faults())
        {
            cla[name].Check(false, () => cause);
        }

        return constants;
    }
}
