using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Whales.Procedures.Cla;
using IstPlatform.Models.Whales.Reading;
using IstPlatform.Studies.Tables;
using IstPlatform.Studies.Tables.Xlsx;
using static System.FormattableString;
using static IstPlatform.Interchange.Limits.StockTableOptions;

namespace IstPlatform.Interchange.Limits;

/// <summary>Reads one stock's data from a table of catches and a table of surveys, in any form that a study's tables may have.</summary>
public sealed class StockTables
{
    private const string Multiplier = "poisson_multiplier";
    private const string SubArea = "sub_area";

    private static readonly string[] Sexes = [TableRows.Female, TableRows.Male];

    private readonly FaultList faults = new();
    private readonly StockTableOptions options;
    private readonly HashSet<string> filtered = [];

    /// <summary>That of the rows read so far, once a table has named it.</summary>
    private string? subArea;

    private StockTables(StockTableOptions options) => this.options = options;

    private WantedColumn[] CatchColumns =>
        WithFilter("year", WantedColumn.Amount("catch"), UnknownSex.Column,
            options.Where.TryGetValue(SubArea, out var chosen)
                ? new(SubArea, ColumnRole.Place) { IsOptional = true, Names = [chosen] }
                : new(SubArea) { IsOptional = true });

    private WantedColumn[] SurveyColumns =>
        WithFilter("year", "estimate", SurveyCv.OfLimit, new(Multiplier) { IsOptional = true }, new(SubArea) { IsOptional = true });

    /// <param name="limitYear">Rows from this year on are left out. Null for the year after the last catch.</param>
    public static Checked<StockData> Read(InputFile catches, InputFile surveys, int? limitYear, StockTableOptions options)
    {
        var (reader, filter) = (new StockTables(options), options.Where);
        var (faults, last) = (reader.faults, limitYear is { } given ? new LastYear(given - 1, Invariant($"--year is {given}")) : null);
        reader.CheckKeys(catches.Name);
        var (catchSheet, surveySheet) = (reader.Open(catches, Catches), reader.Open(surveys, Surveys, "abundance"));
        var taken = catchSheet is null ? []
            : reader.ReadCatches(catchSheet, reader.Rows(Catches, catchSheet, surveySheet, last), limitYear);
        var (first, year) = taken.Count == 0 ? (0, limitYear ?? int.MaxValue) : (taken.Keys.First(), limitYear ?? taken.Keys.Last() + 1);
        var estimates = surveySheet is null ? [] : ReadSurveys(reader.Rows(Surveys, surveySheet, catchSheet, last), year);
        foreach (var column in faults.Added == 0 ? filter.Keys.Except(reader.filtered) : [])
        {
            faults.Add(catches.Name, 0, $"neither table has the column '{column}', by which rows are to be chosen");
        }

        var name = string.Join(", ", filter.Select(each => $"{each.Key} {each.Value}").Prepend(Path.GetFileName(catches.Name)));
        return faults.Give(new StockData(name, new ClaCase(first, [.. taken.Values], estimates, year), AppliesPhaseOut: true)
        {
            IgnoredLines = faults.IgnoredLines(),
        });
    }

    private static bool Has(Sheet? sheet, string label) =>
        sheet is not null && TableHeader.Find(sheet, ["year", new WantedColumn(label)], ColumnMapping.None)?.Has(label) == true;

    private static List<string> KeysOf(WantedColumn[] columns) => [.. columns.SelectMany(column => column.Keys).Distinct()];

    private static bool IsChosen(Row row, List<KeyValuePair<string, string>> chosenBy)
    {
        var wanted = string.Join(", ", chosenBy.Select(each => $"{each.Key} = {Row.Plain(each.Value, NumberMarks.Point)}"));
        var found = string.Join(", ", chosenBy.Select(each => $"{each.Key} = {row.Selector(each.Key)}"));
        if (found != wanted && found.Equals(wanted, StringComparison.OrdinalIgnoreCase))
        {
            row.Fault($"it has {found}, which differs only in case from the {wanted} that --where chooses");
        }

        if (found != wanted && row.StopsShort
            && chosenBy.Exists(each => CellNumber.IsNumber(row.Plain(each.Key)) != CellNumber.IsNumber(each.Value)))
        {
            row.RefuseAsShort();
        }

        return found == wanted;
    }

