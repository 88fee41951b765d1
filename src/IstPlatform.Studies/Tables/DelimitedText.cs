using IstPlatform.Studies.Files;
using IstPlatform.Studies.Reading;
using nietras.SeparatedValues;

namespace IstPlatform.Studies.Tables;

/// <summary>Reads text separated by commas, semicolons, tabs or bars.</summary>
internal static class DelimitedText
{
    public const int MostRows = 1_000_000;

    /// <summary>Null, with a fault, where the file cannot be split into cells.</summary>
    public static Sheet? Read(string file, byte[] bytes, FaultList faults)
    {
        if (TextDecoder.Decode(file, bytes, faults)?.ReplaceLineEndings("\n") is not { } text)
        {
            return null;
        }

        var separator = Separator(text);
        var rows = new List<SheetRow>();
        var line = 1;
        try
        {
            using var reader = Sep.New(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All })
                .FromText(text);
            foreach (var row in reader)
            {
                if (row.Span.Count('"') % 2 == 1 || SwallowsRows(row.Span, separator) || rows.Count == MostRows)
                {
                    faults.Add(file, line, rows.Count == MostRows ? $"a table may have at most {MostRows} rows" : "a quotation mark opens here and does not close");
                    return null;
                }

                var cells = new string[row.ColCount];
                for (var i = 0; i < cells.Length; i++)
                {
                    cells[i] = row[i].ToString().Trim();
                }

                if (cells.Any(cell => cell.Length > 0))
                {
                    rows.Add(new SheetRow(line, cells));
                }

                line += 1 + row.Span.Count('\n');
            }
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            faults.Add(file, line, "this row is too long; look for a quotation mark that does not close");
            return null;
        }

        return new Sheet(file, rows, separator == ',' ? false : CellNumber.DecimalMark(rows.SelectMany(row => row.Cells)));
    }

    /// <summary>The mark that is on most of the first lines. A comma loses a tie, as it may be a decimal mark.</summary>
    private static char Separator(string text)
    {
        var lines = text.Split('\n', 51)[..^1].DefaultIfEmpty(text).ToList();
        return "\t;|,".MaxBy(mark => lines.Count(line => line.Contains(mark)) * 2 + (mark == ',' && !lines.Any(line => line.AsSpan().ContainsAny("\t;|")) ? 1 : 0));
    }

    /// <summary>Whether two stray quotation marks, such as inch signs, have joined rows: a real quoted cell starts with its mark.</summary>
    private static bool SwallowsRows(ReadOnlySpan<char> row, char separator)
    {
        var end = row.IndexOf('\n');
        if (end < 0)
        {
            return false;
        }

        var opening = 0;
        for (var (i, inside) = (0, false); i < end; i++)
        {
            if (row[i] == '"' && (inside = !inside) && (i == 0 || row[i - 1] != '"'))
            {
                opening = i;
            }
        }

        return row[..opening].TrimEnd(' ') is [.., var before] && before != separator;
    }
}
