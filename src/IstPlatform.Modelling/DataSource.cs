namespace IstPlatform.Modelling;

/// <summary>The rows of a table that a trial used, as <c>ist explain</c> lists them.</summary>
/// <param name="Use">What the rows are to the trial, such as "past catches".</param>
/// <param name="Filter">How they were chosen, such as "series = best"; empty for the whole table.</param>
public sealed record DataSource(string Use, string File, string Filter, IReadOnlyList<int> Lines)
{
    /// <summary>What each of its rows is about. A line of a wide table holds several.</summary>
    internal Func<IEnumerable<RowPlace>>? Places { get; init; }

    /// <inheritdoc cref="Places"/>
    public IEnumerable<RowPlace> Rows() => Places?.Invoke() ?? Lines.Select(line => new RowPlace(line, null, null));

    /// <summary>The lines that hold some of its rows.</summary>
    public DataSource Where(Func<RowPlace, bool> isChosen) =>
        new(Use, File, Filter, [.. Rows().Where(isChosen).Select(row => row.Line).Distinct()]);
}

/// <summary>The line of a row, and what it is about.</summary>
/// <param name="Place">Its sub-area, where the table has one; <paramref name="Year"/> likewise.</param>
public sealed record RowPlace(int Line, int? Year, string? Place);
