namespace IstPlatform.Modelling.Tables;

/// <summary>The facts of one table: those of every row that some trial can read, as trials may declare different names.</summary>
internal sealed class TableFacts
{
    private readonly List<(IEnumerable<(Row Row, string Subject)> Rows, Topic Topic, string[] Values)> readings = [];

    public TableFacts(string file, string key, StudyContext context) => context.AddFacts(key, () => Facts(file));

    /// <param name="values">The columns whose cells are facts about a row's subject.</param>
    public void Add(IEnumerable<(Row Row, string Subject)> rows, Topic topic, string[] values) => readings.Add((rows, topic, values));

    private IEnumerable<Fact> Facts(string file) => readings
        .SelectMany(reading => reading.Rows, (reading, each) => (each.Row, each.Subject, reading.Topic, reading.Values))
        .DistinctBy(each => each.Row.Place).OrderBy(each => each.Row.Place).DistinctBy(each => each.Subject)
        .SelectMany(each => each.Values.Where(each.Row.Has), (each, column) => new Fact(
            each.Topic, each.Values.Length == 1 ? each.Subject : $"{each.Subject}, {column}", each.Row.Plain(column), file, each.Row.Line));
}
