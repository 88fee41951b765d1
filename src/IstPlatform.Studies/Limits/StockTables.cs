using IstPlatform.Models.Procedures.Cla;
using IstPlatform.Studies.Files;
using IstPlatform.Studies.Reading;
using IstPlatform.Studies.Tables;
using IstPlatform.Studies.Tables.Xlsx;
using IstPlatform.Studies.Whales;

namespace IstPlatform.Studies.Limits;

/// <summary>Reads one stock's data from a table of catches and a table of surveys, in any form that a study's tables may have.</summary>
public sealed class StockTables
{
    private const string Multiplier = "poisson_multiplier";
    private const string SubArea = "sub_area";
    private const string Unsexed = "unknown";

    private static readonly string[] Sexes = [TableRows.Female, TableRows.Male];

    private readonly FaultList faults = new();
    private readonly IReadOnlyDictionary<string, string> filter;
    private readonly HashSet<string> filtered = [];

    /// <summary>That of the rows read so far, once a table has named it.</summary>
    private string? subArea;

    private StockTables(IReadOnlyDictionary<string, string> filter) => this.filter = filter;

    /// <param name="limitYear">Rows from this year on are left out. Null for the year after the last catch.</param>
    /// <param name="filter">The value that a row must have in each of these columns, in a table that has the column.</param>
    public static Checked<StockData> Read(InputFile catches, InputFile surveys, int? limitYear, IReadOnlyDictionary<string, string> filter)
    {
        var reader = new StockTables(filter);
        var (catchSheet, surveySheet) = (reader.Open(catches, "catches"), reader.Open(surveys, "surveys", "abundance"));
        var taken = catchSheet is null ? [] : reader.ReadCatches(catchSheet, limitYear);
        var (first, year) = taken.Count == 0 ? (0, limitYear ?? int.MaxValue) : (taken.Keys.First(), limitYear ?? taken.Keys.Last() + 1);
        var estimates = surveySheet is null ? [] : reader.ReadSurveys(surveySheet, year, leavesOutLater: limitYear is not null);
        foreach (var column in reader.faults.Added == 0 ? filter.Keys.Except(reader.filtered) : [])
        {
            reader.faults.Add(catches.Name, 0, $"neither table has the column '{column}', by which rows are to be chosen");
        }

        var name = string.Join(", ", filter.Select(each => $"{each.Key} {each.Value}").Prepend(Path.GetFileName(catches.Name)));
        return reader.faults.Give(new StockData(name, new ClaCase(first, [.. taken.Values], estimates, year), AppliesPhaseOut: true));
    }

    private static bool Has(Sheet sheet, string column) => TableBody.Names(sheet, ["year", column], column);

    /// <summary>In a column of its own, or in the headers of a wide table.</summary>
    private static bool GivesSexes(Sheet sheet) =>
        Has(sheet, "sex") || (!Has(sheet, "catch") && TableBody.Header(sheet, ["year"])?.Cells.Any(WideTable.NamesSex) == true);

    private static string? SexOf(Row row) =>
        row.Text("sex").ToUpperInvariant() is "U" or "UNKNOWN" or "UNSEXED" ? Unsexed : TableRows.Sex(row, Unsexed);

    private static bool IsChosen(Row row, List<KeyValuePair<string, string>> chosenBy)
    {
        var wanted = string.Join(", ", chosenBy.Select(each => $"{each.Key} = {Row.Plain(each.Value, NumberMarks.Point)}"));
        var found = string.Join(", ", chosenBy.Select(each => $"{each.Key} = {row.Selector(each.Key)}"));
        if (found != wanted && found.Equals(wanted, StringComparison.OrdinalIgnoreCase))
        {
            row.Fault($"it has {found}, which differs only in case from the {wanted} that --where chooses");
        }

        return found == wanted;
    }

    private Sheet? Open(InputFile input, params string[] usualNames)
    {
        if (!Workbook.IsOne(input.Bytes))
        {
            return DelimitedText.Read(input.Name, input.Bytes, faults);
        }

        var sheets = Workbook.Read(input.Name, input.Bytes, faults);
        var usual = usualNames.Select(Labels.Fold).ToList();
        var found = sheets?.FirstOrDefault(each => sheets.Count == 1 || usual.Contains(Labels.Fold(each.Key))).Value;
        if (sheets is not null && found is null)
        {
            faults.Add(input.Name, 0, $"it has several sheets, and none is named '{usualNames[0]}'");
        }

        return found;
    }

