namespace IstPlatform.Modelling.Tables;

internal enum SheetSource
{
    CommaSeparated,
    SemicolonSeparated,
    SpaceSeparated,
    OtherwiseSeparated,
    Workbook,
}

/// <summary>What a workbook says that a cell holds. In a text file every cell is text.</summary>
internal enum CellType : byte
{
    Text,
    Number,
    Date,
}

internal sealed record SheetRow(int Line, string[] Cells, CellType[]? Types = null)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public CellType TypeOf(int column) => column < Types?.Length ? Types[column] : CellType.Text;
}

/// <summary>
/// The cells of a file or a worksheet as trimmed text, before any row is known to be its header. Empty rows are left out.
/// </summary>
/// <param name="file">The file's path; for a worksheet, <c>book.xlsx[sheet]</c>.</param>
internal sealed class Sheet(string file, IReadOnlyList<SheetRow> rows, SheetSource source)
{
    /// <summary>Stands for the value of a formula that was saved without being worked out.</summary>
    public const string NoStoredValue = "a formula with no stored value";

    public const int MostRows = 250_000;
    public const int MostCells = 5_000_000;

    /// <summary>Excel's own limit.</summary>
    public const int LongestCell = 32_767;

    private readonly Dictionary<int, NumberMarks> marks = [];
    private readonly Dictionary<int, bool?> dayFirst = [];
    private HashSet<char>? decimalMarks;

    public string File => file;

    public IReadOnlyList<SheetRow> Rows => rows;

    public bool IsSpaced => source == SheetSource.SpaceSeparated;

    /// <summary>What stood between the cells of a text file.</summary>
    public char Separator { get; init; } = ' ';

    /// <summary>The same text, split at each other separator that it has.</summary>
    public IEnumerable<Sheet> OtherSplits { get; init; } = [];

    /// <summary>The columns that have been read as names.</summary>
    public HashSet<int> NameColumns { get; } = [];

    /// <summary>Why a sheet of this size is refused, or null.</summary>
    public static string? Excess(int rows, long cells, int longestCell) => (rows, cells, longestCell) switch
    {
        ( > MostRows, _, _) => $"a table may have at most {MostRows} rows",
        (_, > MostCells, _) => $"a file may have at most {MostCells} cells",
        (_, _, > LongestCell) => $"a cell may have at most {LongestCell} characters",
        _ => null,
    };

    /// <summary>A row as one line of text.</summary>
    public string TextOf(SheetRow row) => string.Join(Separator, row.Cells).Trim(Separator);

    /// <summary>A title or a note, as nearly as its cells tell how it was typed.</summary>
    public string ProseOf(SheetRow row) =>
        string.Join(Separator is ',' or ';' ? $"{Separator} " : " ", row.Cells.Where(cell => cell.Length > 0));

    /// <summary>How a fault names a cell within its line: in a workbook, with its address.</summary>
    public string NameOf(string header, SheetRow row, int column) =>
        source == SheetSource.Workbook ? $"{header} (cell {Letters(column)}{row.Line})" : header;

    /// <summary>What the rest of the sheet shows about a cell such as 1,234.</summary>
    public NumberMarks MarksOf(SheetRow row, int column)
    {
        if (row.TypeOf(column) == CellType.Number)
        {
            return NumberMarks.Point;
        }

        return marks.TryGetValue(column, out var known) ? known : marks[column] = FindMarks(column);
    }

    /// <summary>Whether the column's dates put the day before the month; null where none shows it, or they disagree.</summary>
    public bool? IsDayFirst(int column)
    {
        if (!dayFirst.TryGetValue(column, out var known))
        {
            var shown = rows.Select(row => CellDate.OrderShown(row[column])).OfType<bool>().Distinct().ToList();
            dayFirst[column] = known = shown is [var only] ? only : null;
        }

        return known;
    }

    /// <summary>A column's name in a spreadsheet: A for 0.</summary>
    public static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    private NumberMarks FindMarks(int column)
    {
        decimalMarks ??= [.. rows.SelectMany(row => row.Cells.Where((_, i) => row.TypeOf(i) == CellType.Text))
            .Select(CellNumber.DecimalMarkShown).OfType<char>()];
        var isCommaSeparated = source == SheetSource.CommaSeparated;
        if (decimalMarks.Count != 1)
        {
            return isCommaSeparated ? NumberMarks.Point : NumberMarks.Unknown;
        }

        var hasPoint = decimalMarks.Contains('.');

        // Semicolons usually go with decimal commas, and a point in another column may belong to a name, such as area 27.4.
        if (hasPoint && source == SheetSource.SemicolonSeparated && !rows.Any(row => CellNumber.DecimalMarkShown(row[column]) == '.'))
        {
            return NumberMarks.Unknown;
        }

        // The other mark groups thousands only if the column has no thousands without it. A clean CSV file's points are never dropped.
        var mayGroup = (hasPoint || !isCommaSeparated)
            && !rows.Any(row => row.TypeOf(column) == CellType.Text && CellNumber.HasUngroupedThousands(row[column]));
        var (decimalMark, otherMark) = hasPoint ? ('.', ',') : (',', '.');
        return new NumberMarks(decimalMark, mayGroup ? otherMark : null);
    }
}
