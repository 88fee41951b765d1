using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Tuna.Reading.Declarations;
using static System.FormattableString;

namespace IstPlatform.Models.Tuna.Reading;

/// <summary>Reads <c>tags</c>. Between the table's first and last years, an age with no row had no releases and no returns.</summary>
internal sealed class TagReader(Setting tags, TunaFrame frame, StudyContext context)
{
    private static readonly string[] Counts = ["released", "recaptured_same_year", "recaptured_later"];

    public TagData? Read()
    {
        if (!tags.IsSet)
        {
            return null;
        }

        var ages = Enumerable.Range(0, (int)tags["oldest_age"].Number(frame.Age, Math.Min(10, frame.PlusGroup)) + 1).ToList();
        var skipped = tags["skip_years"].Items().Select(item => (int)item.Number(frame.Year)).ToHashSet();
        var (sd, rates) = (tags["sd"].Number(), ReadRates(tags["reporting_rate"]));
        var rows = ReadCounts(ages[^1]).OrderBy(row => row.Age).ToLookup(row => (row.Year, Age: Math.Min(row.Age, frame.PlusGroup)));
        if (rows.Count == 0 || !frame.IsSound)
        {
            return null;
        }

        var (first, last) = (rows.Min(cell => cell.Key.Year), rows.Max(cell => cell.Key.Year));
        return new TagData(first, [.. Enumerable.Range(first, last - first + 1).Select(year =>
        {
            double[] Column(int column) => [.. ages.Select(age => rows[(year, age)].Sum(row => row.Counts[column]))];
            return new TagYear(Column(0), Column(1), skipped.Contains(year) ? null : Column(2), [.. ages.Select(age => rates(year, age))]);
        })], sd);
    }

    private IEnumerable<(int Year, int Age, double[] Counts)> ReadCounts(int oldestAge)
    {
        (int, int, double[])? ReadRow(Row row)
        {
            var counts = Array.ConvertAll(Counts, column => row.Number(column, Allowed.NotNegative) ?? 0);
            if (counts[1] > counts[0])
            {
                row.Fault("more tags were recaptured in the same year than were released");
            }

            return (frame.YearOf(row), row.Number("age", Allowed.Whole(0, 200))) is ({ } year, { } age)
                ? (year, (int)age, counts) : null;
        }

        var kind = new RowKind<(int Year, int Age, double[] Counts)>(
            Topic.Data, ReadRow, (table, row, value) => Invariant($"tags of age {value.Age}, {value.Year}{table.Qualifiers(row)}"), Counts)
        {
            Until = frame.Until,
        };
        var table = Table.Open(tags["table"], context, ["year", "age", .. Counts]);
        var rows = Forms.RowsOf(tags["table"], table, kind, frame.Key, "tags");
        var older = rows.Where(row => frame.IsSound && Math.Min(row.Value.Age, frame.PlusGroup) > oldestAge && row.Value.Counts.Sum() > 0);
        if (older.ToList() is [var first, ..] all)
        {
            first.Row.Warn(WarningKinds.OutOfRange, $"the tags of {all.Count} {(all.Count == 1 ? "row" : "rows")}{table!.OfFilter} "
                + $"are older than tags.oldest_age, {oldestAge}, and are left out");
        }

        return rows.Select(row => row.Value);
    }

    /// <summary>One rate, or a table by year and age. A cell with no row takes that of the nearest age in its year.</summary>
    private Func<int, int, double> ReadRates(Setting setting)
    {
        if (!Forms.NamesTable(setting))
        {
            var constant = setting.Number();
            return (_, _) => constant;
        }

        var kind = new RowKind<(int Year, int Age, double Rate)>(Topic.Data,
            row => (frame.YearOf(row), row.Number("age", Allowed.Whole(0, 200)), row.Number("reporting_rate", DataSettings.ReportingRate))
                is ({ } year, { } age, { } rate) ? (year, (int)age, rate) : null,
            (table, row, value) => Invariant($"reporting rate at age {value.Age}, {value.Year}{table.Qualifiers(row)}"), "reporting_rate")
        {
            Until = frame.Until,
        };
        var rows = Table.Open(setting, context, "year", frame.AgeColumn, WantedColumn.Amount("reporting_rate"))
            ?.Chosen(kind, frame.Key, "reporting rates").Select(row => row.Value).ToLookup(row => row.Year);
        return (year, age) => rows is not null && setting.Check(rows.Contains(year), () => Invariant($"the table has no row for {year}"))
            ? rows[year].MinBy(row => (Math.Abs(row.Age - age), row.Age)).Rate
            : 1;
    }
}