    /// <summary>The rows that the filter chooses, which must all be of one sub-area.</summary>
    private List<Row> Rows(Sheet sheet, params IEnumerable<string> columns)
    {
        var isWide = columns.Contains("catch") && !Has(sheet, "catch");
        var present = filter.Keys.Append(SubArea).Distinct()
            .Where(column => Has(sheet, column) || (isWide && column == SubArea && filter.ContainsKey(SubArea))).ToList();
        var chosenBy = filter.Where(each => present.Contains(each.Key)).ToList();
        filtered.UnionWith(present);
        var all = TableBody.Find(sheet, new WantedColumns(columns.Union(present).ToDictionary(column => column), []), faults);
        var rows = all?.Where(row => IsChosen(row, chosenBy)).ToList() ?? [];
        if (all is not null && rows.Count == 0)
        {
            faults.Add(sheet.File, 0, "it has no row" + string.Concat(chosenBy.Select(each => $" with {each.Key} = {each.Value}")));
        }

        return !present.Contains(SubArea) || AreOfOneSubArea(rows) ? rows : [];
    }

    /// <summary>The surveys must also be of the catches' sub-area.</summary>
    private bool AreOfOneSubArea(List<Row> rows)
    {
        subArea ??= rows.FirstOrDefault()?.Selector(SubArea);
        var other = rows.Find(row => row.Selector(SubArea) != subArea);
        other?.Fault($"this row is of another sub-area; choose one, as with --where {SubArea}={subArea}");
        return other is null;
    }

    /// <summary>The catch of each year, with the sexes summed.</summary>
    private SortedDictionary<int, double> ReadCatches(Sheet sheet, int? limitYear)
    {
        var (before, bySex) = (faults.Added, GivesSexes(sheet));
        var cells = new Dictionary<(int Year, string Sex), (Row Row, double Catch)>();
        foreach (var row in Rows(sheet, bySex ? ["year", "catch", "sex"] : ["year", "catch"]))
        {
            var (year, number) = (row.Year("year"), row.Number("catch", Allowed.NotNegative));
            var sex = bySex ? SexOf(row) : Unsexed;
            if (sex is not null && year is { } known && !(known >= limitYear) && !cells.TryAdd((known, sex), (row, number ?? 0)))
            {
                row.Fault($"duplicate row for {known}; it is also on line {cells[(known, sex)].Row.Line}. --where chooses a series");
            }
        }

        var years = cells.OrderBy(cell => cell.Key)
            .GroupBy(cell => cell.Key.Year, cell => (cell.Key.Sex, cell.Value.Row, cell.Value.Catch))
            .ToList();
        foreach (var (i, year) in faults.Added == before ? years.Index() : [])
        {
            if (!filter.ContainsKey("sex") && Sexes.Except(year.Select(cell => cell.Sex)).ToList() is [var missing])
            {
                year.First().Row.Fault($"missing in year {year.Key}: no row for {missing}s; give a catch of 0 where there was none");
            }

            if ((i + 1 < years.Count ? years[i + 1].Key : limitYear) > year.Key + 1)
            {
                year.Last().Row.Fault($"missing year {year.Key + 1}; give a catch of 0 where there was none");
            }
        }

        if (years.Count == 0 && faults.Added == before)
        {
            faults.Add(sheet.File, 0, $"it has no catch before {limitYear}");
        }

        return new(years.ToDictionary(year => year.Key, year => year.Sum(cell => cell.Catch)));
    }

    private SurveyEstimate[] ReadSurveys(Sheet sheet, int limitYear, bool leavesOutLater)
    {
        var (cv, hasMultiplier) = (!Has(sheet, "cv") && Has(sheet, "sampling_cv") ? "sampling_cv" : "cv", Has(sheet, Multiplier));
        var lines = new Dictionary<SurveyEstimate, int>();
        foreach (var row in Rows(sheet, hasMultiplier ? ["year", "estimate", cv, Multiplier] : ["year", "estimate", cv]))
        {
            if ((row.Year("year"), row.Number("estimate", Allowed.NotNegative)) is not ({ } year, { } estimate)
                || (year >= limitYear && leavesOutLater))
            {
                continue;
            }

            if (year >= limitYear || (estimate == 0 && !hasMultiplier))
            {
                row.Fault(year >= limitYear
                    ? $"this survey is later than the last catch, of {limitYear - 1}; add the catches up to {year}, or give --year"
                    : $"an estimate of 0 needs the column {Multiplier}: the estimate that one sighting would have given");
                continue;
            }

            var survey = estimate > 0
                ? new SurveyEstimate(year, estimate, row.Number(cv, Allowed.Cv) ?? 1)
                : new SurveyEstimate(year, 0, 0, row.Number(Multiplier, Allowed.Positive) ?? 1);
            if (!lines.TryAdd(survey, row.Line))
            {
                row.Fault($"duplicate row for the survey of {year}; it is also on line {lines[survey]}");
            }
        }

        return [.. lines.Keys.OrderBy(each => (each.Year, each.Estimate, each.Cv, each.PoissonMultiplier))];
    }
}