    private WantedColumn[] WithFilter(params WantedColumn[] columns) =>
        [.. columns, .. options.Where.Keys.Except(KeysOf(columns)).Select(key => new WantedColumn(key) { IsOptional = true })];

    /// <summary>A mapping that no table takes would change nothing, unnoticed.</summary>
    private void CheckKeys(string file)
    {
        var (ofCatches, ofSurveys) = (KeysOf(CatchColumns), KeysOf(SurveyColumns));
        string[] known =
            [.. ofCatches.Union(ofSurveys), .. ofCatches.Select(key => $"{Catches}.{key}"), .. ofSurveys.Select(key => $"{Surveys}.{key}")];
        foreach (var key in options.Columns.Keys.Union(options.Supplied.Keys).Except(known))
        {
            faults.Add(file, 0, $"--column or --supply names an {Suggestion.Unknown("column", key, known)}");
        }

        foreach (var key in options.Sheets.Keys.Except([Catches, Surveys]))
        {
            faults.Add(file, 0, $"--sheet names an {Suggestion.Unknown("table", key, [Catches, Surveys])}");
        }
    }

    /// <param name="usualNames">The table's own name first.</param>
    private Sheet? Open(InputFile input, params string[] usualNames)
    {
        var named = options.Sheets.GetValueOrDefault(usualNames[0]);
        if (!Workbook.IsOne(input.Bytes))
        {
            if (named is not null)
            {
                faults.Add(input.Name, 0, "it is not a workbook, so it has no sheets");
            }

            return DelimitedText.Read(input.Name, input.Bytes, faults);
        }

        var sheets = Workbook.Read(input.Name, input.Bytes, faults);
        var usual = (named is null ? usualNames : [named]).Select(Labels.Fold).ToList();
        var found = sheets?.FirstOrDefault(each => (sheets.Count == 1 && named is null) || usual.Contains(Labels.Fold(each.Key))).Value;
        if (sheets is not null && found is null)
        {
            faults.Add(input.Name, 0, named is not null ? Suggestion.Unknown("sheet", named, sheets.Keys)
                : $"it has several sheets, and none is named '{usualNames[0]}'; choose one with --sheet {usualNames[0]}=NAME");
        }

        return found;
    }

    /// <summary>The rows that the filter chooses, up to the last year. They must all be of one sub-area.</summary>
    /// <param name="other">The other table. A header that is given for both need be in only one of them.</param>
    private List<Row> Rows(string table, Sheet sheet, Sheet? other, LastYear? last)
    {
        var wanted = table == Catches ? CatchColumns : SurveyColumns;
        var shared = KeysOf(CatchColumns).Intersect(KeysOf(SurveyColumns)).ToList();
        var mapping = options.Of(table, KeysOf(wanted), (key, label) => !shared.Contains(key) || Has(sheet, label) || !Has(other, label));
        if (TableBody.Find(sheet, wanted, mapping, faults) is not { } body)
        {
            return [];
        }

        // Catches with no column of sexes are of unknown sex only by default, so a filter cannot choose among them.
        var chosenBy = options.Where.Where(each => body.Keys.Contains(each.Key)
            && !(each.Key == "sex" && body.Rows.Any(row => row.IsSupplied(each.Key)))).ToList();
        var of = string.Concat(chosenBy.Select(each => $" with {each.Key} = {each.Value}"));
        filtered.UnionWith(chosenBy.Select(each => each.Key));
        var chosen = body.Rows.Where(row => IsChosen(row, chosenBy)).ToList();
        if (chosen.Count == 0)
        {
            faults.Add(sheet.File, 0, $"it has no row{of}");
        }

        var byTime = chosen.ToLookup(row => last?.IsBefore(row) == true);
        last?.Warn([.. byTime[true]], of);
        return !body.Keys.Contains(SubArea) || AreOfOneSubArea(chosen) ? [.. byTime[false]] : [];
    }

