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
/// A table as <c>study.yaml</c> refers to it: a file's name, or <c>file</c> with <c>where</c> to choose rows and <c>columns</c> to
/// say what the file calls them. Every row of the file is checked, chosen or not.
/// </summary>
internal sealed class Table
{
    private readonly StudyContext context;
    private readonly Setting setting;
    private readonly string shape;
    private readonly string[] filterColumns;
    private readonly IReadOnlyList<Row> rows;

    private Table(StudyContext context, Setting setting, string file, string shape, List<(string Column, string Value)> filter, IReadOnlyList<Row> rows)
    {
        (this.context, this.setting, this.shape, this.rows, File) = (context, setting, shape, rows, file);
        filterColumns = [.. filter.Select(each => each.Column)];
        Filter = string.Join(", ", filter.Select(each => $"{each.Column} = {each.Value}"));
    }

    public string File { get; }

    /// <summary>The group of the chosen rows.</summary>
    public string Filter { get; }

    /// <summary>Tells this table, read in this way, from any other.</summary>
    public string Key => $"{shape}\n{Filter}";

    /// <summary>Null, with a fault, where the file or one of its columns is missing.</summary>
    public static Table? Open(Setting setting, StudyContext context, params string[] columns)
    {
        var name = setting.IsMap ? setting["file"] : setting;
        var file = name.IsSet ? name.OneOf("file", [.. context.Files.Contents.Keys]) : null;
        name.Check(name.IsSet, () => $"name a table with the columns {string.Join(", ", columns)}");
        List<(string Column, string Value)> filter = !setting.IsMap ? []
            : [.. setting["where"].Entries().Where(each => each.Value.IsSet).Select(each => (each.Key, Row.Plain(each.Value.Text()))).OrderBy(each => each.Key, StringComparer.Ordinal)];
        var names = columns.ToDictionary(column => column, column => setting.IsMap ? setting["columns"][column].Text(column) : column);
        filter.ForEach(each => names.TryAdd(each.Column, each.Column));
        var shape = $"{file}\n{string.Join(',', names)}";
        var rows = file is null ? null : context.Once(shape, () => context.Sheet(file) is { } sheet ? TableBody.Find(sheet, names, context.Faults) : null);
        return rows is null ? null : new Table(context, setting, file!, shape, filter, rows);
    }

    /// <summary>The filter columns' values in a row, for its subject: ", boundary_deg_e 155".</summary>
    public string Qualifiers(Row row, string? except = null) =>
        string.Concat(filterColumns.Where(column => column != except).Select(column => $", {column} {row.Plain(column)}"));

    public bool FiltersOn(string column) => filterColumns.Contains(column);

    /// <summary>All rows of the file that could be read, less duplicates.</summary>
    /// <param name="dependsOn">Whatever else <paramref name="kind"/> checks the rows against.</param>
    public IReadOnlyList<Parsed<T>> All<T>(RowKind<T> kind, string dependsOn)
        where T : struct => context.Once($"{shape}\n{dependsOn}", () =>
        {
            var parsed = new OrderedDictionary<string, Parsed<T>>();
            foreach (var row in rows)
            {
                if (kind.Read(row) is { } value && kind.Subject(this, row, value) is var subject
                    && !parsed.TryAdd(subject, new Parsed<T>(row, string.Join(", ", filterColumns.Select(column => $"{column} = {row.Plain(column)}")), value)))
                {
                    row.Fault($"duplicate row for {subject}; it is also on line {parsed[subject].Row.Line}");
                }
            }

            context.AddFacts(shape, () => parsed.SelectMany(each => kind.Values.Select(column => new Fact(
                kind.Topic, kind.Values.Length == 1 ? each.Key : $"{each.Key}, {column}", each.Value.Row.Plain(column), File, each.Value.Row.Line))));
            return (IReadOnlyList<Parsed<T>>)[.. parsed.Values];
        });

    /// <summary>The rows that the filter chooses, which become one of the trial's sources.</summary>
    /// <param name="use">What they are to the trial.</param>
    public IReadOnlyList<Parsed<T>> Chosen<T>(RowKind<T> kind, string dependsOn, string use)
        where T : struct
    {
        var all = All(kind, dependsOn);
        var (chosen, source) = context.Once($"{Key}\n{dependsOn}\n{use}", () =>
        {
            var found = all.Where(each => each.Group == Filter).ToList();
            return (found, new DataSource(use, File, Filter, [.. found.Select(each => each.Row.Line)]));
        });
        setting.Check(chosen.Count > 0 || all.Count == 0, () => $"no row of {File} has {Filter} (it has: {string.Join("; ", all.Select(each => each.Group).Distinct().Take(12))})");
        context.Sources.Add(source);
        return chosen;
    }

    /// <summary>The chosen rows, with no check of their cells.</summary>
    public IEnumerable<Row> Unchecked() =>
        rows.Where(row => string.Join(", ", filterColumns.Select(column => $"{column} = {row.Plain(column)}")) == Filter);
}
