using System.Globalization;
using System.Text.RegularExpressions;

namespace IstPlatform.Interchange.Iwc;

/// <summary>A Fortran format for rows of numbers, such as <c>(I4,F10.0,(5F12.0))</c>: I, F, E, D, G, X, T, repeats and brackets.</summary>
internal sealed partial class RowFormat
{
    private const int LongestText = 200;
    private const int MostItems = 2000;

    private readonly List<(char Letter, int Width, int Decimals)> items = [];

    /// <summary>Where a further line of the same row starts: at the last outermost bracket, or else at the beginning.</summary>
    private int restart;

    /// <summary>The fields of a row's first line.</summary>
    public List<Field> FirstLine => FieldsFrom(0);

    public List<Field> LaterLines => FieldsFrom(restart);

    /// <summary>Null where the line does not start with such a format.</summary>
    public static RowFormat? Parse(string line)
    {
        var text = line[..Math.Min(line.Length, LongestText)].Replace(" ", "").ToUpperInvariant();
        var (format, open) = (new RowFormat(), new Stack<(int Start, int Repeats)>());
        for (var token = Token().Match(text); token.Success && text[0] == '('; token = token.NextMatch())
        {
            var repeats = Whole(token, "repeats", 1);
            if (token.Groups["open"].Success)
            {
                format.restart = open.Count == 1 ? format.items.Count : format.restart;
                open.Push((format.items.Count, repeats));
            }
            else if (token.Groups["letter"].Success)
            {
                var item = (token.Groups["letter"].Value[0], Whole(token, "width", 1), Whole(token, "decimals", 0));
                format.items.AddRange(Enumerable.Repeat(item, repeats));
            }
            else if (token.Value == ")" && !format.Repeat(open.Pop()))
            {
                return null;
            }

            if (open.Count == 0)
            {
                return format;
            }
        }

        return null;
    }

    private static int Whole(Match token, string group, int otherwise) =>
        token.Groups[group].Success ? int.Parse(token.Groups[group].Value, CultureInfo.InvariantCulture) : otherwise;

    [GeneratedRegex(@"\G(,|\)|(?<repeats>[1-9][0-9]{0,2})?((?<open>\()|(?<letter>X)"
        + @"|(?<letter>[IFEDGT])(?<width>[1-9][0-9]{0,2})(\.(?<decimals>[0-9]{1,2}))?))")]
    private static partial Regex Token();

    /// <returns>False where that would make too many items.</returns>
    private bool Repeat((int Start, int Repeats) group)
    {
        var once = items[group.Start..];
        if (group.Start + (once.Count * group.Repeats) > MostItems)
        {
            return false;
        }

        items.AddRange(Enumerable.Repeat(once, group.Repeats - 1).SelectMany(each => each));
        return true;
    }

    private List<Field> FieldsFrom(int start)
    {
        var (fields, column) = (new List<Field>(), 1);
        foreach (var (letter, width, decimals) in items.Skip(start))
        {
            if (letter is not ('X' or 'T'))
            {
                fields.Add(new Field(column, width, letter == 'I' ? null : decimals));
            }

            column = letter == 'T' ? width : column + width;
        }

        return fields;
    }
}
