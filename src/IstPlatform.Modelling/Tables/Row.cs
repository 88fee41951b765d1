using System.Globalization;
using IstPlatform.Modelling.Settings;

namespace IstPlatform.Modelling.Tables;

/// <summary>Where a table keeps one of the values that a reader asks for.</summary>
/// <param name="Name">What faults call it.</param>
/// <param name="InHeader">The value of a whole column, where no cell of a row gives it.</param>
internal sealed record Column(int Index, string Name, HeaderValue? InHeader = null)
{
    /// <summary>The index of a column that the file lacks.</summary>
    public const int Nowhere = int.MaxValue;
}

/// <param name="IsSupplied">Whether it comes from the study, and not from the header of a wide table.</param>
internal sealed record HeaderValue(int Line, string Text, bool IsSupplied = false);

/// <summary>One row of a table, by column name. A wrong cell adds a fault and reads as null.</summary>
public sealed class Row
{
    private const string KeepAsText = "format the column as text and type it again";
    private const string ExpressionColumn = "entry";

    private readonly Sheet sheet;
    private readonly SheetRow row;
    private readonly IReadOnlyDictionary<string, Column> columns;
    private readonly FaultList faults;
    private bool isHolding;
    private List<Action>? held;
    private List<string>? doubts;

    internal Row(Sheet sheet, SheetRow row, IReadOnlyDictionary<string, Column> columns, FaultList faults) =>
        (this.sheet, this.row, this.columns, this.faults) = (sheet, row, columns, faults);

    public int Line => row.Line;

    /// <summary>Whether it is a line of text that ends before one of the columns. It may have lost any of its cells.</summary>
    public bool StopsShort =>
        row.Types is null && columns.Values.Any(column => column.Index != Column.Nowhere && column.Index >= row.Cells.Length);

    /// <summary>Its line and, in a wide table, its column.</summary>
    public (int Line, int Column) Place =>
        (Line, columns.Values.FirstOrDefault(column => column.InHeader is { IsSupplied: false })?.Index ?? 0);

    /// <summary>A cell with a number in its plainest spelling, so that 165.0 is 165.</summary>
    internal static string Plain(string text, NumberMarks marks) =>
        text.Length > 0 && !char.IsLetter(text[0]) && CellNumber.Parse(text, marks).Value is { } number
            ? number.ToString(CultureInfo.InvariantCulture)
            : text;

    /// <summary>Whether the table has an optional column, or one of several alternatives.</summary>
    public bool Has(string column) => columns.ContainsKey(column);

    public bool IsSupplied(string column) => columns[column].InHeader is { IsSupplied: true };

    /// <summary>Whether a cell is empty, or is NA as R writes an empty one.</summary>
    public bool IsBlank(string column) => Raw(column) is "" or "NA" or "N/A";

    /// <summary>Whether it is an empty cell of a wide table, under some heading. A row that stops short has no such cell.</summary>
    public bool IsEmptyUnder(string column, string heading) => Raw(column).Length == 0
        && columns[heading].InHeader is { IsSupplied: false } && (row.Types is not null || columns[column].Index < row.Cells.Length);

    /// <summary>Reads something of this row, and holds back its faults: each action adds one. They are null where there is none.</summary>
    public (T Value, List<Action>? Faults) Holding<T>(Func<T> read)
    {
        (isHolding, held) = (true, null);
        var value = read();
        isHolding = false;
        return (value, held);
    }

    /// <summary>A name, or any other text.</summary>
    public string Text(string column)
    {
        if (columns[column] is { InHeader: null } place)
        {
            sheet.NameColumns.Add(place.Index);
        }

        return AsTyped(column);
    }

    /// <summary>The cell's text, with a number or a date in its plainest spelling.</summary>
    public string Plain(string column) =>
        IsDateColumn(column) && ParseDate(column).Value is { } date ? CellDate.Iso(date) : Plain(AsTyped(column), Marks(column));

    /// <summary>
    /// The plain text of a cell by which rows are chosen. An empty one may mean "as above", so its row is not left out in silence.
    /// </summary>
    public string Selector(string column)
    {
        if (Raw(column).Length == 0)
        {
            Refuse(column, "is empty, and rows are chosen by it; give it in every row, and merge no cells");
        }

        return Plain(column);
    }

    public double? Number(string column, Allowed allowed)
    {
        var text = Raw(column);
        var (value, doubt) = CellNumber.Parse(text, Marks(column));
        if (value is { } number && allowed.Holds(number))
        {
            if (allowed.DoubtOf(number) is { } cause)
            {
                (doubts ??= []).Add($"{columns[column].Name}: {cause}");
                if (!isHolding)
                {
                    WarnOfDoubts();
                }
            }

            return number;
        }

        Refuse(column, (text, value) switch
        {
            _ when doubt is not null => $"is ambiguous: {doubt}",
            ("", _) => $"is empty; it must be {allowed.Wording}",
            (Sheet.NoStoredValue, _) => $"is {text}; open the workbook in a spreadsheet program and save it",
            (_, < 0) when !allowed.Holds(-1) => $"is negative: {text}",
            _ when row.TypeOf(columns[column].Index) == CellType.Date => $"must be {allowed.Wording}, but is the date {text}",
            _ => $"must be {allowed.WordingFor(value)}, not '{text}'",
        });
        return null;
    }

