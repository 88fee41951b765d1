using ClosedXML.Excel;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Documents;
using IstPlatform.Reports.Sections;

namespace IstPlatform.Reports.Files;

/// <summary>The report's tables as sheets. Numbers keep their digits, and text is never a formula.</summary>
internal sealed class Workbook : IDisposable
{
    private const int NoteRow = 3;
    private const int HeadingRow = 4;
    private const int Padding = 3;
    private const int LongestName = 27;
    private const int LongestText = 32_767;
    private const int MostRows = 1_000_000;
    private const int WidestColumn = 80;
    private const double LineHeight = 15;
    private const double TallestRow = 409;

    private static readonly string[] Shades = ["#FFFFFF", "#E8F1FA", "#CFE2F3", "#B0D0EC", "#8DBBE2"];

    private static readonly (string Name, int Width)[] StatisticColumns =
    [
        ("trial", 17), ("variant", 17), ("statistic", 28), ("scope", 12), ("p05", 17), ("median", 17), ("p95", 17), ("id", 20),
        ("mean", 17), ("replicates_used", 19), ("unit", 38), ("notices", 60),
    ];

    private readonly XLWorkbook book = new();
    private readonly HashSet<string> names = new(["History"], StringComparer.OrdinalIgnoreCase); // Excel keeps that one for itself.
    private readonly V1.Edition edition;

    private Workbook(V1.Edition edition)
    {
        this.edition = edition;
        book.Style.Alignment.Vertical = XLAlignmentVerticalValues.Top;
    }

    public static byte[] Of(Outline outline, Section? changes, V1.FitComparison? fits = null)
    {
        var data = outline.Data;
        Section?[] sections = [outline.Advice, outline.Failures, outline.Notes, changes, outline.Performance, outline.Tables,
            FitTables.WithResiduals(fits ?? new())];
        var tables = sections.SelectMany(section => section?.All<Table>() ?? [])
            .Concat(StatisticTables.Details(data, data.Trials).OfType<Table>()).ToList();
        using var workbook = new Workbook(data.Edition);
        tables.Insert(Math.Min(1, tables.Count), Notes(outline));
        tables.ForEach(workbook.Add);
        workbook.Add(outline.Trials);
        workbook.AddStatistics(LongTables.Statistics(data), [.. data.Further.Percents.Select(FurtherColumns.NameOf)]);
        using var bytes = new MemoryStream();
        workbook.book.SaveAs(bytes);
        return bytes.ToArray();
    }

    public void Dispose() => book.Dispose();

    private static Table Notes(Outline outline)
    {
        var data = outline.Data;
        var alerts = EditionNotes.Alerts(data.Edition).Concat(Warnings.Of(data, data.Trials, null));
        return new Table("Notes", "Warnings, assumptions and sources", Table.Headed("Kind", "Text"),
        [
            .. alerts.Select(alert => new Cell[] { "Warning", $"{alert.Heading} {alert.Text}" }),
            .. data.Edition.Notes.Select(note => new Cell[] { EditionNotes.Heading(note.Kind), note.Text }),
        ]);
    }

    private static XLCellValue Value(object? value) => value switch
    {
        double number => double.IsFinite(number) ? number : Wording.Missing,
        int number => number,
        string { Length: > 0 } text => Text(text),
        _ => Blank.Value,
    };

    /// <summary>ClosedXML takes a leading apostrophe for Excel's mark of text, and drops it.</summary>
    private static string Text(string text)
    {
        var plain = Wording.Printable(text.Length < LongestText ? text : text[..(LongestText - 1)]);
        return plain.StartsWith('\'') ? $"'{plain}" : plain;
    }

    private static void Write(IXLCell target, Cell cell)
    {
        target.Value = Value((object?)cell.Number ?? cell.Text);
        if (cell.Number is not null)
        {
            var digits = cell.Decimals > 0 ? $"#,##0.{new string('0', Math.Min(cell.Decimals, 15))}" : "#,##0";
            target.Style.NumberFormat.Format = cell.Grade is { } letter ? $"\"{Wording.Letter(letter)} \"{digits}" : digits;
        }
        else if (cell.Grade is not null)
        {
            target.Style.Alignment.Horizontal = XLAlignmentHorizontalValues.Center;
        }

        var fill = cell.Grade switch
        {
            V1.Grade.Borderline => "#FBD98A",
            V1.Grade.Unacceptable => "#F0A58A",
            _ => cell.Shade > 0 ? Shades[cell.Shade - 1] : null,
        };
        if (fill is not null)
        {
            target.Style.Fill.BackgroundColor = XLColor.FromHtml(fill);
        }

        if (cell.Strong)
        {
            target.Style.Font.Bold = true;
        }
    }

