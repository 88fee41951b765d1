using System.Globalization;
using System.Text.RegularExpressions;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Studies.Files;

namespace IstPlatform.Interchange.Iwc;

/// <summary>The columns of a number on a line, counted from 1.</summary>
/// <param name="ImpliedDecimals">How many of its digits follow the point where none is written; null for an integer.</param>
internal readonly record struct Field(int First, int Width, int? ImpliedDecimals)
{
    public int Last => First + Width - 1;

    public static Field Integer(int first, int last) => new(first, last - first + 1, null);

    public static Field Real(int first, int last, int impliedDecimals = 0) => new(first, last - first + 1, impliedDecimals);

    public string In(string line) => line.Length < First ? "" : line[(First - 1)..Math.Min(line.Length, Last)].Replace(" ", "");
}

/// <summary>
/// Reads a file as the IWC's Fortran does: line by line, by column, and with no regard to labels. Where Fortran would silently read a
/// blank as 0, or cut a number that overruns its columns, this adds a fault and goes on with a stand-in.
/// </summary>
internal sealed partial class ColumnFile
{
    public const int MostLines = 100_000;

    private readonly string name;
    private readonly string[] lines;

    public ColumnFile(InputFile input)
    {
        name = input.Name;
        var text = TextDecoder.Decode(name, input.Bytes, Faults)?.Replace('\u00A0', ' ');
        lines = text?.ReplaceLineEndings("\n").TrimEnd().Split('\n', MostLines + 1) ?? [];
        if (lines.Length > MostLines)
        {
            Faults.Add(name, 0, $"it may have at most {MostLines} lines");
        }

        HasStopped = Faults.Added > 0;
    }

    public FaultList Faults { get; } = new();

    /// <summary>The line last read, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>Whether the reader has lost its place, so that later faults would only mislead.</summary>
    public bool HasStopped { get; private set; }

    public string Current => Peek(0) ?? "";

    /// <summary>A number in Fortran's spellings, such as 1.5D-3; null if it is not one.</summary>
    public static double? Parse(string text, int? impliedDecimals)
    {
        var match = Number().Match(text);
        var (digits, exponent) = (match.Groups["digits"].Value, match.Groups["exponent"]);
        var hasPoint = digits.Contains('.');
        if (!match.Success || (impliedDecimals is null && (hasPoint || exponent.Success)))
        {
            return null;
        }

        var power =
            (exponent.Success ? int.Parse(exponent.Value, CultureInfo.InvariantCulture) : 0) - (hasPoint ? 0 : impliedDecimals ?? 0);
        return double.Parse(FormattableString.Invariant($"{digits}e{power}"), CultureInfo.InvariantCulture) + 0.0;
    }

    /// <summary>A line after the current one, or null past the end.</summary>
    public string? Peek(int ahead) => lines.ElementAtOrDefault(Line + ahead - 1);

    /// <summary>Whether a later line has a number in a field.</summary>
    public bool HasNumber(int ahead, Field field) => Parse(field.In(Peek(ahead) ?? ""), 0) is not null;

    /// <summary>The numbers of the later lines that start with a year and another number.</summary>
    public List<int> RowsAhead() =>
        [.. lines.Index().Skip(Line).Where(each => YearRow().IsMatch(each.Item)).Select(each => each.Index + 1)];

    public void Skip(int count) => Line += count;

    /// <summary>Moves to the next line, which must be there.</summary>
    public string Next(string what)
    {
        if (++Line > lines.Length)
        {
            Line = lines.Length;
            Stop($"the file ends here, before {what}");
        }

        return Current;
    }

    /// <summary>The number that stands alone on the next line, after a label.</summary>
    public double Next(string what, Field field, Allowed allowed)
    {
        Next(what);
        return Read(what, field, allowed, isFirst: true, isLast: true);
    }

    /// <summary>A number on the current line.</summary>
    /// <param name="isFirst">Whether no other field ends just before it; <paramref name="isLast"/> likewise after it.</param>
    public double Read(string what, Field field, Allowed allowed, bool isFirst, bool isLast)
    {
        var (text, place) = (field.In(Current), $"{what} (columns {field.First}-{field.Last})");
        var value = Parse(text, field.ImpliedDecimals);
        var cause = value switch
        {
            _ when Current.AsSpan(0, Math.Min(Current.Length, field.Last)).Contains('\t') =>
                "cannot be found, as the line has a tab; use spaces",
            _ when (isFirst && IsCutAt(field.First - 1)) || (isLast && IsCutAt(field.Last)) => "overruns its columns",
            _ when text.Length == 0 => $"is blank; it must be {allowed.Wording}",
            { } number when allowed.Holds(number) => null,
            null when Parse(text, 0) is not null => $"must be written with digits alone, not as '{text}'",
            _ => $"must be {allowed.WordingFor(value)}, not '{text}'",
        };
        return Check(cause is null, $"{place} {cause}") ? value!.Value : allowed.Example;
    }

    /// <summary>Adds a fault on the current line unless the condition holds, and returns the condition.</summary>
    public bool Check(bool condition, string cause, int? line = null)
    {
        if (!condition && !HasStopped)
        {
            Faults.Add(name, line ?? Line, cause);
        }

        return condition;
    }

    public void Stop(string cause)
    {
        Check(false, cause);
        HasStopped = true;
    }

    [GeneratedRegex("^(?<digits>[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+))([EDed](?<exponent>[-+]?[0-9]{1,3}))?$")]
    private static partial Regex Number();

    [GeneratedRegex("^ *[0-9]{4} +[0-9.]")]
    private static partial Regex YearRow();

    /// <summary>Whether one number runs on from a column into the next.</summary>
    private bool IsCutAt(int column) => column > 0 && column < Current.Length
        && Current[column - 1] is (>= '0' and <= '9') or '.' or '-' && Current[column] is (>= '0' and <= '9') or '.';
}
