using IstPlatform.Studies.Changes;
using IstPlatform.Studies.Reading;
using IstPlatform.Studies.Yaml;

namespace IstPlatform.Studies.Tables;

/// <summary>A row that has been read.</summary>
/// <param name="Group">Its values in the columns that the study filters on, such as "series = best".</param>
internal sealed record Parsed<T>(Row Row, string Group, T Value);

/// <summary>How to read the rows of one kind of table.</summary>
/// <param name="Read">Null for a row that cannot be placed, after adding its faults.</param>
/// <param name="Subject">What a row is about, in the field's terms. Two rows with one subject are duplicates.</param>
/// <param name="Values">The columns whose cells are facts about that subject.</param>
internal sealed record RowKind<T>(Topic Topic, Func<Row, T?> Read, Func<Table, Row, T, string> Subject, params string[] Values)
    where T : struct;

/// <summary>
/// A table as <c>study.yaml</c> refers to it: a file's name, or <c>file</c> with <c>sheet</c>, <c>where</c> to choose rows and
/// <c>columns</c> to say what the file calls them. Every row of the file is checked, chosen or not.
/// </summary>
internal sealed class Table
{
    private readonly StudyContext context;
    private readonly Setting setting;
    private readonly string shape;
    private readonly string[] filterColumns;
    private readonly IReadOnlyList<Row> rows;

    private Table(
        StudyContext context, Setting setting, string file, string shape, List<(string Column, string Value)> filter,
        IReadOnlyList<Row> rows)
    {
        (this.context, this.setting, this.shape, this.rows, File) = (context, setting, shape, rows, file);
        filterColumns = [.. filter.Select(each => each.Column)];
        Filter = string.Join(", ", filter.Select(each => $"{each.Column} = {each.Value}"));
    }

    /// <summary>The file's path; for a worksheet, <c>book.xlsx[sheet]</c>.</summary>
    public string File { get; }

    /// <summary>The group of the chosen rows.</summary>
    public string Filter { get; }

    /// <summary>Tells this table, read in this way, from any other.</summary>
    public string Key => $"{shape}\n{Filter}";

    private string[] Columns { get; init; } = [];

    /// <summary>Null, with a fault, where the file or one of its columns is missing.</summary>
    public static Table? Open(Setting setting, StudyContext context, params string[] columns) => Open(setting, context, columns, false);

    /// <summary>The same, with one more column that is read if it is there: see <see cref="Has"/>.</summary>
    public static Table? Open(Setting setting, StudyContext context, string[] columns, string optional) =>
        Open(setting, context, columns, false, optional);

    /// <summary>For a reader that only sums a column, and so need not know what the columns of a wide table stand for.</summary>
    public static Table? OpenForSums(Setting setting, StudyContext context, params string[] columns) =>
        Open(setting, context, columns, true);

    /// <summary>The filter columns' values in a row, for its subject: ", boundary_deg_e 155".</summary>
    public string Qualifiers(Row row, string? except = null) =>
        string.Concat(filterColumns.Where(column => column != except).Select(column => $", {column} {row.Plain(column)}"));

    public bool Has(string column) => Columns.Contains(column);

    public bool FiltersOn(string column) => filterColumns.Contains(column);

    /// <summary>All rows of the file that could be read, less duplicates.</summary>
    /// <param name="dependsOn">Whatever else <paramref name="kind"/> checks the rows against.</param>
    public IReadOnlyList<Parsed<T>> All<T>(RowKind<T> kind, string dependsOn)
        where T : struct => context.Once<IReadOnlyList<Parsed<T>>>($"{shape}\n{dependsOn}", () => Parse(kind));