    /// <summary>A spreadsheet need not fit a row to its text on opening. Breaks between words waste some of each line.</summary>
    /// <param name="width">In characters.</param>
    private static void Wrap(IXLCell cell, double width)
    {
        const double UsedShare = 0.85;
        var lines = cell.GetString().Split('\n').Sum(line => Math.Max(1, Math.Ceiling(line.Length / (UsedShare * width))));
        var row = cell.WorksheetRow();
        row.Height = Math.Clamp(LineHeight * lines, row.Height, TallestRow);
        cell.Style.Alignment.SetWrapText();
    }

    private static void SetHead(IXLWorksheet sheet, int rows, int columns, int keys)
    {
        var style = sheet.Range(HeadingRow, 1, HeadingRow + rows - 1, columns).Style;
        style.Font.SetBold().Fill.SetBackgroundColor(XLColor.FromHtml("#EEF2F6"));
        style.Alignment.SetWrapText().Alignment.SetVertical(XLAlignmentVerticalValues.Bottom)
            .Alignment.SetHorizontal(XLAlignmentHorizontalValues.Center);
        sheet.SheetView.Freeze(HeadingRow + rows - 1, keys);
        sheet.PageSetup.SetRowsToRepeatAtTop(1, HeadingRow + rows - 1);
    }

    private IXLWorksheet NewSheet(string name, string title, string note)
    {
        var plain = FileNames.Safe(name).Replace('_', ' ').Trim();
        var sheet = book.AddWorksheet(FileNames.Unused(plain[..Math.Min(plain.Length, LongestName)], names));
        sheet.Cell(1, 1).SetValue(Value(title.Length > 0 ? title : name)).Style.Font.SetBold().Font.SetFontSize(13);
        sheet.Cell(2, 1).Value = Value(Wording.Stamp(edition));
        sheet.Cell(NoteRow, 1).Value = Value(note);
        sheet.PageSetup.SetPageOrientation(XLPageOrientation.Landscape).FitToPages(1, 0);
        return sheet;
    }

    private void Add(Table table)
    {
        var sheet = NewSheet(table.Name, table.Title, table.Note);
        for (var level = 0; level < table.HeadingRows; level++)
        {
            foreach (var (heading, column, across, down) in table.Headings(level))
            {
                var range = sheet.Range(HeadingRow + level, column + 1, HeadingRow + level + down - 1, column + across);
                range.FirstCell().Value = Value(heading.Text);
                if (across * down > 1)
                {
                    range.Merge(checkIntersect: false);
                }

                var lines = Math.Ceiling(heading.Text.Length / (10.0 * across * down));
                sheet.Row(HeadingRow + level).Height = Math.Max(sheet.Row(HeadingRow + level).Height, LineHeight * Math.Min(lines, 5));
            }
        }

        for (var column = 0; column < table.Columns.Count; column++)
        {
            var widest = table.Rows.Select(row => row[column].Text.Length).DefaultIfEmpty().Max();
            sheet.Column(column + 1).Width = Math.Clamp(widest + Padding, 11, WidestColumn);
            foreach (var (row, cells) in table.Rows.Take(MostRows).Index())
            {
                var target = sheet.Cell(HeadingRow + table.HeadingRows + row, column + 1);
                Write(target, cells[column]);
                if (cells[column].Text.Length > WidestColumn - Padding)
                {
                    Wrap(target, WidestColumn);
                }
            }
        }

        if (table.Note.Length > 0)
        {
            var width = sheet.Columns(1, table.Columns.Count).Sum(column => column.Width);
            Wrap(sheet.Range(NoteRow, 1, NoteRow, table.Columns.Count).Merge(checkIntersect: false).FirstCell(), width);
        }

        SetHead(sheet, table.HeadingRows, table.Columns.Count, table.Keys);
    }

    /// <param name="further">The columns of the further percentiles.</param>
    private void AddStatistics(LongTable table, string[] further)
    {
        (string Name, int Width)[] columns = [.. StatisticColumns, .. further.Select(name => (name, 17))];
        var sheet = NewSheet("All statistics", "", "statistics.csv has the same rows, with the Monte Carlo error of each percentile.");
        foreach (var (index, (name, width)) in columns.Index())
        {
            var column = sheet.Column(index + 1);
            column.Width = width;
            if (name is "p05" or "median" or "p95" or "mean" || further.Contains(name))
            {
                column.Style.NumberFormat.SetFormat("#,##0.0000");
            }
        }

        var places = Array.ConvertAll(columns, column => Array.IndexOf(table.Columns, column.Name));
        var row = HeadingRow;
        foreach (var values in table.Rows.Prepend(table.Columns).Take(MostRows))
        {
            for (var column = 0; column < places.Length; column++)
            {
                sheet.Cell(row, column + 1).Value = Value(values[places[column]]);
            }

            row++;
        }

        sheet.Range(HeadingRow, 1, row - 1, places.Length).SetAutoFilter();
        SetHead(sheet, 1, places.Length, 2);
    }
}
