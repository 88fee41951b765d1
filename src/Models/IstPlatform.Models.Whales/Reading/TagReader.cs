using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Fitting;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads the two likelihood parts that fit tags: by sub-area of release, and by release.</summary>
internal sealed class TagReader(Population population, WhaleDataCheck check, Frame frame, StudyContext context)
{
    private static readonly Allowed Count = Allowed.Whole(0, 1_000_000);

    public TagPart ReadBySubArea(Setting part)
    {
        var releases = YearlyTable.Read(part["releases"], "released", "tags released", Topic.Data, frame, context);
        var tagging = ReadTagging(part);
        return new TagPart(
            releases, ReadRecoveries(part["recoveries"], releases, tagging), tagging, part["dispersion"].Number(), part["by_year"].Flag());
    }

    public ReleaseTagPart ReadByRelease(Setting part)
    {
        var kind = new RowKind<Listed>(Topic.Data,
            row => (frame.PastYear(row), TableRows.SubArea(row, frame), row.Number("released", Count),
                    row.Has("recovered_same_season") ? row.Number("recovered_same_season", Count) : 0)
                        is ({ } year, { } place, var released, var same)
                ? new(row.Plain("release"), year, place, (int)(released ?? 0), (int)(same ?? 0))
                : null,
            (of, row, each) => $"release {each.Name} of tags{of.Qualifiers(row)}", "year", "sub_area", "released", "recovered_same_season")
        {
            Until = frame.LastPastYear,
        };
        var listed = TableRows.Read(
            part["releases"], "tags released", ["release", new("recovered_same_season") { IsOptional = true }], kind, frame, context);
        var tagging = ReadTagging(part);
        var returns = ReadReturns(part["recoveries"], listed, tagging);
        part["releases"].Check(listed.Count > 0 || context.Faults.Added > 0, () => "the table has no release in a past year");
        return new ReleaseTagPart(
            [.. listed.Select(Build).OrderBy(each => (each.Year, each.SubArea)).ThenBy(each => each.Name, StringComparer.Ordinal)],
            tagging, part["lambda"].Number());

        TagRelease Build(Parsed<Listed> release)
        {
            var (name, year, place, released, same) = release.Value;
            var back = same + returns[name].Sum(each => each.Count);
            if (back > released && context.Faults.Added == 0)
            {
                release.Row.Fault(
                    FormattableString.Invariant($"{back} tags of release {name} were recovered, but only {released} released"));
            }

            return new TagRelease(name, year, place, released, same, [.. returns[name].OrderBy(each => (each.Year, each.SubArea))]);
        }
    }

    private ILookup<string, TagReturn> ReadReturns(Setting setting, IReadOnlyList<Parsed<Listed>> listed, Tagging tagging)
    {
        var releases = listed.DistinctBy(each => each.Value.Name).ToDictionary(each => each.Value.Name, each => each.Value);
        var kind = new RowKind<(string Release, TagReturn Return)>(Topic.Data,
            row => (row.OneOf("release", "release", releases.Keys), frame.PastYear(row, row.Year("recovery_year")),
                    TableRows.SubArea(row, frame, "recovery_sub_area"), row.Number("recovered", Count))
                is ({ } name, { } year, { } place, var count)
                ? (name, new TagReturn(year, place, (int)(count ?? 0)))
                : null,
            (of, row, each) => $"recoveries of release {each.Release}{of.Qualifiers(row)}, {each.Return.Year}, "
                + $"sub-area {frame.SubAreas[each.Return.SubArea]}", "recovered")
        {
            Until = frame.LastPastYear with { Column = "recovery_year" },
        };
        WantedColumn[] keys =
        [
            "release", "recovery_year", WantedColumn.Place("recovery_sub_area", frame.SubAreas),
            new("release_year") { IsOptional = true }, new("release_sub_area") { IsOptional = true },
        ];
        var rows = TableRows.Read(setting, "tag recoveries", keys, kind,
            frame with { IsSound = frame.IsSound && releases.Count > 0 }, context, string.Join(',', releases.Keys))
            .Where(each => each.Value.Return.Count > 0).ToList();
        foreach (var (row, _, (name, (year, place, _))) in context.Faults.Added == 0 ? rows : [])
        {
            var (_, when, where, _, _) = releases[name];
            var differs = (row.Has("release_year") && row.Year("release_year") != when)
                || (row.Has("release_sub_area") && TableRows.SubArea(row, frame, "release_sub_area") != where);
            if ((differs ? $"the table of releases has release {name} in sub-area {frame.SubAreas[where]} in {when}"
                : year <= when ? $"release {name} was in {when}, so these must be later; those of its own season go "
                    + "in the table of releases"
                : Unreported(tagging, place, year)) is { } cause)
            {
                row.Fault(cause);
            }
        }

        static IEnumerable<Parsed<TagRecovery>> Each<T>(Parsed<T> at, TagRecovery recovery, int count)
            where T : struct => Enumerable.Repeat(new Parsed<TagRecovery>(at.Row, at.Group, recovery), count);
        var later = rows.SelectMany(each => each.Value is var (name, (year, place, count))
            ? Each(each, new(year, releases[name].SubArea, place), count)
            : []).ToList();
        check.AddCrossings(later);
        check.AddHauls([.. later, .. listed.SelectMany(each =>
            Each(each, new(each.Value.Year, each.Value.SubArea, each.Value.SubArea), each.Value.SameSeason))]);
        return rows.ToLookup(each => each.Value.Release, each => each.Value.Return);
    }

