using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Results;

/// <summary>Advice that is particular to a model, with its evidence.</summary>
internal static class FurtherAdviceView
{
    /// <param name="when">Follows each title.</param>
    public static void Print(Printer output, IEnumerable<FurtherAdvice> all, string when)
    {
        foreach (var advice in all)
        {
            var table = new TextTable(
                1, [Column.Text(advice.RowHeading), Column.Number("Trials"),
                    .. advice.Columns.Select(each => Column.Number(each.Label, each.Group))]);
            foreach (var row in advice.Rows)
            {
                table.Add([row.Label, $"{row.Trials.Count}",
                    .. row.Values.Zip(advice.Columns, (value, column) => Words.Fixed(value, column.Decimals))]);
            }

            output.Heading(advice.Title + when);
            output.Paragraph(advice.Reason);
            if (!table.IsEmpty)
            {
                output.Gap();
                output.Table(table);
            }
        }
    }
}
