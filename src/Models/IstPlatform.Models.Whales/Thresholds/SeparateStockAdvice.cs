using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Models.Whales.Thresholds;

/// <summary>A stock that counts in no verdict, as advice on it is given separately.</summary>
/// <param name="Hypothesis">What a trial assumes of it. Trials that assume the same share a row of the advice.</param>
/// <param name="Risk">The name of the statistic that gives the risk which a variant adds.</param>
internal sealed record SeparateStock(string Stock, string Hypothesis, string Risk)
{
    public AdviceTerm[] ToTerms() => [new("stock", Stock), new("hypothesis", Hypothesis), new("risk", Risk)];

    public static SeparateStock Of(AdvisedRun run)
    {
        var terms = run.Terms.ToDictionary(term => term.Name, term => term.Value);
        return new(terms["stock"], terms["hypothesis"], terms["risk"]);
    }
}

/// <summary>
/// The review steps, and advice that sets one stock apart. The variant is chosen on the other stocks alone: first on their risk, then
/// on the catch from them. What it adds to the harm that incidental catch alone does to the separate stock is then reported.
/// </summary>
[ComputationKind("whale.separate_advice", 1 + ReviewSteps.Version)]
public sealed record SeparateStockAdvice(AdvisedRun[] Runs) : Step<StudyAdvice>
{
    private const string Risk = "Relative depletion risk, median";
    private const string Extinction = "Added extinction (share of replicates)";

    public override IEnumerable<Dependency> Needs(IOutputs known) => [];

    public override StudyAdvice Compute(IOutputs upstream) =>
        new ReviewSteps(Runs).Compute(upstream) with { Further = Separate(upstream) is { } advice ? [advice] : [] };

    private static AdviceRow RangeOver(IGrouping<string, AdvisedRun> runs, string stock)
    {
        var own = runs.SelectMany(run => run.Statistics.Where(each => each.Scope == stock), (run, statistic) => (run, statistic)).ToList();
        var risks = own.Where(each => each.statistic.Name == SeparateStock.Of(each.run).Risk)
            .Select(each => each.statistic.Median.Value).DefaultIfEmpty(double.NaN).ToList();
        var extinctions = own.Where(each => each.statistic.Name == WhaleQuantities.AddedExtinction)
            .Select(each => each.statistic.Mean).DefaultIfEmpty(double.NaN).ToList();
        return new(runs.Key, [.. runs.Select(run => run.Trial)], [risks.Min(), risks.Max(), extinctions.Min(), extinctions.Max()]);
    }

    /// <summary>Null where a run that counts has no grade, or an unsound conditioning.</summary>
    private FurtherAdvice? Separate(IOutputs upstream)
    {
        var counted =
            Array.FindAll(Runs, run => run is { Terms.Length: > 0, OnRequest: false, Weight: not TrialWeight.Low, Verdict: not null });
        var (runsOf, variants) = (counted.ToLookup(run => run.Variant), new ReviewSteps(counted).Compute(upstream).Variants);
        if (variants.Length == 0 || variants.Length < runsOf.Count || variants.Any(each => each.Recommendation == Recommendation.Withheld))
        {
            return null;
        }

        var stock = SeparateStock.Of(counted.MinBy(run => run.Trial, StringComparer.Ordinal)!).Stock;
        var advice = new FurtherAdvice("separate_stock", $"Separate advice on stock {stock}", stock, null,
            $"No variant is acceptable for the stocks other than {stock}, so none is recommended.");
        var standing = variants.Min(each => each.Recommendation);
        if (standing > Recommendation.ForJudgement)
        {
            return advice;
        }

        var eligible = variants.Where(each => each.Recommendation == standing).Select(each => each.Variant).ToList();
        var best = eligible.Order(StringComparer.Ordinal).MaxBy(CatchBeside)!;
        var kind = standing == Recommendation.Acceptable ? "acceptable" : "at worst borderline on medium-weight trials";
        return advice with
        {
            Variant = best,
            Reason = $"Of the variants that are {kind} for the stocks other than {stock} ({string.Join(", ", eligible)}), "
                + FormattableString.Invariant(
                    $"{best} takes the most from them: {CatchBeside(best):0.0} a year, as a mean of the trials' medians."),
            RowHeading = "Hypothesis",
            Columns = [new(Risk, "Lowest trial", 3), new(Risk, "Highest trial", 3), new(Extinction, "Lowest trial", 2),
                new(Extinction, "Highest trial", 2)],
            Rows = [.. runsOf[best].GroupBy(run => SeparateStock.Of(run).Hypothesis).Select(runs => RangeOver(runs, stock))],
        };

        // The median yearly commercial catches from the other stocks, summed, and averaged over the trials.
        double CatchBeside(string variant) => runsOf[variant].OrderBy(run => run.Trial, StringComparer.Ordinal).Sum(run => run.Statistics
            .Where(each => each.Name == WhaleQuantities.MeanCatchFromStock && each.Scope != stock).Sum(each => each.Median.Value))
            / runsOf[variant].Count();
    }
}
