using static System.FormattableString;

namespace IstPlatform.Modelling.Tables;

/// <summary>Warns where a table, whose missing rows count as no catch, seems to have been cut short.</summary>
/// <param name="last">The year up to which the model takes catches.</param>
public sealed class CatchCoverage(IReadOnlyList<CatchCoverage.Entry> entries, LastYear last, string ofFilter)
{
    /// <summary>A series that ended longer ago than this may well have closed.</summary>
    private const int RecentYears = 10;

    /// <summary>A series with a row for this many years on end is not an occasional one.</summary>
    private const int RegularYears = 5;

    /// <summary>A series whose last catch is under this share of its peak has dwindled, as one does before it closes.</summary>
    private const double DwindledShare = 0.1;

    private const string Mend = "add the catches, or rows of 0 where there were none";

    /// <summary>For series that only the table names. Many are occasional, so only a regular one that just stopped is doubtful.</summary>
    public void WarnOfEnds() => WarnOfEnds((_, catches) => catches.Values.Last() > 0 && last.Year - catches.Keys.Last() <= RecentYears
        && Enumerable.Range(0, RegularYears).All(back => catches.ContainsKey(catches.Keys.Last() - back)));

    /// <summary>For series that the study declares, each of which should have a row for every year in which it was active.</summary>
    /// <param name="observed">For each series, the last year of its other data; null where it has none.</param>
    public void WarnOfGaps(IReadOnlyDictionary<string, int?> observed)
    {
        WarnOfEnds((name, catches) => observed[name] > catches.Keys.Last() || (catches.Values.Last() > 0
            && (last.Year - catches.Keys.Last() <= RecentYears || catches.Values.Last() >= DwindledShare * catches.Values.Max())));
        var absent = observed.Keys.Except(entries.Select(each => each.Series)).Order(StringComparer.Ordinal).ToList();
        if (absent.Count > 0 && entries.Count > 0)
        {
            Warn(entries, $"no row{ofFilter} gives a catch of {string.Join(", ", absent)}, so it counts as none; {Mend}");
        }

        var holed = Series().Select(each => (each.Name, Years: Enumerable.Range(each.Catches.Keys.First(),
                each.Catches.Keys.Last() - each.Catches.Keys.First()).Except(each.Catches.Keys).ToList()))
            .Where(each => each.Years.Count > 0).ToList();
        if (holed.Count > 0)
        {
            var named = holed.Select(each => Invariant($"{each.Name} in {each.Years[0]}")
                + (each.Years.Count > 1 ? $" and {each.Years.Count - 1} more" : ""));
            Warn(entries.Where(each => each.Series == holed[0].Name && each.Year == holed[0].Years[0] - 1),
                $"years within a series{ofFilter} have no row, and count as no catch: {string.Join("; ", named)}; {Mend}");
        }
    }

    private static void Warn(IEnumerable<Entry> about, string cause) =>
        about.MinBy(each => each.Row.Line).Row.Warn(WarningKinds.MissingCatches, cause);

    private void WarnOfEnds(Func<string, SortedDictionary<int, double>, bool> seemsCutShort)
    {
        if (entries.Max(each => (int?)each.Year) is { } end && end < last.Year)
        {
            Warn(entries.Where(each => each.Year == end),
                Invariant($"the catches{ofFilter} end in {end}, but {last.Reason}, so the later years count as no catch; {Mend}"));
            return;
        }

        var ended = Series().Where(each => each.Catches.Keys.Last() < last.Year && seemsCutShort(each.Name, each.Catches))
            .Select(each => (each.Name, Year: each.Catches.Keys.Last())).ToList();
        if (ended.Count > 0)
        {
            var ends = string.Join(" and those ", ended.Select(each => Invariant($"of {each.Name} end in {each.Year}")));
            Warn(entries.Where(each => (each.Series, each.Year) == ended[0]),
                $"the catches{ofFilter} {ends}, but {last.Reason}, so the later years count as no catch; {Mend}");
        }
    }

    private IEnumerable<(string Name, SortedDictionary<int, double> Catches)> Series() => entries.GroupBy(each => each.Series)
        .OrderBy(series => series.Key, StringComparer.Ordinal).Select(series => (series.Key, new SortedDictionary<int, double>(
            series.GroupBy(each => each.Year).ToDictionary(year => year.Key, year => year.Sum(each => each.Catch)))));

    /// <param name="Series">What a warning calls the fishery or the place.</param>
    public readonly record struct Entry(Row Row, string Series, int Year, double Catch);
}
