namespace IstPlatform.Reports.Streaming;

/// <param name="Type">string, int, int?, double or bool.</param>
public sealed record TableColumn(string Name, Type Type)
{
    public static TableColumn Of<T>(string name) => new(name, typeof(T));
}

/// <summary>Some rows. Each of its cells is an array with a value for each row, or else one value that they all share.</summary>
public sealed record RowBlock(int Count, params object?[] Cells)
{
    public object? At(int row, int column) => Cells[column] is Array values ? values.GetValue(row) : Cells[column];
}

/// <summary>A long table whose rows are made as they are written, so that it may be larger than memory.</summary>
public sealed record StreamedTable(TableColumn[] Columns, IAsyncEnumerable<RowBlock> Blocks)
{
    /// <summary>Sentences on what it lacks.</summary>
    public IReadOnlyList<string> Caveats { get; init; } = [];
}
