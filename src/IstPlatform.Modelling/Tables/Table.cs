using IstPlatform.Modelling.Settings;

namespace IstPlatform.Modelling.Tables;

/// <summary>A row that has been read.</summary>
/// <param name="Group">Its values in the columns that the study filters on, such as "series = best".</param>
public sealed record Parsed<T>(Row Row, string Group, T Value);

/// <summary>How to read the rows of one kind of table.</summary>
/// <param name="Read">Null for a row that cannot be placed, after adding its faults; and for one that holds no observation.</param>
/// <param name="Subject">What a row is about, in the field's terms. Two rows with one subject are duplicates.</param>
/// <param name="Values">The columns whose cells are facts about that subject.</param>
public sealed record RowKind<T>(Topic Topic, Func<Row, T?> Read, Func<Table, Row, T, string> Subject, params string[] Values)
    where T : struct
{
    /// <summary>Null where the rows have no year, or may have any.</summary>
    public LastYear? Until { get; init; }
}

/// <summary>
/// A table as <c>study.yaml</c> refers to it: a file's name, or <c>file</c> with <c>sheet</c>, <c>where</c> to choose rows,
/// <c>columns</c> to say what the file calls them and <c>supply</c> for those that it lacks. Only the rows that are used can have faults.
/// </summary>
public sealed class Table
{
    private readonly StudyContext context;
    private readonly Setting setting;
    private readonly string shape;
    private readonly string[] filterColumns;
    private readonly TableBody body;

    private Table(StudyContext context, Setting setting, string shape, List<(string Column, string Value)> filter, TableBody body)
    {
        (this.context, this.setting, this.shape, this.body) = (context, setting, shape, body);
        filterColumns = [.. filter.Select(each => each.Column)];
        Filter = string.Join(", ", filter.Select(each => $"{each.Column} = {each.Value}"));
    }

    /// <summary>The file's path; for a worksheet, <c>book.xlsx[sheet]</c>.</summary>
    public required string File { get; init; }

    /// <summary>The group of the chosen rows.</summary>
    public string Filter { get; }

    /// <summary>Tells this table, read in this way, from any other.</summary>
    public string Key => $"{shape}\n{Filter}";

    /// <summary>Whether it has no rows, chosen or not.</summary>
    public bool IsEmpty => body.Rows.Count == 0;

    /// <summary>The filter in brackets, after a space, for a message; empty where there is none.</summary>
    public string OfFilter => Filter.Length > 0 ? $" ({Filter})" : "";

    /// <summary>The same for all readings of the same cells, whatever names the trial declares.</summary>
    private string FactsKey { get; init; } = "";

    /// <summary>Null, with a fault, where the file or one of its columns is missing.</summary>
    /// <param name="columns">Some of the declared ones, each with the way to read it. With none, all are read as declared.</param>
    public static Table? Open(Setting setting, StudyContext context, params WantedColumn[] columns)
    {
        if (columns.Length == 0 && setting.Declaration.As(SettingType.Table) is { } declared)
        {
            columns = [.. declared.Columns, .. declared.OptionalColumns.Select(key => new WantedColumn(key) { IsOptional = true })];
        }

        var keys = setting.IsMap ? setting : setting.With(new MapNode(setting.Line, []));
        var (name, sheetName) = (setting.IsMap ? setting["file"] : setting, keys["sheet"]);
        var needed = columns.Where(column => !column.IsOptional).Select(column => column.Key);
        var isNamed = name.Check(name.IsSet, () => $"name a table with the columns {string.Join(", ", needed)}");
        var sheet = isNamed ? context.Sheets.Find(name, sheetName, setting.Key) : null;
        var filter = keys["where"].SetEntries()
            .Select(each => (Column: each.Key, Value: Row.Plain(each.Value.Text(), NumberMarks.Point)))
            .OrderBy(each => each.Column, StringComparer.Ordinal).ToList();
        var mapping = new ColumnMapping(ByColumn("columns"), ByColumn("supply"), [.. keys["ignore"].Items().Select(item => item.Text())]);
        if (sheet is null)
        {
            return null;
        }

        var chosenBy = filter.ConvertAll(each => each.Column);
        WantedColumn[] wanted =
        [
            .. columns.Select(column => chosenBy.Contains(column.Key) ? column with { IsOptional = false } : column),
            .. chosenBy.Except(columns.Select(column => column.Key)),
        ];
        var cells = $"{sheet.File}\n{string.Join(',', wanted.Select(column => column.Key))}\n{mapping}";
        var shape = $"{cells}\n{string.Join('\n', wanted.AsEnumerable())}\n{string.Join(',', chosenBy)}";
        var body = context.Once(shape, () => TableBody.Find(sheet, wanted, mapping, context.Faults));
        return body is null ? null : new Table(context, setting, shape, filter, body) { File = sheet.File, FactsKey = cells };

        Dictionary<string, string> ByColumn(string key) => columns.SelectMany(column => column.Keys)
            .Select(column => (Key: column, Text: keys[key][column].IfSet?.Text())).Where(each => each.Text is not null)
            .ToDictionary(each => each.Key, each => each.Text!);
    }

    /// <summary>The filter columns' values in a row, for its subject: ", boundary_deg_e 155".</summary>
    public string Qualifiers(Row row, string? except = null) =>
        string.Concat(filterColumns.Where(column => column != except).Select(column => $", {column} {row.Plain(column)}"));

