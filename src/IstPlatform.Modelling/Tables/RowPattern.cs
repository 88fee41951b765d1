using System.Text.RegularExpressions;

namespace IstPlatform.Modelling.Tables;

/// <summary>What the rows of one table look like, to tell a stray row of data from a title or a note.</summary>
internal sealed partial class RowPattern
{
    private const int MostSampled = 2000;

    private static readonly (string Name, string Marks)[] Separators =
        [("tabs", "\t"), ("semicolons", ";；"), ("bars", "|"), ("commas", ",，、"), ("spaces", " \u00A0\u3000"), ("colons", ":")];

    private static readonly char[] AnyMark = [.. Separators.SelectMany(each => each.Marks)];
    private static readonly char[] AroundCell = [' ', '"', '\'', '*', '#', '(', ')', '[', ']'];

    private readonly TableHeader header;
    private readonly List<(int Index, Func<string, bool> Fits, bool IsNumeric)> columns = [];
    private readonly int? yearIndex;
    private readonly HashSet<string> words = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="rows">Those that are plainly data.</param>
    public RowPattern(TableHeader header, List<SheetRow> rows)
    {
        this.header = header;
        var declared = header.Wanted.SelectMany(column => column.Names).ToList();
        words.UnionWith(declared.SelectMany(Words));
        var isWide = header.Missing.Exists(column => column.Role == ColumnRole.Amount);
        var read = isWide ? Enumerable.Range(0, header.Row.Cells.Length).Where(i => header.Row[i].Length > 0) : header.FoundPlaces.Order();
        foreach (var index in read)
        {
            var cells = rows.Take(MostSampled).Select(row => row[index]).Where(cell => cell.Length > 0).ToList();
            var holdsNames = header.Wanted.Any(each => each.Names.Count > 0 && header.Found.GetValueOrDefault(each.Key)?.Index == index);
            if (!holdsNames && 2 * cells.Count(IsFigure) >= cells.Count)
            {
                var holdsYears = cells.Count > 0 && cells.TrueForAll(Year().IsMatch) && IsYearHeader(index);
                yearIndex ??= holdsYears ? index : null;
                columns.Add((index, holdsYears ? IsYear : IsFigure, true));
                continue;
            }

            var names = cells.Concat(declared).ToHashSet(StringComparer.OrdinalIgnoreCase);
            words.UnionWith(names.SelectMany(Words));
            columns.Add((index, cell => names.Contains(cell) || names.Contains(cell.Trim(AroundCell)) || Labels.IsSex(cell), false));
        }
    }

    /// <summary>Whether it fits the table's columns when it is split in some way, or has numbers and only the table's own words.</summary>
    public bool CouldBeData(SheetRow row)
    {
        var text = header.Sheet.TextOf(row);
        if (text.StartsWith("# ", StringComparison.Ordinal) || columns.Count == 0)
        {
            return false;
        }

        var all = Words(text);
        var (numbers, isBelow) = (all.Count(CellNumber.IsNumber), row.Line > header.Row.Line);
        var hasOnlyOwnWords = numbers > 0 && all.Length > 1 && (isBelow || numbers < all.Length)
            && all.All(word => CellNumber.IsNumber(word) || words.Contains(word) || Labels.IsSex(word) || Labels.IsMissingNumber(word));
        return hasOnlyOwnWords || Fits(row.Cells, header.Sheet.IsSpaced) || Fits(all, true) || HasRunOfNumbers(all)
            || Splits(text).Any(each => Fits(each.Cells, each.IsLoose)) || (isBelow && FitsBetweenAnyMarks(text));
    }

    /// <summary>The fault of a row that fits the columns better under another separator than the header's; otherwise null.</summary>
    public string? OtherSeparator(SheetRow row)
    {
        var (isOneCell, text) = (row.Cells.Count(cell => cell.Length > 0) == 1, header.Sheet.TextOf(row));
        if (columns.TrueForAll(column => row[column.Index].Length > 0) || columns.Count < 2)
        {
            return null;
        }

        if (!(isOneCell ? row.Cells : columns.Select(column => row[column.Index])).Any(HoldsSeveral) || !CouldBeData(row))
        {
            return isOneCell && !row.Cells.Any(IsFigure) && FitsBetweenAnyMarks(text) ? SeparatedBy("other marks") : null;
        }

        var (name, cells, _) = Splits(text).Append(("other marks", Words(text), true)).MaxBy(each => Score(each.Item2));
        return Score(cells) > Score(row.Cells) || isOneCell ? SeparatedBy(name) : null;
    }

