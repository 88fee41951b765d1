using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace IstPlatform.Testing;

/// <summary>Reads CSV with the framework's parser, which shares no code with the product's readers and writers.</summary>
public static class CsvTable
{
    /// <summary>Each row's cells by heading, exactly as they are written.</summary>
    /// <exception cref="InvalidDataException">A row has more or fewer cells than there are headings.</exception>
    public static List<Dictionary<string, string>> Rows(byte[] file)
    {
        using var parser = new TextFieldParser(new MemoryStream(file)) { Delimiters = [","], TrimWhiteSpace = false };
        var (headings, rows) = (parser.ReadFields()!, new List<Dictionary<string, string>>());
        while (parser.ReadFields() is { } cells)
        {
            rows.Add(cells.Length == headings.Length
                ? headings.Zip(cells).ToDictionary()
                : throw new InvalidDataException($"Row {rows.Count + 1} has {cells.Length} cells under {headings.Length} headings."));
        }

        return rows;
    }

    public static double Number(this Dictionary<string, string> row, string column = "value") =>
        double.Parse(row[column], CultureInfo.InvariantCulture);
}
