using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Interchange.Limits;

namespace IstPlatform.Cli.Limits;

/// <summary>The flags that say how to read the tables of <c>--catches</c> and <c>--surveys</c>. Each may be repeated.</summary>
internal sealed class TableFlags
{
    private readonly Option<string[]> filter = Repeated("--where", "COLUMN=VALUE", "chooses rows of the tables");

    private readonly Option<string[]> columns =
        Repeated("--column", "COLUMN=HEADER", "gives a column's header, such as estimate=N or surveys.year=Season");

    private readonly Option<string[]> supplied = Repeated("--supply", "COLUMN=VALUE", "gives the value of a column that a table lacks");
    private readonly Option<string[]> ignored = Repeated("--ignore", "HEADER", "names a column of a wide table that holds no catches");
    private readonly Option<string[]> sheets = Repeated("--sheet", "TABLE=SHEET", "names the sheet of catches or of surveys in a workbook");

    public Option[] All => [filter, columns, supplied, ignored, sheets];

    /// <exception cref="CommandException">A value is not a pair, or is given twice.</exception>
    public StockTableOptions Read(Invocation call) => new(Pairs(call, filter, "column", "sub_area=1W"))
    {
        Columns = Pairs(call, columns, "column", "estimate=N"),
        Supplied = Pairs(call, supplied, "column", "cv=0.2"),
        Ignored = call.Value(ignored) ?? [],
        Sheets = Pairs(call, sheets, "table", "surveys=Sightings"),
    };

    private static Option<string[]> Repeated(string name, string value, string help) =>
        new(name) { HelpName = value, Description = $"With --catches: {help}, and may be repeated." };

    private static Dictionary<string, string> Pairs(Invocation call, Option<string[]> option, string what, string example)
    {
        var pairs = new Dictionary<string, string>();
        foreach (var text in call.Value(option) ?? [])
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [not "" and var key, var value] || !pairs.TryAdd(key, value))
            {
                throw CommandException.BadInput($"{option.Name} takes each {what} once, with its value, such as {example}, not '{text}'.");
            }
        }

        return pairs;
    }
}
