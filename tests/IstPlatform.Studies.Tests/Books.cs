using System.Globalization;
using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;

namespace IstPlatform.Studies.Tests;

/// <summary>Makes workbooks with another program than the one under test.</summary>
internal static class Books
{
    /// <summary>Each sheet as Excel would open its CSV text: whatever looks like a number becomes one.</summary>
    public static byte[] Of(Action<XLWorkbook>? change, params (string Name, string Csv)[] sheets)
    {
        using var book = new XLWorkbook();
        foreach (var (name, csv) in sheets)
        {
            var sheet = book.AddWorksheet(name);
            foreach (var (row, line) in csv.Split('\n').Index())
            {
                foreach (var (column, cell) in line.Split(',').Index().Where(each => each.Item.Length > 0))
                {
                    sheet.Cell(row + 1, column + 1).Value =
                        double.TryParse(cell, CultureInfo.InvariantCulture, out var number) ? number : cell;
                }
            }
        }

        change?.Invoke(book);
        using var bytes = new MemoryStream();
        book.SaveAs(bytes);
        return bytes.ToArray();
    }

    /// <summary>Rewrites the XML of each part whose name has an ending.</summary>
    public static byte[] Rewrite(byte[] book, string ending, Func<string, string> change)
    {
        using var bytes = new MemoryStream();
        using (var source = new ZipArchive(new MemoryStream(book)))
        using (var copy = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var entry in source.Entries)
            {
                using var reader = new StreamReader(entry.Open());
                using var target = copy.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
                var xml = reader.ReadToEnd();
                target.Write(Encoding.UTF8.GetBytes(entry.FullName.EndsWith(ending, StringComparison.Ordinal) ? change(xml) : xml));
            }
        }

        return bytes.ToArray();
    }
}
