using System.Text.RegularExpressions;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Tables;
using IstPlatform.Studies.Files;
using nietras.SeparatedValues;

namespace IstPlatform.Studies.Tables;

/// <summary>Reads text separated by commas, semicolons, tabs, bars or spaces.</summary>
internal static partial class DelimitedText
{
    private const int LongestLine = 1 << 20;
    private const string Separators = "\t;|,";

    /// <summary>Null, with a fault, where the file cannot be split into cells.</summary>
    public static Sheet? Read(string file, byte[] bytes, FaultList faults)
    {
        if (TextDecoder.Decode(file, bytes, faults)?.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n') is not { } text)
        {
            return null;
        }

        var likeliest = Separator(text);
        var others = (Separators + ' ').Where(mark => mark != likeliest && text.Contains(mark))
            .Select(mark => Read(file, text, mark, [], new FaultList())).OfType<Sheet>();
        return Read(file, text, likeliest, others, faults);
    }

    /// <summary>A quoted cell, or else the spaces and tabs before a cell, at the start of a line or within it.</summary>
    [GeneratedRegex("(?<quoted>\"[^\"\n]*\")|(?<indent>^[ \t]+|[ \t]+$)|[ \t]+", RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex Gap();

    private static Sheet? Read(string file, string text, char separator, IEnumerable<Sheet> otherSplits, FaultList faults)
    {
        var (rows, line) = (new List<SheetRow>(), 1);
        string? fault;
        try
        {
            fault = separator == ' '
                ? Split(Gap().Replace(text, gap => gap.Groups["quoted"].Success ? gap.Value : gap.Groups["indent"].Success ? "" : "\t"),
                    '\t', rows, ref line)
                : Split(text, separator, rows, ref line);
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            fault = "this row is too long; look for a quotation mark that does not close";
        }

        if (fault is not null)
        {
            faults.Add(file, line, fault);
            return null;
        }

        var source = separator switch
        {
            ',' => SheetSource.CommaSeparated,
            ';' => SheetSource.SemicolonSeparated,
            ' ' => SheetSource.SpaceSeparated,
            _ => SheetSource.OtherwiseSeparated,
        };
        return new Sheet(file, rows, source) { Separator = separator, OtherSplits = otherSplits };
    }

    /// <returns>Why it stopped at <paramref name="line"/>, or null at the end of the text.</returns>
    private static string? Split(string text, char separator, List<SheetRow> rows, ref int line)
    {
        using var reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All })
            .FromText(text);
        long cellCount = 0;
        foreach (var row in reader)
        {
            if (row.Span.Count('"') % 2 == 1 || SwallowsRows(row.Span, separator))
            {
                return "a quotation mark opens here and does not close";
            }

            if (row.Span.Length > LongestLine)
            {
                return $"a row may have at most {LongestLine} characters";
            }

            var lines = 1 + row.Span.Count('\n');
            var cells = row.Span.ContainsAnyExcept(separator) ? new string[row.ColCount] : [];
            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = row[i].ToString().Trim();
            }

            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                rows.Add(new SheetRow(line, cells));
                if (Sheet.Excess(rows.Count, cellCount += cells.Length, cells.Max(cell => cell.Length)) is { } excess)
                {
                    return excess;
                }
            }

            line += lines;
        }

        return null;
    }

    /// <summary>
    /// The mark that is on the longest run of the first lines, outside quotes. A comma loses a tie, as it may be a decimal mark;
    /// the header, which has the true separator alone, tells them apart.
    /// </summary>
    private static char Separator(string text)
    {
        var unquoted = string.Concat(text[..Math.Min(text.Length, 1 << 16)].Split('"').Where((_, piece) => piece % 2 == 0));
        var lines = unquoted.Split('\n', StringSplitOptions.RemoveEmptyEntries).Take(50).ToList();
        return Separators.Where(mark => mark == ',' || LongestRun(mark) > 0).MaxBy(LongestRun);

        int LongestRun(char mark)
        {
            var (run, longest) = (0, 0);
            foreach (var line in lines)
            {
                run = line.Contains(mark) ? run + 1 : 0;
                longest = Math.Max(longest, run);
            }

            return longest;
        }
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
