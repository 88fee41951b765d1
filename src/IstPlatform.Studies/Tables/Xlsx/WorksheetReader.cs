using System.Globalization;
using System.Xml;
using IstPlatform.Modelling.Tables;

namespace IstPlatform.Studies.Tables.Xlsx;

/// <summary>Reads the worksheets of one workbook, which share its limits.</summary>
/// <param name="dateStyles">For each cell style, whether it shows a number as a date.</param>
/// <param name="is1904">Whether day 0 is 1 January 1904, as on early Macs.</param>
internal sealed class WorksheetReader(List<string> strings, List<bool> dateStyles, bool is1904)
{
    private const int LastColumn = 1 << 14;
    private const int LastDay = 2_900_000;

    private readonly List<(int Column, string Text, CellType Type)> row = [];
    private long cells;
    private long characters;

    public List<SheetRow> Read(string name, IEnumerable<XmlReader> nodes)
    {
        var (rows, text) = (new List<SheetRow>(), new CellText());
        var (line, column, style, hasFormula, hasValue) = (0, 0, 0, false, false);
        string? kind = null;
        foreach (var node in nodes)
        {
            text.Follow(node);
            switch (node.NodeType, node.LocalName)
            {
                case (XmlNodeType.Element, "row") when node.Depth == 2:
                    (line, column) = (node["r"] is { } number ? Whole(number) : line + 1, -1);
                    row.Clear();
                    break;
                case (XmlNodeType.Element, "c"):
                    column = node["r"] is { } address ? ColumnOf(address) : column + 1;
                    (kind, style, hasFormula, hasValue) = (node["t"], Whole(node["s"] ?? "0"), false, false);
                    break;
                case (XmlNodeType.Element, "f" or "v"):
                    (hasFormula, hasValue) = (hasFormula || node.LocalName == "f", hasValue || node.LocalName == "v");
                    break;
                case (XmlNodeType.EndElement, "c"):
                    var stored = text.Take();
                    var isUnworked = hasFormula && stored.Length == 0 && !(hasValue && kind == "str");
                    Add(column, isUnworked ? (Sheet.NoStoredValue, CellType.Text) : Value(stored, kind, style));
                    break;
                case (XmlNodeType.EndElement, "row") when node.Depth == 2 && row.Count > 0:
                    rows.Add(Finish(name, line, rows));
                    break;
            }
        }

        return rows;
    }

    private static int Whole(string text) => int.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);

    /// <summary>From 0 for A1.</summary>
    private static int ColumnOf(string address) =>
        address.ToUpperInvariant().TakeWhile(char.IsAsciiLetter).Take(4).Aggregate(0, (sum, letter) => (sum * 26) + letter - 'A' + 1) - 1;

    private void Add(int column, (string Text, CellType Type) value)
    {
        if (column is < 0 or >= LastColumn || (row.Count > 0 && column <= row[^1].Column))
        {
            throw new InvalidDataException("A cell is out of place.");
        }

        if (value.Text.Length > 0)
        {
            row.Add((column, value.Text, value.Type));
        }
    }

    private SheetRow Finish(string name, int line, List<SheetRow> earlier)
    {
        var width = row[^1].Column + 1;
        if (Sheet.Excess(earlier.Count + 1, cells += width, 0) is { } excess)
        {
            throw new WorkbookRefusedException($"sheet '{name}', row {line}: {excess}");
        }

        var (texts, types) = (Enumerable.Repeat("", width).ToArray(), new CellType[width]);
        foreach (var (column, text, type) in row)
        {
            (texts[column], types[column]) = (text, type);
            characters += text.Length;
        }

        // Cells share their texts, so a small file can stand for a great deal.
        Package.Require(characters <= Package.MostUnpackedBytes, Package.TooLarge);
        return line > (earlier.LastOrDefault()?.Line ?? 0) ? new SheetRow(line, texts, types) : throw new InvalidDataException();
    }

    private (string Text, CellType Type) Value(string stored, string? kind, int style) => kind switch
    {
        _ when stored.Length == 0 => ("", CellType.Text),
        "s" => (strings[Whole(stored)], CellType.Text),
        "b" => (stored == "0" ? "false" : "true", CellType.Text),
        "d" => (stored.Split('T')[0], CellType.Date),
        "n" or null => Number(double.Parse(stored, NumberStyles.Float, CultureInfo.InvariantCulture), dateStyles.ElementAtOrDefault(style)),
        _ => (stored, CellType.Text),
    };

    private (string Text, CellType Type) Number(double number, bool isDate)
    {
        if (!isDate || number is not (>= 0 and < LastDay))
        {
            return (number.ToString(CultureInfo.InvariantCulture), CellType.Number);
        }

        // Excel counts a 29 February 1900, which never was.
        var dayZero = is1904 ? new DateOnly(1904, 1, 1) : new DateOnly(1899, 12, number < 61 ? 31 : 30);
        return (CellDate.Iso(dayZero.AddDays((int)number)), CellType.Date);
    }
}
