using System.Buffers;
using System.Globalization;
using nietras.SeparatedValues;

namespace IstPlatform.Reports.Files;

/// <summary>How one kind of CSV output spells what is not a number.</summary>
/// <param name="Printable">Replaces the control characters in a text. It keeps line feeds.</param>
public sealed record CsvDialect(string True, string False, string Null, string NaN, Func<string, string> Printable);

/// <summary>Writes RFC 4180 with the line ends of its target. Numbers keep every bit, and text is safe to open in a spreadsheet.</summary>
public sealed class CsvWriter(TextWriter target, CsvDialect dialect) : IDisposable
{
    /// <summary>Sep's own escaping leaves a semicolon bare, and a spreadsheet in much of Europe would split the cell there.</summary>
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\n");

    private readonly SepWriter writer = new SepWriterOptions(new Sep(','))
    {
        CultureInfo = CultureInfo.InvariantCulture,
        WriteHeader = false,
        DisableColCountCheck = true,
        ColNotSetOption = SepColNotSetOption.Skip,
    }.To(target, leaveOpen: true);

    private readonly (object? Value, string? Text)[] lastSpelt = new (object?, string?)[16];

    /// <param name="names">Our own, which need no quotes.</param>
    public void WriteHeader(ReadOnlySpan<string> names)
    {
        using var row = writer.NewRow();
        for (var i = 0; i < names.Length; i++)
        {
            row[i].Set(names[i]);
        }
    }

    /// <param name="ending">Further cells, as <see cref="Spell"/> gave them, that every row repeats.</param>
    public void WriteRow(ReadOnlySpan<object?> cells, string? ending = null)
    {
        using var row = writer.NewRow();
        for (var i = 0; i < cells.Length; i++)
        {
            switch (cells[i])
            {
                case double number when !double.IsNaN(number):
                    row[i].Format(number);
                    break;
                case float number when !float.IsNaN(number):
                    row[i].Format(number);
                    break;
                case int number:
                    row[i].Format(number);
                    break;
                case var other:
                    row[i].Set(Cell(other, i));
                    break;
            }
        }

        if (ending is not null)
        {
            row[cells.Length].Set(ending);
        }
    }

    /// <summary>Some cells as they would stand in a row.</summary>
    public string Spell(params IEnumerable<object?> cells) => string.Join(',', cells.Select(cell => Cell(cell)));

    public void Dispose() => writer.Dispose();

    /// <summary>A column of names mostly repeats the row above, and is then spelt once.</summary>
    private string Cell(object? value, int column)
    {
        ref var last = ref lastSpelt[column % lastSpelt.Length];
        return last.Text is not null && ReferenceEquals(last.Value, value) ? last.Text : (last = (value, Cell(value))).Text!;
    }

    private string Cell(object? value) => value switch
    {
        string text => Quoted(Inert(dialect.Printable(text))),
        bool truth => truth ? dialect.True : dialect.False,
        null => dialect.Null,
        double.NaN or float.NaN => dialect.NaN,
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    /// <summary>A spreadsheet runs a cell that starts with one of = + - @ as a formula, unless an apostrophe comes first.</summary>
    private static string Inert(string text) => text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
