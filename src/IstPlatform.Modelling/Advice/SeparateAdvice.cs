using IstPlatform.Modelling.Results;

namespace IstPlatform.Modelling.Advice;

/// <summary>A stock that counts in no verdict, as advice on it is given separately.</summary>
/// <param name="Hypothesis">What a trial assumes of it. Trials that assume the same share a row of the advice.</param>
/// <param name="Catch">The name of the statistic that gives the yearly catch from each stock.</param>
/// <param name="Risk">Likewise for the risk that a variant adds; <paramref name="Extinction"/> for whether it kills the stock off.</param>
public sealed record SeparateStock(string Stock, string Hypothesis, string Catch, string Risk, string Extinction);

/// <param name="Verdict">On the other stocks; null for a variant that takes no catch.</param>
public sealed record SeparateRun(string Trial, string Variant, TrialWeight Weight, string Hypothesis, Verdict? Verdict, RunSummary Summary);

/// <summary>The range, over the trials of one hypothesis, of what a variant adds to the harm that incidental catch alone does.</summary>
/// <param name="MinRisk">Of the median relative depletion risk; <paramref name="MaxRisk"/> likewise.</param>
/// <param name="MinAddedExtinction">Of the share of replicates in which the stock dies out only under the variant.</param>
public sealed record AddedRisk(
    string Hypothesis, string[] Trials, double MinRisk, double MaxRisk, double MinAddedExtinction, double MaxAddedExtinction);

/// <summary>
/// Advice that sets one stock apart. The variant is chosen on the other stocks alone: first on their risk, then on the catch from them.
/// What it adds to the risk of the separate stock is then reported. Trials of low weight do not count.
/// </summary>
/// <param name="Variant">Null where none is acceptable.</param>
public sealed record SeparateAdvice(string Stock, string? Variant, string Reason, AddedRisk[] Risks)
{
    /// <summary>
    /// It depends on the weights, so it is worked out when read and is never stored. Null where a run that counts has no grade,
    /// or an unsound conditioning.
    /// </summary>
    /// <param name="runs">Every run of the study.</param>
    public static SeparateAdvice? Review(SeparateStock separate, IReadOnlyList<SeparateRun> runs)
    {
        var stock = separate.Stock;
        var variants = runs.Where(run => run.Weight != TrialWeight.Low && run.Verdict is not null).GroupBy(run => run.Variant)
            .Select(own => new Candidate(own.Key, [.. own],
                VariantAdvice.Review(own.Select(run => new TrialVerdict(run.Trial, run.Weight, run.Verdict!)))))
            .ToList();
        if (variants.Count == 0 || variants.Exists(variant => variant.Advice is null or { Recommendation: Recommendation.Withheld }))
        {
            return null;
        }

        var standing = variants.Min(variant => variant.Advice!.Recommendation);
        if (standing > Recommendation.ForJudgement)
        {
            return new SeparateAdvice(stock, null,
                $"No variant is acceptable for the stocks other than {stock}, so none is recommended.", []);
        }

        var eligible = variants.FindAll(variant => variant.Advice!.Recommendation == standing);
        var best = eligible.OrderBy(variant => variant.Name, StringComparer.Ordinal).MaxBy(variant => variant.CatchBeside(separate))!;
        var kind = standing == Recommendation.Acceptable ? "acceptable" : "at worst borderline on medium-weight trials";
        var reason =
            $"Of the variants that are {kind} for the stocks other than {stock} ({string.Join(", ", eligible.Select(each => each.Name))}), "
            + FormattableString.Invariant(
                $"{best.Name} takes the most from them: {best.CatchBeside(separate):0.0} a year, as a mean of the trials' medians.");
        return new SeparateAdvice(stock, best.Name, reason,
            [.. best.Runs.GroupBy(run => run.Hypothesis).Select(group => Range(separate, group))]);
    }

    private static AddedRisk Range(SeparateStock separate, IGrouping<string, SeparateRun> runs)
    {
        List<Statistic> Of(string name) =>
            [.. runs.SelectMany(run => run.Summary.Statistics).Where(each => each.Name == name && each.Scope == separate.Stock)];
        var risks = Of(separate.Risk).Select(each => each.Median.Value).DefaultIfEmpty(double.NaN).ToList();
        var extinctions = Of(separate.Extinction).Select(each => each.Mean).DefaultIfEmpty(double.NaN).ToList();
        return new AddedRisk(runs.Key, [.. runs.Select(run => run.Trial)], risks.Min(), risks.Max(), extinctions.Min(), extinctions.Max());
    }

    private sealed record Candidate(string Name, SeparateRun[] Runs, VariantAdvice? Advice)
    {
        /// <summary>The median yearly commercial catches from the other stocks, summed, and averaged over the trials.</summary>
        public double CatchBeside(SeparateStock separate) => Runs.OrderBy(run => run.Trial, StringComparer.Ordinal).Sum(run =>
            run.Summary.Statistics.Where(each => each.Name == separate.Catch && each.Scope != separate.Stock)
                .Sum(each => each.Median.Value)) / Runs.Length;
    }
}
