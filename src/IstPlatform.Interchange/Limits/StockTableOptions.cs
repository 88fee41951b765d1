using IstPlatform.Modelling.Tables;

namespace IstPlatform.Interchange.Limits;

/// <summary>
/// What <c>ist limit</c> is told about its two tables, as a study says it with <c>where</c>, <c>columns</c>, <c>supply</c>,
/// <c>ignore</c> and <c>sheet</c>. A column's key may start with its table, as <c>surveys.year</c> does.
/// </summary>
/// <param name="Where">The value that a row must have in each of these columns, in a table that has the column.</param>
public sealed record StockTableOptions(IReadOnlyDictionary<string, string> Where)
{
    public const string Catches = "catches";
    public const string Surveys = "surveys";

    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    public IReadOnlyDictionary<string, string> Supplied { get; init; } = new Dictionary<string, string>();

    public IReadOnlyList<string> Ignored { get; init; } = [];

    /// <summary>By <see cref="Catches"/> or <see cref="Surveys"/>.</summary>
    public IReadOnlyDictionary<string, string> Sheets { get; init; } = new Dictionary<string, string>();

    /// <summary>The mapping of one table.</summary>
    /// <param name="applies">Whether a header that is given for both tables is meant for this one, by its key.</param>
    internal ColumnMapping Of(string table, IEnumerable<string> keys, Func<string, string, bool> applies)
    {
        return new(Select(Columns, applies), Select(Supplied, (_, _) => true), Ignored);

        Dictionary<string, string> Select(IReadOnlyDictionary<string, string> given, Func<string, string, bool> isMeant) => keys
            .Select(key => (Key: key, Text: given.GetValueOrDefault($"{table}.{key}")
                ?? (given.TryGetValue(key, out var shared) && isMeant(key, shared) ? shared : null)))
            .Where(each => each.Text is not null).ToDictionary(each => each.Key, each => each.Text!);
    }
}
