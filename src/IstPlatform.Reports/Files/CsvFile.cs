using System.Globalization;
using System.Text;

namespace IstPlatform.Reports.Files;

/// <summary>Writes RFC 4180 in UTF-8 as R's read.csv takes it. Every row names its review, revision and seal.</summary>
internal static class CsvFile
{
    public static byte[] Header(LongTable table) =>
        Encoding.UTF8.GetBytes($"{string.Join(',', table.Columns)},review,revision,seal,synthetic\n");

    public static byte[] Rows(LongTable table, V1.Edition edition)
    {
        var text = new StringBuilder();
        var ending = Append(new StringBuilder(), [edition.Review, edition.Revision, edition.Seal?.Code, Wording.IsSynthetic(edition)])
            .ToString();
        foreach (var row in table.Rows)
        {
            Append(text, row).Append(',').Append(ending).Append('\n');
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private static StringBuilder Append(StringBuilder text, object?[] row)
    {
        foreach (var value in row)
        {
            _ = value switch
            {
                string words => text.Append(Quoted(words)),
                bool truth => text.Append(truth ? "TRUE" : "FALSE"),
                null or double.NaN or float.NaN => text.Append("NA"),
                _ => text.Append(CultureInfo.InvariantCulture, $"{value}"),
            };
            text.Append(',');
        }

        return text.Remove(text.Length - 1, 1);
    }

    /// <summary>An apostrophe keeps a spreadsheet from running text as a formula.</summary>
    private static string Quoted(string words)
    {
        var plain = Wording.Printable(words);
        var inert = plain.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{plain}" : plain;
        return inert.AsSpan().ContainsAny(",;\"\n") ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : inert;
    }
}
