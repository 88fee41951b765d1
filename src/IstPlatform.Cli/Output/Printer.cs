using System.Text;
using System.Text.Json.Nodes;

namespace IstPlatform.Cli.Output;

internal enum Format
{
    Table,
    Csv,
    Json,

    /// <summary>Only for long tables.</summary>
    Parquet,
}

/// <summary>Standard output. Nothing written through it can act as markup, a terminal escape or a spreadsheet formula.</summary>
internal sealed class Printer(TextWriter writer, Format format)
{
    private const int LongestProse = 120;

    private bool started;

    public Format Format => format;

    public static Printer ForStandardOutput(Format format) =>
        new(new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16) { NewLine = "\n" }, format);

    /// <summary>How many lines a part would fill below another.</summary>
    public static int LinesOf(Action<Printer> part)
    {
        using var text = new StringWriter { NewLine = "\n" };
        part(new Printer(text, Format.Table) { started = true });
        return text.ToString().AsSpan().Count('\n');
    }

    /// <summary>Writes a command's answer in the chosen format. Only that form is worked out.</summary>
    public void Answer(Action table, Func<Records> csv, Func<JsonNode> json)
    {
        switch (format)
        {
            case Format.Csv:
                Csv.Write(writer, csv());
                break;
            case Format.Json:
                writer.WriteLine(Json.ToText(json()));
                break;
            default:
                table();
                break;
        }

        Flush();
    }

    /// <summary>Writes an answer that is one record: as JSON, one object.</summary>
    public void Answer(Action table, params (string Name, object? Value)[] fields)
    {
        var record = new Records([.. fields.Select(field => field.Name)], [[.. fields.Select(field => field.Value)]]);
        Answer(table, () => record, () => record.ToJson()[0]!);
    }

    /// <summary>One line, never wrapped.</summary>
    public void Line(string text)
    {
        writer.WriteLine(Terminal.Plain(text));
        started = true;
    }

    /// <summary>An empty line between two parts; none before the first.</summary>
    public void Gap()
    {
        if (started)
        {
            writer.WriteLine();
        }
    }

    /// <summary>Starts a part.</summary>
    public void Heading(string text)
    {
        Gap();
        Terminal.Wrap(Terminal.Plain(text), Math.Min(Terminal.Width, LongestProse)).ForEach(Strong);
    }

    /// <summary>Wrapped text, whose later lines start under the end of the lead.</summary>
    /// <param name="mostLines">A longer text is cut there, and ends in three points.</param>
    public void Paragraph(string text, string lead = "", int mostLines = int.MaxValue)
    {
        const string Cut = " ...";
        var width = Math.Min(Terminal.Width, LongestProse) - lead.Length;
        var lines = Terminal.Wrap(Terminal.Plain(text.ReplaceLineEndings(" ")), width);
        if (lines.Count > mostLines)
        {
            lines = [.. lines.Take(mostLines - 1), Terminal.Wrap(lines[mostLines - 1], width - Cut.Length)[0] + Cut];
        }

        for (var i = 0; i < lines.Count; i++)
        {
            Line((i == 0 ? lead : new string(' ', lead.Length)) + lines[i]);
        }
    }

    /// <summary>A heading and its items, or nothing where there are none.</summary>
    /// <param name="most">After this many, the rest are only counted.</param>
    public void List(string heading, IEnumerable<string> items, int most = int.MaxValue)
    {
        var all = items.ToList();
        if (all.Count > 0)
        {
            Heading(heading);
            Items(all, most);
        }
    }

    /// <summary>The items of a list, with no heading.</summary>
    /// <param name="listedBy">What shows those beyond the first <paramref name="most"/>.</param>
    public void Items(IReadOnlyList<string> items, int most = int.MaxValue, string listedBy = "--format json")
    {
        foreach (var item in items.Take(most))
        {
            Paragraph(item, "  - ");
        }

        if (items.Count > most)
        {
            Line($"  ... and {items.Count - most} more, which {listedBy} lists");
        }
    }

    public void Table(TextTable table)
    {
        foreach (var (text, isHeader) in table.Lay(Terminal.Width))
        {
            if (isHeader)
            {
                Strong(text);
            }
            else
            {
                Line(text);
            }
        }
    }

    public void Flush() => writer.Flush();

    private void Strong(string plain)
    {
        writer.WriteLine(Terminal.TakesStyles ? $"\e[1m{plain}\e[0m" : plain);
        started = true;
    }
}