    /// <summary>The rows that the filter chooses, which become one of the trial's sources.</summary>
    /// <param name="use">What they are to the trial.</param>
    public IReadOnlyList<Parsed<T>> Chosen<T>(RowKind<T> kind, string dependsOn, string use)
        where T : struct
    {
        var all = All(kind, dependsOn);
        var (chosen, source) = context.Once($"{Key}\n{dependsOn}\n{use}", () =>
        {
            var found = all.Where(each => each.Group == Filter).ToList();
            foreach (var each in all.Where(each => each.Group != Filter && each.Group.Equals(Filter, StringComparison.OrdinalIgnoreCase)))
            {
                each.Row.Fault($"it has {each.Group}, which differs only in case from the {Filter} that the study chooses");
            }

            return (found, new DataSource(use, File, Filter, [.. found.Select(each => each.Row.Line).Distinct()]));
        });
        setting.Check(
            chosen.Count > 0 || all.Count == 0,
            () => $"no row of {File} has {Filter} (it has: {string.Join("; ", all.Select(each => each.Group).Distinct().Take(12))})");
        context.Sources.Add(source);
        return chosen;
    }

    /// <summary>The chosen rows, with no check of their cells.</summary>
    public IEnumerable<Row> Unchecked() => rows.Where(row => GroupOf(row) == Filter);

    private static Table? Open(Setting setting, StudyContext context, string[] columns, bool sumsPlaces, string? optional = null)
    {
        var keys = setting.IsMap ? setting : setting.With(new MapNode(setting.Line, []));
        var (name, sheetName) = (setting.IsMap ? setting["file"] : setting, keys["sheet"]);
        var isNamed = name.Check(name.IsSet, () => $"name a table with the columns {string.Join(", ", columns)}");
        var sheet = isNamed ? context.Sheets.Find(name, sheetName, setting.Key) : null;
        var filter = keys["where"].SetEntries()
            .Select(each => (Column: each.Key, Value: Row.Plain(each.Value.Text(), NumberMarks.Point)))
            .OrderBy(each => each.Column, StringComparer.Ordinal).ToList();
        var headers = columns.ToDictionary(column => column, column => keys["columns"][column].Text(column));
        filter.ForEach(each => headers.TryAdd(each.Column, each.Column));
        if (optional is not null && keys["columns"][optional].Text(optional) is var label && sheet is not null
            && (label != optional || TableBody.Names(sheet, headers.Values, label)))
        {
            headers[optional] = label;
        }

        var wanted = new WantedColumns(headers, [.. keys["ignore"].Items().Select(item => item.Text())], sumsPlaces);
        if (sheet is null)
        {
            return null;
        }

        var shape = $"{sheet.File}\n{string.Join(',', headers)}\n{string.Join(',', wanted.Ignored)}\n{sumsPlaces}";
        var rows = context.Once(shape, () => TableBody.Find(sheet, wanted, context.Faults));
        return rows is null ? null : new Table(context, setting, sheet.File, shape, filter, rows) { Columns = [.. headers.Keys] };
    }

    private string GroupOf(Row row) => string.Join(", ", filterColumns.Select(column => $"{column} = {row.Selector(column)}"));

    private List<Parsed<T>> Parse<T>(RowKind<T> kind)
        where T : struct
    {
        var parsed = new OrderedDictionary<string, Parsed<T>>();
        var before = context.Faults.Added;
        foreach (var row in rows.TakeWhile(_ => context.Faults.Added - before <= FaultList.MostKept))
        {
            if (kind.Read(row) is { } value && kind.Subject(this, row, value) is var subject
                && !parsed.TryAdd(subject, new Parsed<T>(row, GroupOf(row), value)))
            {
                row.Fault($"duplicate row for {subject}; it is also on line {parsed[subject].Row.Line}");
            }
        }

        context.AddFacts(shape, () => parsed.SelectMany(each => kind.Values.Select(column => FactOf(each.Key, each.Value.Row, column))));
        return [.. parsed.Values];

        Fact FactOf(string subject, Row row, string column) =>
            new(kind.Topic, kind.Values.Length == 1 ? subject : $"{subject}, {column}", row.Plain(column), File, row.Line);
    }
}
