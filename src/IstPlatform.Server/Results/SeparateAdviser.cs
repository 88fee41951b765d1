using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Server.Results;

/// <summary>Works out the advice of a study that sets one stock apart.</summary>
internal static class SeparateAdviser
{
    /// <summary>Null for any other study, and while the results are partial.</summary>
    public static async Task<V1.SeparateAdvice?> AdviseAsync(
        Editions editions, Edition edition, Dictionary<(string Trial, string Variant), Verdict> verdicts, CancellationToken cancellation)
    {
        var runs = edition.Manifest.RequiredRuns().Where(each => each.Trial.Separate is not null).ToList();
        if (runs.Count == 0 || edition.Manifest.IsPartial)
        {
            return null;
        }

        var summaries = await editions.ReadAsync<RunSummary>(edition, runs.Select(each => each.Run.Summary), cancellation);
        var separate = runs.MinBy(each => each.Trial.Name, StringComparer.Ordinal).Trial.Separate!;
        var advice = SeparateAdvice.Review(separate, runs.ConvertAll(each => new SeparateRun(
            each.Trial.Name, each.Run.Name, each.Trial.Weight, each.Trial.Separate!.Hypothesis,
            verdicts.GetValueOrDefault((each.Trial.Name, each.Run.Name)), summaries[each.Run.Summary.Key])));
        return advice is null ? null : new V1.SeparateAdvice
        {
            Stock = advice.Stock,
            Variant = advice.Variant ?? "",
            Reason = advice.Reason,
            Risks = { advice.Risks.Select(Of) },
        };
    }

    private static V1.AddedRisk Of(AddedRisk risk) => new()
    {
        Hypothesis = risk.Hypothesis,
        Trials = { risk.Trials },
        MinRisk = risk.MinRisk,
        MaxRisk = risk.MaxRisk,
        MinAddedExtinction = risk.MinAddedExtinction,
        MaxAddedExtinction = risk.MaxAddedExtinction,
    };
}
