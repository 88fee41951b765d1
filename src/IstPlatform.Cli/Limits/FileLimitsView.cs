using System.Text.Json.Nodes;
using IstPlatform.Cli.Output;
using IstPlatform.Interchange.Limits;
using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Cli.Limits;

/// <summary>The limits that files give: one for each case, or one stock's for each year of a block.</summary>
internal static class FileLimitsView
{
    public static void PrintCases(Printer output, CaseFile file, ClaLimit[] limits)
    {
        var all = file.Cases.Zip(limits, (each, found) => (Case: each, Found: found)).ToList();
        output.Answer(
            () =>
            {
                var table = new TextTable(
                    1, Column.Text("Case"), Column.Number("Year"), Column.Number("Percentile"), Column.Number("Limit"),
                    Column.Number("Pr(protected)"));
                all.ForEach(each => table.Add(
                    each.Case.Name, $"{each.Case.Data.LimitYear}", Words.Short(each.Case.Settings.Percentile),
                    Words.Fixed(each.Found.Limit, 3),
                    Words.Fixed(each.Found.ProbabilityBelowProtection, 4)));
                output.Table(table);
                output.Gap();
                output.Paragraph("The limit is for one year, unrounded and before any phase-out. "
                    + "Pr(protected) is the probability that the stock is at or below the protection level.");
            },
            () => new Records(
                ["name", "limit_year", "percentile", "limit", "probability_below_protection"],
                all.Select(each => new object[]
                {
                    each.Case.Name, each.Case.Data.LimitYear, each.Case.Settings.Percentile, each.Found.Limit,
                    each.Found.ProbabilityBelowProtection,
                })),
            () => file.IsList ? new JsonArray([.. limits.Select(ToJson)]) : ToJson(limits[0]));

        static JsonNode ToJson(ClaLimit found) => Json.Object(("limit", found.Limit));
    }

    public static void PrintBlock(Printer output, StockData stock, BlockRules rules, ClaLimit found)
    {
        var block = rules.Over(stock, found.Limit);
        var records = new Records(["year", "limit", "phase_out"], block.Select(each => new object[] { each.Year, each.Limit, each.Share }));
        output.Answer(
            () =>
            {
                output.Heading($"Catch limits from {stock.Case.LimitYear}{(stock.Name.Length > 0 ? ": " : "")}{stock.Name}");
                output.Paragraph(Basis(stock.Case));
                output.Paragraph(
                    $"At percentile {Words.Short(rules.Cla.Percentile)} the algorithm gives {Words.Fixed(found.Limit, 3)} a year. "
                    + $"The probability that the stock is at or below the protection level is "
                    + $"{Words.Fixed(found.ProbabilityBelowProtection, 4)}.");
                var table = new TextTable(1, Column.Number("Year"), Column.Number("After phase-out"), Column.Number("Limit"));
                block.ForEach(each => table.Add($"{each.Year}", Words.Percent(each.Share), Words.Fixed(each.Limit, 3)));
                output.Gap();
                output.Table(table);
                output.Gap();
                output.Paragraph(stock.AppliesPhaseOut && rules.PhaseOut is { } rule
                    ? $"Limits are unrounded, and fall by {Words.Percent(rule.Step)} a year "
                        + $"once the latest survey is over {rule.AfterYears} years old."
                    : "Limits are unrounded. The file switches phase-out off.");
            },
            () => records,
            () => Json.Object(
                ("limit", found.Limit), ("name", stock.Name), ("limit_year", stock.Case.LimitYear), ("percentile", rules.Cla.Percentile),
                ("probability_below_protection", found.ProbabilityBelowProtection), ("block", records)));
    }

    /// <summary>What was read, so that a user sees at once if it is not what was meant.</summary>
    private static string Basis(ClaCase data) =>
        $"From a total catch of {Words.Short(data.Catches.Sum())} in {data.FirstCatchYear} to {data.LimitYear - 1}, and "
        + Words.Count(data.Surveys.Length, "survey")
        + (data.Surveys.Length > 0 ? $" ({Words.Some(data.Surveys.Select(survey => survey.Year).Order())})." : ".");
}
