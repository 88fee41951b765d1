using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Fitting;

namespace IstPlatform.Models.Whales.Reading;

/// <param name="MaleFactor">The name of its parameter ω; null where that is 1.</param>
/// <param name="IsReference">Whether it gives its sub-area's selectivity, for surveys and for future commercial catches.</param>
internal sealed record NamedHunt(Hunt Past, string? MaleFactor, bool IsReference)
{
    public const string MaleFactorPrefix = "omega_";

    public string Name => Past.Name!;

    public int SubArea => Past.SubArea;

    /// <summary>The catch known by sex, by past year.</summary>
    public required (double Females, double Males)[] Sexed { get; init; }

    /// <summary>The animals that it meets.</summary>
    public Tally Selected(Frame frame) =>
        new(null, frame.Only(SubArea), Past.Month is { } month ? [month] : null, Past.Selectivity, null, RecruitedOnly: true, MaleFactor);

    /// <summary>
    /// The model's female share of its catch in some past years, weighted by those catches; evenly where there were none.
    /// </summary>
    public Share FemaleShare(int[] years, Frame frame)
    {
        double[] weights = [.. years.Select(year => year - frame.FirstYear).Select(t => Past.Females[t] + Past.Males[t])];
        var all = Selected(frame);
        return new Share(all with { Sex = Sex.Female }, all, years, weights.Sum() > 0 ? weights : [.. years.Select(_ => 1.0)]);
    }
}

/// <summary>Reads <c>hunts</c>, and their catches.</summary>
internal static class HuntsReader
{
    public static PastCatches Read(
        Setting hunts, Setting catches, SelectivityReader selectivities, UnknownSex unknownSex, Frame frame, StudyContext context)
    {
        var listed = ReadList(hunts["table"], frame, context);
        var names = listed.ConvertAll(each => each.Value.Name);
        var totals = ReadTotals(catches, listed, frame, context);
        var sexed = ReadSexed(hunts["catches_by_sex"], names, frame, context);
        NamedHunt[] named =
        [
            .. listed.Select(each => Build(each.Value, totals[each.Value.Name], sexed[each.Value.Name], unknownSex, frame, context))
                .Select(hunt => hunt with
                {
                    Past = hunt.Past with { Selectivity = selectivities.Past(hunt.SubArea, hunt.Name, hunt.Past.Selectivity) },
                }),
        ];
        foreach (var (k, subArea) in frame.SubAreas.Index().Where(_ => named.Length > 0))
        {
            hunts["table"].Check(named.Count(hunt => hunt.SubArea == k && hunt.IsReference) == 1,
                () => $"exactly one hunt of sub-area {subArea} must have sets_survey_selectivity");
        }

        double[] none = new double[frame.PastYears];
        return new PastCatches(
            named.Length > 0 ? [.. named.Select(hunt => hunt.Past)] : [new Hunt(0, selectivities.Past(0), none, none)], named);
    }

    private static List<Parsed<Listed>> ReadList(Setting setting, Frame frame, StudyContext context)
    {
        var kind = new RowKind<Listed>(Topic.Data,
            row => TableRows.SubArea(row, frame) is { } place
                ? new(row.Text("hunt"), place, row.Number("selectivity_a50", Allowed.Between(0, frame.PlusGroup)) ?? 0,
                    row.Number("selectivity_delta", Allowed.Between(0.01, 100)) ?? 1,
                    TableRows.Flag(row, "omega_estimated"), TableRows.Flag(row, "sets_survey_selectivity"),
                    row.Has("month") && !row.IsBlank("month") ? frame.Season?.Within(row, "month") : null)
                : null,
            (of, row, each) => $"hunt {each.Name}{of.Qualifiers(row)}",
            "sub_area", "selectivity_a50", "selectivity_delta", "omega_estimated", "sets_survey_selectivity");
        WantedColumn[] keys = frame.Season is null ? ["hunt"] : ["hunt", new("month") { IsOptional = true }];
        kind = frame.Season is null ? kind : kind with { Values = [.. kind.Values, "month"] };
        var rows = TableRows.Read(setting, "hunts", keys, kind, frame, context, $"{frame.PlusGroup}");
        _ = frame.IsSound ? Frame.Names(setting, [.. rows.Select(each => each.Value.Name)]) : null;
        return [.. rows.OrderBy(each => each.Value.Name, StringComparer.Ordinal)];
    }