    public bool Has(string column) => body.Keys.Contains(column);

    public bool FiltersOn(string column) => filterColumns.Contains(column);

    /// <summary>The rows that the filter chooses, up to the kind's last year. They become one of the trial's sources.</summary>
    /// <param name="dependsOn">Whatever else <paramref name="kind"/> checks the rows against.</param>
    /// <param name="use">What they are to the trial.</param>
    public IReadOnlyList<Parsed<T>> Chosen<T>(RowKind<T> kind, string dependsOn, string use)
        where T : struct
    {
        var (chosen, source) = context.Once($"{Key}\n{dependsOn}\n{kind.Until}\n{use}", () =>
        {
            var found = Choose(kind, dependsOn);
            int[] lines = [.. found.Select(each => each.Row.Line).Distinct()];
            return (found, new DataSource(use, File, Filter, lines) { Places = () => found.Select(each => PlaceOf(each.Row)) });
        });
        var groups = Groups();
        setting.Check(
            groups.Contains(Filter) || groups.Count == 0,
            () => $"no row of {File} has {Filter} (it has: {string.Join("; ", groups.Select(each => each.Key).Take(12))})");
        context.Sources.Add(source);
        return chosen;
    }

    /// <summary>The rows that <see cref="Chosen"/> leaves out as too late, less those that cannot be read.</summary>
    public IReadOnlyList<Parsed<T>> Later<T>(RowKind<T> kind, string dependsOn)
        where T : struct => context.Once<IReadOnlyList<Parsed<T>>>($"{Key}\n{dependsOn}\n{kind.Until}", () =>
        [
            .. Readings(kind, dependsOn)[Filter].Where(each => each.Faults is null && each.Value is not null && IsLater(kind, each.Row))
                .Select(each => new Parsed<T>(each.Row, Filter, each.Value!.Value)),
        ]);

    /// <summary>The chosen rows, with no check of their cells.</summary>
    public IEnumerable<Row> Unchecked() => Groups()[Filter];

    private static RowPlace PlaceOf(Row row) =>
        new(row.Line, row.Has("year") ? row.Year("year") : null, row.Has("sub_area") ? row.Plain("sub_area") : null);

    private static bool IsLater<T>(RowKind<T> kind, Row row)
        where T : struct => kind.Until?.IsBefore(row) == true;

    private ILookup<string, Row> Groups() => context.Once(shape, () =>
        body.Rows.ToLookup(row => string.Join(", ", filterColumns.Select(column => $"{column} = {row.Selector(column)}"))));

    private List<Parsed<T>> Choose<T>(RowKind<T> kind, string dependsOn)
        where T : struct
    {
        foreach (var group in Groups().Where(each => each.Key != Filter && each.Key.Equals(Filter, StringComparison.OrdinalIgnoreCase)))
        {
            var cause = $"it has {group.Key}, which differs only in case from the {Filter} that the study chooses";
            group.ToList().ForEach(row => row.Fault(cause));
        }

        var readings = Readings(kind, dependsOn);
        foreach (var other in readings.Where(group => group.Key != Filter).SelectMany(group => group))
        {
            if (other.Faults is not null && other.Row.StopsShort)
            {
                other.Row.RefuseAsShort();
            }
        }

        var byTime = readings[Filter].ToLookup(each => IsLater(kind, each.Row));
        kind.Until?.Warn([.. byTime[true].Select(each => each.Row)], OfFilter);
        var (parsed, before) = (new OrderedDictionary<string, Parsed<T>>(), context.Faults.Added);
        foreach (var (row, value, subject, faults) in byTime[false].TakeWhile(_ => context.Faults.Added - before <= FaultList.MostKept))
        {
            faults?.ForEach(add => add());
            row.WarnOfDoubts();
            if (value is not null && !parsed.TryAdd(subject!, new Parsed<T>(row, Filter, value.Value)))
            {
                row.Fault($"duplicate row for {subject}; it is also on line {parsed[subject!].Row.Line}");
            }
        }

        return [.. parsed.Values];
    }

    /// <summary>Every row of the file by its group, with its faults held back. Each that has none gives facts, chosen or not.</summary>
    private ILookup<string, Reading<T>> Readings<T>(RowKind<T> kind, string dependsOn)
        where T : struct => context.Once($"{shape}\n{dependsOn}", () =>
        {
            var all = Groups().SelectMany(group => group, (group, row) =>
            {
                var ((value, subject), faults) =
                    row.Holding(() => kind.Read(row) is { } read ? (read, kind.Subject(this, row, read)) : ((T?)null, (string?)null));
                return (group.Key, Reading: new Reading<T>(row, value, subject, faults));
            }).ToLookup(each => each.Key, each => each.Reading);
            var sound = all.SelectMany(group => group).Where(each => each.Subject is not null && each.Faults is null);
            context.Once(FactsKey, () => new TableFacts(File, FactsKey, context))
                .Add(sound.Select(each => (each.Row, each.Subject!)), kind.Topic, kind.Values);
            return all;
        });

    private readonly record struct Reading<T>(Row Row, T? Value, string? Subject, List<Action>? Faults)
        where T : struct;
}
