using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Results;

/// <summary>The variant chosen on the other stocks, and what it adds to the risk of the stock that is set apart.</summary>
internal static class SeparateAdviceView
{
    public static void Print(Printer output, SeparateAdvice? advice, string when)
    {
        if (advice is null)
        {
            return;
        }

        const string Risk = "Relative depletion risk", Extinction = "Added extinction";
        var table = new TextTable(
            1, Column.Text("Hypothesis"), Column.Number("Trials"), Column.Number("least", Risk), Column.Number("most", Risk),
            Column.Number("least", Extinction), Column.Number("most", Extinction));
        foreach (var risk in advice.Risks)
        {
            table.Add(
                risk.Hypothesis, Words.Fixed(risk.Trials.Count, 0), Words.Fixed(risk.MinRisk, 3), Words.Fixed(risk.MaxRisk, 3),
                Words.Percent(risk.MinAddedExtinction), Words.Percent(risk.MaxAddedExtinction));
        }

        output.Heading($"Separate advice on stock {advice.Stock}{when}");
        output.Paragraph($"The grades of {advice.Stock} count in no verdict. {advice.Reason}");
        if (!table.IsEmpty)
        {
            output.Gap();
            output.Table(table);
        }
    }
}