    private static ILookup<string, Parsed<Total>> ReadTotals(Setting setting, List<Parsed<Listed>> hunts, Frame frame, StudyContext context)
    {
        var places = hunts.ToDictionary(each => each.Value.Name, each => frame.SubAreas[each.Value.SubArea]);
        Total? ReadRow(Row row)
        {
            var (year, hunt) = (frame.PastYear(row), row.OneOf("hunt", "hunt", places.Keys));
            if (row.Has("sub_area") && row.OneOf("sub_area", "sub-area", frame.SubAreas) is { } place
                && hunt is not null && place != places[hunt])
            {
                row.Fault($"hunt {hunt} is in sub-area {places[hunt]}, not {place}");
            }

            return (year, hunt, row.Number("catch", Allowed.NotNegative)) is ({ } known, { } name, var number)
                ? new(known, name, number ?? 0)
                : null;
        }

        var kind = new RowKind<Total>(Topic.Catch, ReadRow,
            (of, row, each) => $"catch series{of.Qualifiers(row)}, {each.Year}, hunt {each.Hunt}", "catch")
        {
            Until = frame.LastPastYear,
        };
        var usable = frame with { IsSound = frame.IsSound && hunts.Count > 0 };
        WantedColumn[] keys =
        [
            "year", WantedColumn.Place("hunt", [.. places.Keys]), WantedColumn.Place("sub_area", frame.SubAreas) with { IsOptional = true },
        ];
        var rows = TableRows.Read(setting, "past catches", keys, kind, usable, context, string.Join(',', places));
        var byHunt = rows.ToLookup(each => each.Value.Hunt);
        foreach (var hunt in places.Keys.Where(_ => context.Faults.Added == 0 && frame.MissingCatches == MissingRows.Fault))
        {
            var missing = Enumerable.Range(frame.FirstYear, frame.PastYears).Except(byHunt[hunt].Select(each => each.Value.Year)).ToList();
            if (missing.Count > 0)
            {
                var years = string.Join(", ", missing.Take(5)) + (missing.Count > 5 ? $" and {missing.Count - 5} more years" : "");
                var near = rows.MinBy(each => Math.Abs(each.Value.Year - missing[0]))?.Row ?? hunts[0].Row;
                near.Fault($"missing the catch of hunt {hunt} in {years}; give 0 where there was none");
            }
        }

        return byHunt;
    }

    private static ILookup<string, Parsed<BySex>> ReadSexed(Setting setting, List<string> hunts, Frame frame, StudyContext context)
    {
        var kind = new RowKind<BySex>(Topic.Catch,
            row => (frame.PastYear(row), row.OneOf("hunt", "hunt", hunts),
                    row.Number("females", Allowed.NotNegative), row.Number("males", Allowed.NotNegative))
                is ({ } year, { } hunt, var females, var males) ? new(year, hunt, females ?? 0, males ?? 0) : null,
            (of, row, each) => $"catch known by sex{of.Qualifiers(row)}, {each.Year}, hunt {each.Hunt}", "females", "males")
        {
            Until = frame.LastPastYear,
        };
        var usable = frame with { IsSound = frame.IsSound && hunts.Count > 0 };
        WantedColumn[] keys = ["year", WantedColumn.Place("hunt", hunts)];
        return TableRows.Read(setting, "catches known by sex", keys, kind, usable, context, string.Join(',', hunts))
            .ToLookup(each => each.Value.Hunt);
    }

    private static NamedHunt Build(
        Listed hunt, IEnumerable<Parsed<Total>> totals, IEnumerable<Parsed<BySex>> known, UnknownSex unknownSex, Frame frame,
        StudyContext context)
    {
        var (total, sexed) = (new double[frame.PastYears], new (double Females, double Males)[frame.PastYears]);
        foreach (var (_, _, (year, _, number)) in totals)
        {
            total[year - frame.FirstYear] = number;
        }

        var isClean = context.Faults.Added == 0;
        foreach (var (row, _, (year, _, females, males)) in known)
        {
            sexed[year - frame.FirstYear] = (females, males);
            if (isClean && females + males > total[year - frame.FirstYear] + 1e-9)
            {
                var caught = total[year - frame.FirstYear];
                row.Fault(FormattableString.Invariant(
                    $"{females + males} animals of known sex are more than the catch of hunt {hunt.Name} in {year}, {caught}"));
            }
        }

        var pooled = unknownSex.ShareBeside(sexed.Sum(each => each.Females), sexed.Sum(each => each.Females + each.Males));
        double Unknown(int t) => Math.Max(0, total[t] - sexed[t].Females - sexed[t].Males);
        var past = new Hunt(hunt.SubArea,
            Selectivity.Of(Ogive.Logistic(hunt.A50, hunt.Delta, zeroBelow: 0, fullFrom: int.MaxValue, frame.PlusGroup)),
            [.. sexed.Select((each, t) => each.Females + (pooled * Unknown(t)))],
            [.. sexed.Select((each, t) => each.Males + ((1 - pooled) * Unknown(t)))]);
        var omega = hunt.HasOmega ? NamedHunt.MaleFactorPrefix + hunt.Name : null;
        return new NamedHunt(past with { Name = hunt.Name, Month = hunt.Month }, omega, hunt.IsReference) { Sexed = sexed };
    }

    private readonly record struct Listed(string Name, int SubArea, double A50, double Delta, bool HasOmega, bool IsReference, int? Month);

    private readonly record struct Total(int Year, string Hunt, double Catch);

    private readonly record struct BySex(int Year, string Hunt, double Females, double Males);
}
