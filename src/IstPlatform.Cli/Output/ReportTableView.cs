using IstPlatform.Reports.Documents;

namespace IstPlatform.Cli.Output;

/// <summary>Prints one of the report's tables, with its title and its note.</summary>
internal static class ReportTableView
{
    public static void Table(this Printer output, Table table)
    {
        var text = new TextTable(table.Keys, [.. table.Columns.Select((headings, i) =>
            new Column(headings[^1].Text, table.Rows.Any(row => row[i].Number is not null), headings.Length > 1 ? headings[0].Text : ""))]);
        foreach (var row in table.Rows)
        {
            text.Add([.. row.Select(cell => cell.Text)]);
        }

        output.Heading(table.Title);
        output.Table(text);
        output.Paragraph(table.Note);
    }
}