    /// <summary>The surveys must also be of the catches' sub-area.</summary>
    private bool AreOfOneSubArea(List<Row> rows)
    {
        subArea ??= rows.Select(row => row.Selector(SubArea)).OrderBy(Labels.IsTotal).FirstOrDefault();
        var other = rows.Find(row => row.Selector(SubArea) != subArea);
        if (other?.RefuseIfTotals() == false)
        {
            other.Fault($"this row is of another sub-area; choose one, as with --where {SubArea}={subArea}");
        }

        return other is null;
    }

    /// <summary>The catch of each year, with the sexes summed.</summary>
    private SortedDictionary<int, double> ReadCatches(Sheet sheet, List<Row> rows, int? limitYear)
    {
        var cells = new Dictionary<(int Year, string Sex), (Row Row, double Catch)>();
        foreach (var row in rows)
        {
            var (year, number, sex) = (row.Year("year"), row.Number("catch", Allowed.NotNegative), UnknownSex.SexOf(row));
            if (sex is not null && year is { } known && !cells.TryAdd((known, sex), (row, number ?? 0)) && !row.RefuseIfTotals())
            {
                row.Fault($"duplicate row for {known}; it is also on line {cells[(known, sex)].Row.Line}. --where chooses a series");
            }
        }

        var years = cells.OrderBy(cell => cell.Key)
            .GroupBy(cell => cell.Key.Year, cell => (cell.Key.Sex, cell.Value.Row, cell.Value.Catch))
            .ToList();
        foreach (var (i, year) in faults.Added == 0 ? years.Index() : [])
        {
            if (!options.Where.ContainsKey("sex") && Sexes.Except(year.Select(cell => cell.Sex)).ToList() is [var missing])
            {
                year.First().Row.Fault($"missing in year {year.Key}: no row for {missing}s; give a catch of 0 where there was none");
            }

            if ((i + 1 < years.Count ? years[i + 1].Key : limitYear) > year.Key + 1)
            {
                year.Last().Row.Fault($"missing year {year.Key + 1}; give a catch of 0 where there was none");
            }
        }

        if (years.Count == 0 && faults.Added == 0)
        {
            faults.Add(sheet.File, 0, $"it has no catch before {limitYear}");
        }

        return new(years.ToDictionary(year => year.Key, year => year.Sum(cell => cell.Catch)));
    }

    private static SurveyEstimate[] ReadSurveys(List<Row> rows, int limitYear)
    {
        var lines = new Dictionary<SurveyEstimate, int>();
        var byKind = rows.ToLookup(row => SurveyCv.IsNoSurvey(row) && row.Year("year") is not null);
        SurveyCv.WarnOfBlanks(byKind[true], "");
        if (byKind[true].FirstOrDefault() is { } blank && !byKind.Contains(false))
        {
            blank.Fault("no row has an estimate");
        }

        foreach (var row in byKind[false])
        {
            if ((row.Year("year"), row.Number("estimate", Allowed.NotNegative)) is not ({ } year, { } estimate))
            {
                continue;
            }

            if (year >= limitYear || (estimate == 0 && !row.Has(Multiplier)))
            {
                row.Fault(year >= limitYear
                    ? $"this survey is later than the last catch, of {limitYear - 1}; add the catches up to {year}, or give --year"
                    : $"an estimate of 0 needs the column {Multiplier}: the estimate that one sighting would have given");
                continue;
            }

            var survey = estimate > 0
                ? new SurveyEstimate(year, estimate, SurveyCv.Read(row, estimate) ?? 1)
                : new SurveyEstimate(year, 0, 0, row.Number(Multiplier, Allowed.Positive) ?? 1);
            if (!lines.TryAdd(survey, row.Line))
            {
                row.Fault($"duplicate row for the survey of {year}; it is also on line {lines[survey]}");
            }
        }

        return [.. lines.Keys.OrderBy(each => (each.Year, each.Estimate, each.Cv, each.PoissonMultiplier))];
    }
}