    private Tagging ReadTagging(Setting part)
    {
        var fleet = part["reporting_catches"].IsSet ? ReadReportingCatches(part["reporting_catches"]) : null;
        var allFrom = part["all_report_from"].Whole(otherwise: int.MaxValue);
        var lastYear = part["last_year"].Whole(otherwise: int.MaxValue);
        frame.WarnOutside(part["all_report_from"], allFrom, frame.FirstYear, frame.ManagementYear - 1, "the past years");
        frame.WarnOutside(part["last_year"], lastYear, frame.FirstYear, frame.ManagementYear - 1, "the past years");
        double[][] shares = [.. frame.SubAreas.Select((_, k) => Enumerable.Range(0, frame.PastYears).Select(t =>
            population.TotalCaught(k, t) == 0 || frame.FirstYear + t > lastYear ? 0
            : fleet is null || frame.FirstYear + t >= allFrom ? 1 : Math.Min(1, fleet[k][t] / population.TotalCaught(k, t))).ToArray())];
        var named = frame.SubAreasIn(part["reporting_rate_in"]);
        return new Tagging(Selectivity.Of(BiologyReader.ReadOgive(part["selectivity"], frame)), part["retention"].Number(), shares,
            [.. frame.SubAreas.Index().Where(each => !part["reporting_rate_in"].IsSet || named.Contains(each.Item))
                .Select(each => each.Index)]);
    }

    /// <summary>It may be split at another boundary than the catches, so a row is held against its year's whole catch.</summary>
    private double[][] ReadReportingCatches(Setting setting)
    {
        const double Rounding = 5;
        var catchesAreSound = context.Faults.Added == 0;
        return YearlyTable.Read(setting, "catch", "catch of the fleets that report tags", Topic.Catch, frame, context, Excess);

        string? Excess(int year, double number)
        {
            var all = frame.SubAreas.Select((_, k) => population.TotalCaught(k, year - frame.FirstYear)).Sum();
            return catchesAreSound && number > all + Rounding
                ? FormattableString.Invariant($"the fleets that report tags cannot have caught {number}: all fleets caught {all} in {year}")
                : null;
        }
    }

    private TagRecovery[] ReadRecoveries(Setting setting, double[][] releases, Tagging tagging)
    {
        WantedColumn SubArea(string key) => WantedColumn.Place(key, frame.SubAreas);
        if (Table.Open(setting, context, "mark", "recovery_date", SubArea("release_sub_area"), SubArea("recovery_sub_area"))
            is not { } table || !frame.IsSound)
        {
            return [];
        }

        var kind = new RowKind<TagRecovery>(Topic.Data,
            row => (frame.PastYear(row, row.YearOfDate("recovery_date")),
                TableRows.SubArea(row, frame, "release_sub_area"), TableRows.SubArea(row, frame, "recovery_sub_area"))
                is ({ } year, { } from, { } to) ? new TagRecovery(year, from, to) : null,
            (of, row, _) => $"recovery of tag {row.Plain("mark")}{of.Qualifiers(row)}",
            "recovery_date", "release_sub_area", "recovery_sub_area")
        {
            Until = frame.LastPastYear with { Column = "recovery_date" },
        };
        var rows = table.Chosen(kind, frame.Key, "tag recoveries");
        foreach (var (row, _, (year, from, to)) in context.Faults.Added == 0 ? rows : [])
        {
            if ((Unreported(tagging, to, year) ?? (releases[from].Take(year - frame.FirstYear + 1).Sum() == 0
                ? $"no tag had been released in sub-area {frame.SubAreas[from]} by {year}"
                : null)) is { } cause)
            {
                row.Fault(cause);
            }
        }

        check.AddCrossings(rows);
        check.AddCounts(rows, releases);
        return [.. rows.Select(each => each.Value).OrderBy(each => (each.Year, each.ReleasedIn, each.RecoveredIn))];
    }

    private string? Unreported(Tagging tagging, int subArea, int year) => tagging.ReportingShare[subArea][year - frame.FirstYear] == 0
        ? $"no fleet that reports tags caught an animal in sub-area {frame.SubAreas[subArea]} in {year}"
        : null;

    private readonly record struct Listed(string Name, int Year, int SubArea, int Released, int SameSeason);
}
