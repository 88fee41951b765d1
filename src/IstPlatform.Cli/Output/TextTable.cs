namespace IstPlatform.Cli.Output;

/// <param name="Group">A title over this column and its neighbours of the same group.</param>
internal sealed record Column(string Header, bool AlignRight = false, string Group = "")
{
    public static Column Text(string header, string group = "") => new(header, false, group);

    public static Column Number(string header, string group = "") => new(header, true, group);
}

/// <summary>
/// A table of aligned columns without borders, so that it reads the same piped, pasted or printed. No cell is ever cut or wrapped:
/// a table that is too wide is set as several, one below the other, each of which repeats the key columns.
/// </summary>
/// <param name="keys">How many columns, from the left, say what a row is about.</param>
internal sealed class TextTable(int keys, params IEnumerable<Column> columns)
{
    private const string Between = "  ";

    private readonly Column[] columns =
        [.. columns.Select(column => column with { Header = Terminal.Plain(column.Header), Group = Terminal.Plain(column.Group) })];

    private readonly List<string[]?> rows = [];

    public bool IsEmpty => rows.Count == 0;

    public void Add(params IEnumerable<string> cells) => rows.Add([.. cells.Select(cell => Terminal.Plain(cell))]);

    /// <summary>An empty line between two blocks of rows.</summary>
    public void AddGap()
    {
        if (rows is [.., not null])
        {
            rows.Add(null);
        }
    }

    public bool Fits(int width) => Extent(Enumerable.Range(0, columns.Length), Widths()) <= width;

    public IEnumerable<(string Text, bool IsHeader)> Lay(int width)
    {
        var widths = Widths();
        return Panels(widths, width)
            .SelectMany((panel, index) => index == 0 ? Lay(panel, widths) : Lay(panel, widths).Prepend(("", false)));
    }

    private int[] Widths()
    {
        int[] widths =
        [
            .. columns.Select((column, i) => rows.OfType<string[]>().Select(row => row[i]).Append(column.Header).Max(Terminal.WidthOf)),
        ];

        // A group's title is wrapped at its spaces, and widens the group where its longest word needs that.
        foreach (var group in Groups(Enumerable.Range(0, columns.Length)))
        {
            widths[group[0]] += Math.Max(0, columns[group[0]].Group.Split(' ').Max(Terminal.WidthOf) - Extent(group, widths));
        }

        return widths;
    }

    /// <summary>The columns of each table. A group stays together if it fits on a line. Text that ends a table may run over.</summary>
    private List<List<int>> Panels(int[] widths, int width)
    {
        List<int> fixedPart = [.. Enumerable.Range(0, keys)];
        List<List<int>> panels = [[.. fixedPart]];
        var blocks = Groups(Enumerable.Range(keys, columns.Length - keys))
            .SelectMany(group => Extent([.. fixedPart, .. group], widths) <= width ? [group] : group.Select(i => new List<int> { i }));
        foreach (var block in blocks)
        {
            var mayRunOver = block[0] == columns.Length - 1 && !columns[^1].AlignRight;
            if (panels[^1].Count > keys && !mayRunOver && Extent([.. panels[^1], .. block], widths) > width)
            {
                panels.Add([.. fixedPart]);
            }

            panels[^1].AddRange(block);
        }

        return panels;
    }

    private IEnumerable<(string Text, bool IsHeader)> Lay(List<int> panel, int[] widths)
    {
        var titles = Groups(panel)
            .Select(group => (Width: Extent(group, widths), Lines: Terminal.Wrap(columns[group[0]].Group, Extent(group, widths))))
            .ToList();
        if (panel.Any(i => columns[i].Group.Length > 0))
        {
            for (var above = titles.Max(title => title.Lines.Count); above > 0; above--)
            {
                yield return (Join(titles.Select(title => Pad(above <= title.Lines.Count ? title.Lines[^above] : "", title.Width))), true);
            }

            yield return (Join(titles.Select(title => new string(title.Lines[0].Length > 0 ? '-' : ' ', title.Width))), false);
        }

        yield return (Row(i => columns[i].Header), true);
        foreach (var row in rows.Where(row => row is null || panel.Count == keys || panel.Skip(keys).Any(i => row[i].Length > 0)))
        {
            yield return (row is null ? "" : Row(i => row[i]), false);
        }

        string Row(Func<int, string> cell) => Join(panel.Select(i => Pad(cell(i), widths[i], columns[i].AlignRight)));
    }

    /// <summary>Runs of neighbours with the same title. A column without one stands alone.</summary>
    private List<List<int>> Groups(IEnumerable<int> indices)
    {
        var groups = new List<List<int>>();
        foreach (var i in indices)
        {
            if (groups.Count == 0 || columns[i].Group.Length == 0 || columns[i].Group != columns[groups[^1][0]].Group)
            {
                groups.Add([]);
            }

            groups[^1].Add(i);
        }

        return groups;
    }

    private static int Extent(IEnumerable<int> indices, int[] widths) => indices.Sum(i => widths[i] + Between.Length) - Between.Length;

    private static string Join(IEnumerable<string> cells) => string.Join(Between, cells).TrimEnd();

    private static string Pad(string text, int width, bool alignRight = false)
    {
        var padding = new string(' ', Math.Max(0, width - Terminal.WidthOf(text)));
        return alignRight ? padding + text : text + padding;
    }
}
