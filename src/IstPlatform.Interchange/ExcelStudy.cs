using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Tables;
using IstPlatform.Studies;
using IstPlatform.Studies.Files;
using IstPlatform.Studies.Tables;

namespace IstPlatform.Interchange;

/// <summary>Moves the tables that a study reads into one workbook, with a sheet for each.</summary>
public static partial class ExcelStudy
{
    public const string WorkbookName = "tables.xlsx";

    private const int LongestSheetName = 31;
    private const string TextFormat = "@";

    /// <summary>
    /// The same study, with the same keys. Columns that its model reads as names are formatted as text, so that Excel leaves them be.
    /// </summary>
    /// <exception cref="ArgumentException">The study has faults.</exception>
    public static StudyFiles From(StudyFiles files)
    {
        var (reading, _, context) = new StudyReader().Open(files, new StudyOverrides());
        var sheets = reading.Faults is [var fault, ..]
            ? throw new ArgumentException($"The study has faults. {fault}", nameof(files))
            : SheetCache.Of(context!).TextSheets.ToList();
        var contents = files.Contents.ToDictionary();
        var manifest = TextDecoder.Decode(StudyFiles.Manifest, contents[StudyFiles.Manifest], new FaultList())!;
        if (sheets.Count == 0)
        {
            return files;
        }

        using var book = new XLWorkbook();
        foreach (var sheet in sheets)
        {
            var name = SheetName(sheet.File, book);
            Fill(book.AddWorksheet(name), sheet);
            contents.Remove(sheet.File);
            manifest = Regex.Replace(manifest, $@"(?<![\w./-]){Regex.Escape(sheet.File)}(?![\w/-])", name);
        }

        using var bytes = new MemoryStream();
        book.SaveAs(bytes);
        contents[WorkbookName] = bytes.ToArray();
        contents[StudyFiles.Manifest] = Encoding.UTF8.GetBytes(ModelLine().Replace(manifest, $"$0\nworkbook: {WorkbookName}", 1));
        return new StudyFiles(contents);
    }

    private static string SheetName(string file, XLWorkbook book)
    {
        var stem = NotInSheetName().Replace(Path.GetFileNameWithoutExtension(file), "_");
        return Enumerable.Range(1, StudyFiles.MostFiles).Select(number => number == 1 ? "" : $"_{number}")
            .Select(suffix => stem[..Math.Min(stem.Length, LongestSheetName - suffix.Length)] + suffix)
            .First(name => !book.Worksheets.Contains(name));
    }

    private static void Fill(IXLWorksheet worksheet, Sheet sheet)
    {
        foreach (var column in sheet.NameColumns)
        {
            worksheet.Column(column + 1).Style.NumberFormat.Format = TextFormat;
        }

        foreach (var (line, row) in sheet.Rows.Index())
        {
            foreach (var (column, text) in row.Cells.Index().Where(cell => cell.Item.Length > 0))
            {
                worksheet.Cell(line + 1, column + 1).Value =
                    sheet.NameColumns.Contains(column) ? text : Value(text, sheet.MarksOf(row, column));
            }
        }

        foreach (var cells in sheet.Rows.SelectMany(row => row.Cells.Index()).GroupBy(cell => cell.Index, cell => cell.Item.Length))
        {
            worksheet.Column(cells.Key + 1).Width = Math.Clamp(cells.Max() + 3, 8, 50);
        }

        worksheet.Row(1).Style.Font.Bold = true;
        worksheet.SheetView.FreezeRows(1);
    }

    /// <summary>Excel keeps 15 digits, so a number that needs more stays text.</summary>
    private static XLCellValue Value(string text, NumberMarks marks) =>
        CellNumber.Parse(text, marks).Value is { } number
        && double.Parse(number.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) == number
            ? number
            : text;

    [GeneratedRegex(@"^model:[^\r\n]*", RegexOptions.Multiline)]
    private static partial Regex ModelLine();

    [GeneratedRegex(@"[^\w-]")]
    private static partial Regex NotInSheetName();
}
