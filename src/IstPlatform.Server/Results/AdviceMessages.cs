using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Advice;

namespace IstPlatform.Server.Results;

/// <summary>Turns sealed advice into the API's messages.</summary>
internal static class AdviceMessages
{
    public static void AddTo(V1.VerdictTable table, SealedAdvice? computed, SealedAdvice? judged)
    {
        table.Advice.AddRange(computed?.Advice.Variants.Select(Of) ?? []);
        table.FurtherAdvice.AddRange(computed?.Advice.Further.Select(Of) ?? []);
        table.JudgedAdvice.AddRange(judged?.Advice.Variants.Select(Of) ?? []);
        table.JudgedFurtherAdvice.AddRange(judged?.Advice.Further.Select(Of) ?? []);
        table.AdviceStep = computed is null ? "" : $"{computed.Computation.Kind} {computed.Computation.Version}";
        table.SeparateAdvice = computed?.Advice.Further.Where(IsOnSeparateStock).Select(AsReleased).FirstOrDefault();
    }

    private static V1.Advice Of(VariantAdvice advice) => new()
    {
        Variant = advice.Variant,
        Recommendation = (V1.Recommendation)(advice.Recommendation + 1),
        Reason = advice.Reason,
        EvidenceTrials = { advice.EvidenceTrials },
    };

    private static V1.FurtherAdvice Of(FurtherAdvice advice) => new()
    {
        Name = advice.Name,
        Title = advice.Title,
        Subject = advice.Subject,
        Variant = advice.Variant ?? "",
        Reason = advice.Reason,
        RowHeading = advice.RowHeading,
        Columns =
            { advice.Columns.Select(each => new V1.AdviceColumn { Group = each.Group, Label = each.Label, Decimals = each.Decimals }) },
        Rows = { advice.Rows.Select(each => new V1.AdviceRow { Label = each.Label, Trials = { each.Trials }, Values = { each.Values } }) },
    };

    private static bool IsOnSeparateStock(FurtherAdvice advice) =>
        advice.Name == "separate_stock" && Array.TrueForAll(advice.Rows, row => row.Values.Length == 4);

    /// <summary>Release 0.1.0 gave this one kind of further advice a field of its own.</summary>
    private static V1.SeparateAdvice AsReleased(FurtherAdvice advice) => new()
    {
        Stock = advice.Subject,
        Variant = advice.Variant ?? "",
        Reason = advice.Reason,
        Risks =
        {
            advice.Rows.Select(row => new V1.AddedRisk
            {
                Hypothesis = row.Label,
                Trials = { row.Trials },
                MinRisk = row.Values[0],
                MaxRisk = row.Values[1],
                MinAddedExtinction = row.Values[2],
                MaxAddedExtinction = row.Values[3],
            }),
        },
    };
}
