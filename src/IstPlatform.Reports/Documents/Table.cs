using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;

namespace IstPlatform.Reports.Documents;

/// <summary>Text, a number, a grade, or a number with its grade.</summary>
public sealed record Cell(string Text = "")
{
    public static Cell Empty { get; } = new();

    /// <summary>In full. A workbook holds this, and a page shows <see cref="Text"/>.</summary>
    public double? Number { get; init; }

    public int Decimals { get; init; }

    public V1.Grade? Grade { get; init; }

    public string? ResultId { get; init; }

    public string? Address { get; init; }

    /// <summary>Links to this trial's page.</summary>
    public string? Trial { get; init; }

    /// <summary>Shows this variant's symbol.</summary>
    public string? Variant { get; init; }

    /// <summary>From 1 for the worst to <see cref="Table.Shades"/> for the best; 0 for none.</summary>
    public int Shade { get; init; }

    public bool Strong { get; init; }

    /// <summary>A key, an id or a seal.</summary>
    public bool Code { get; init; }

    public static implicit operator Cell(string text) => new(text);

    public static Cell Of(double number, int decimals, string? resultId = null) =>
        new(Wording.Number(number, decimals)) { Number = number, Decimals = decimals, ResultId = resultId };

    public static Cell Of(double number) => Of(number, Wording.Decimals(number));

    public static Cell Of(V1.Result? result, DistributionPoint point, V1.Quantity quantity) =>
        result is null ? Empty : Of(result.At(point), quantity.Decimals, result.Id);

    /// <summary>With a mark where it was not tested, and the committee's judgement in brackets.</summary>
    public static Cell Of(V1.Verdict? verdict) => verdict is null ? Empty : Of(verdict.Grade, verdict.Id) with
    {
        Text = Wording.Letter(verdict.Grade) + Wording.Mark(verdict)
            + (verdict.Judgement is { Lapsed: false } judged ? $" ({Wording.Letter(judged.JudgeVerdict.Grade)})" : ""),
    };

    public static Cell Of(V1.Grade grade, string resultId) => new(Wording.Letter(grade)) { Grade = grade, ResultId = resultId };

    public static Cell OfTrial(string name) => new(name) { Trial = name };

    public static Cell OfVariant(string name) => new(name) { Variant = name };
}

/// <param name="Name">Of its sheet in the workbook.</param>
/// <param name="Columns">The headings over each column, from the top down. Neighbours share those that they have in common.</param>
public sealed record Table(string Name, string Title, IReadOnlyList<Cell[]> Columns, IReadOnlyList<Cell[]> Rows) : Block
{
    public const int Shades = 5;

    /// <summary>How many columns name a row. With several, rows that share the first are set as a group.</summary>
    public int Keys { get; init; } = 1;

    public string Note { get; init; } = "";

    /// <summary>On a phone each row is set as a list, since its text is too long for columns.</summary>
    public bool Stacks { get; init; }

    public int HeadingRows => Columns.Max(column => column.Length);

    public static Cell[][] Headed(params string[] headings) => [.. headings.Select(heading => new Cell[] { heading })];

    /// <summary>This one, or none if it has no rows.</summary>
    public IEnumerable<Block> UnlessEmpty() => Rows.Count > 0 ? [this] : [];

    /// <summary>The headings that begin in a row. A short column's last heading reaches down to the body.</summary>
    public IEnumerable<(Cell Heading, int Column, int Across, int Down)> Headings(int row)
    {
        for (var column = 0; column < Columns.Count;)
        {
            var path = Columns[column];
            var isLast = row == path.Length - 1;
            var across = row >= path.Length - 1 ? 1 : Columns.Skip(column).TakeWhile(other => Share(path, other, row + 1)).Count();
            if (row < path.Length)
            {
                yield return (path[row], column, across, isLast ? HeadingRows - row : 1);
            }

            column += across;
        }
    }

    /// <summary>Whether a column is the first under its top heading.</summary>
    public bool StartsGroup(int column) => column > 0 && (Columns[column].Length > 1 || Columns[column - 1].Length > 1)
        && !Share(Columns[column], Columns[column - 1], 1);

    /// <summary>Tables of at most so many columns, which repeat the keys and break between headings where they can.</summary>
    public IEnumerable<Table> Split(int most)
    {
        if (Columns.Count <= most)
        {
            yield return this;
            yield break;
        }

        for (var start = Keys; start < Columns.Count;)
        {
            var limit = start + most - Keys;
            var end = limit >= Columns.Count ? Columns.Count : Enumerable.Range(start + 1, limit - start).Reverse().MinBy(Shared);
            yield return this with
            {
                Title = start == Keys ? Title : $"{Title}, continued",
                Note = end == Columns.Count ? Note : "",
                Columns = [.. Columns.Take(Keys), .. Columns.Take(start..end)],
                Rows = [.. Rows.Select(row => (Cell[])[.. row[..Keys], .. row[start..end]])],
            };
            start = end;
        }

        int Shared(int column) => Enumerable.Range(1, HeadingRows).Count(depth => Share(Columns[column - 1], Columns[column], depth));
    }

    private static bool Share(Cell[] one, Cell[] other, int depth) =>
        one.Length > depth && other.Length > depth && one.AsSpan(0, depth).SequenceEqual(other.AsSpan(0, depth));
}