    /// <summary>Whether the cell says, in any of the usual ways, that the sex is not known.</summary>
    public bool IsUnknownSex(string column) => Labels.IsUnknownSex(Text(column));

    public int? Year(string column) => (int?)Number(column, Allowed.Year);

    /// <summary>A year, or the year of a date.</summary>
    public int? YearOfDate(string column)
    {
        var (date, doubt) = ParseDate(column);
        if (doubt is not null)
        {
            Refuse(column, $"is ambiguous: {doubt}");
            return null;
        }

        return date?.Year ?? (int?)Number(column, Allowed.Year with { Wording = "a year, or a date such as 1978-05-31" });
    }

    /// <summary>One of some names. The name 2 may be written 2.0, but 0.60 is not 0.6.</summary>
    public string? OneOf(string column, string what, IReadOnlyCollection<string> known)
    {
        var text = Text(column);
        if (known.Contains(text))
        {
            return text;
        }

        var plain = Plain(column);
        var sameNumber = known.Where(each => Plain(each, NumberMarks.Point) == plain).ToList();
        if (sameNumber is [var only] && only == plain)
        {
            return only;
        }

        if (sameNumber.Count > 0)
        {
            Refuse(column, $"is the number {text}, which a spreadsheet may have made of the name '{sameNumber[0]}'; {KeepAsText}");
        }
        else if (columns[column].InHeader is { IsSupplied: false } header)
        {
            Report(header.Line, () => $"{Suggestion.Unknown(what, text, known)}. {WideTable.Advice(columns[column].Name)}");
        }
        else if (!HasBecomeDate(column))
        {
            Refuse(column, () => text.Length == 0 ? $"is empty; give the {what}" : $"has an {Suggestion.Unknown(what, text, known)}");
        }

        return null;
    }

    public void Fault(string cause) => Report(row.Line, () => cause);

    /// <summary>Adds the fault of a row that <see cref="StopsShort"/>, and so may have another cell in place of its selector.</summary>
    public void RefuseAsShort() => Fault("it has fewer cells than the header, so it is not clear whether it is one of the chosen rows");

    /// <summary>Adds the fault of a totals row, if this is one.</summary>
    public bool RefuseIfTotals()
    {
        var label = Array.Find(row.Cells, Labels.IsTotal);
        if (label is not null)
        {
            Fault($"this is a totals row ('{label}'); delete it, or its animals would count twice");
        }

        return label is not null;
    }

    /// <summary>Says that this row is legal and probably wrong.</summary>
    /// <param name="trial">The trial under which it is; null where that does not depend on the trial.</param>
    public void Warn(string kind, string cause, string? trial = null) => faults.Warn(kind, sheet.File, row.Line, cause, trial);

    /// <summary>Warns of the doubtful cells that were read while <see cref="Holding"/>, once the row is known to be used.</summary>
    internal void WarnOfDoubts() => doubts?.ForEach(cause => Warn(WarningKinds.DoubtfulSetting, cause));

    private static bool IsDateColumn(string column) => column.EndsWith("date", StringComparison.Ordinal);

    /// <param name="cause">Worded only if it is added, since finding the nearest name takes time.</param>
    private void Report(int line, Func<string> cause)
    {
        if (isHolding)
        {
            (held ??= []).Add(() => faults.Add(sheet.File, line, cause()));
        }
        else
        {
            faults.Add(sheet.File, line, cause());
        }
    }

    private string Raw(string column) => columns[column].InHeader?.Text ?? row[columns[column].Index];

    /// <summary>A cell's text, which must not be a date unless its column holds dates.</summary>
    private string AsTyped(string column)
    {
        if (HasBecomeDate(column))
        {
            Refuse(column, $"is the date {Raw(column)}, which a spreadsheet may have made of what was typed; {KeepAsText}");
        }

        return Raw(column);
    }

    private NumberMarks Marks(string column) =>
        columns[column].InHeader is null ? sheet.MarksOf(row, columns[column].Index) : NumberMarks.Point;

    private (DateOnly? Value, string? Doubt) ParseDate(string column) =>
        CellDate.Parse(Raw(column), () => sheet.IsDayFirst(columns[column].Index));

    private bool HasBecomeDate(string column) => !IsDateColumn(column) && columns[column].InHeader is null
        && (row.TypeOf(columns[column].Index) == CellType.Date || CellDate.IsSpreadsheetDate(Raw(column))
            || (column == ExpressionColumn && CellDate.IsInFigures(Raw(column))));

    private void Refuse(string column, string predicate) => Refuse(column, () => predicate);

    /// <summary>Every wrong cell of a totals row has the same cause, so that is the one fault given.</summary>
    /// <param name="predicate">What is wrong, to follow the cell's name.</param>
    private void Refuse(string column, Func<string> predicate)
    {
        var place = columns[column];
        if (place.InHeader is { } header)
        {
            Report(header.Line, () => $"{(header.IsSupplied ? $"the supplied {column}" : "a header")} {predicate()}");
        }
        else if (!RefuseIfTotals())
        {
            Report(row.Line, () => $"{sheet.NameOf(place.Name, row, place.Index)} {predicate()}");
        }
    }
}