    private static string SeparatedBy(string marks) =>
        $"this row's cells are separated by {marks}, unlike the header's; give each value in its own column";

    private static string[] Words(string text) =>
        [.. text.Split(AnyMark).Select(word => word.Trim(AroundCell)).Where(word => word.Length > 0)];

    private static bool IsFigure(string cell) =>
        CellNumber.IsNumber(cell.Trim(AroundCell)) || CellDate.Parse(cell, () => true).Value is not null;

    private static bool HoldsSeveral(string cell) => cell.AsSpan().ContainsAny(AnyMark) && !IsFigure(cell);

    private static bool IsProse(string cell) => cell.Contains(' ') && !cell.Any(char.IsDigit);

    private static bool IsYear(string cell) => MarkedYear().IsMatch(cell.Trim(AroundCell));

    /// <summary>A loose separator is one that prose has too, between any two words.</summary>
    private static IEnumerable<(string Name, string[] Cells, bool IsLoose)> Splits(string text) => Separators
        .Where(each => text.AsSpan().ContainsAny(each.Marks))
        .Select(each => (each.Name, text.Split(each.Marks.ToCharArray(), StringSplitOptions.TrimEntries
            | (each.Marks[0] == ' ' ? StringSplitOptions.RemoveEmptyEntries : StringSplitOptions.None)), each.Marks[0] is ' ' or ':'));

    [GeneratedRegex(@"^[0-9]{4}(\.0+)?$")]
    private static partial Regex Year();

    /// <summary>Such as 2021, 2021a, 2021/22 or FY2021.</summary>
    [GeneratedRegex(@"^[^0-9\s,;|]{0,2}[0-9]{4}([^0-9\s,;|]\w{0,4})?$")]
    private static partial Regex MarkedYear();

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex Marks();

    [GeneratedRegex(@"^\W*[0-9]{4} ?[-–/] ?[0-9]{4}\W*$")]
    private static partial Regex SpanOfYears();

    /// <summary>Such as <c>2022 - 900</c> or <c>2022/900</c>. A date and a span of years look like that, and are notes.</summary>
    private bool FitsBetweenAnyMarks(string text) =>
        Marks().Split(text).Where(word => word.Length > 0).ToArray() is var all && all.Length >= columns.Count && Fits(all, true)
        && all.All(word => CellNumber.IsNumber(word) || words.Contains(word) || Labels.IsSex(word))
        && CellDate.Parse(text, () => true).Value is null && !SpanOfYears().IsMatch(text);

    private bool IsYearHeader(int index) =>
        header.Found.Any(each => each.Value.Index == index && each.Key.EndsWith("year", StringComparison.Ordinal));

    /// <summary>
    /// Whether the numeric columns follow one another somewhere in a line, as they do after a name of several words.
    /// A sentence may have two numbers in a row, so two count only where the table starts with a column that is not read.
    /// </summary>
    private bool HasRunOfNumbers(string[] all)
    {
        var numeric = columns.FindAll(column => column.IsNumeric);
        return yearIndex is not null && numeric.Count >= (columns[0].Index > 0 ? 2 : 3)
            && Enumerable.Range(0, Math.Max(0, all.Length - numeric.Count + 1))
                .Any(start => numeric.Index().All(each => each.Item.Fits(all[start + each.Index])));
    }

    private int Score(string[] cells) => columns.Count(column => column.Index < cells.Length && column.Fits(cells[column.Index]));

    /// <summary>
    /// Two cells that fit are enough. One is, if it is the first and every other column has a cell that is not prose.
    /// Between loose separators, the year and most of the cells must fit, since a sentence may have numbers too.
    /// </summary>
    private bool Fits(string[] cells, bool isLoose)
    {
        var (score, firstFits) = (Score(cells), columns[0].Index < cells.Length && columns[0].Fits(cells[columns[0].Index]));
        if (!firstFits && columns[0].IsNumeric)
        {
            return false;
        }

        return isLoose
            ? score >= 2 && 2 * score > Math.Min(columns.Count, cells.Length)
                && (yearIndex is not { } year || (year < cells.Length && IsYear(cells[year])))
            : score >= 2 || (firstFits && columns.Skip(1).All(column => column.Index < cells.Length
                && cells[column.Index].Length > 0 && !IsProse(cells[column.Index])));
    }
}
