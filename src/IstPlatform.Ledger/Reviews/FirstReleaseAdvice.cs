using IstPlatform.Ledger.Events;
using IstPlatform.Modelling.Advice;

namespace IstPlatform.Ledger.Reviews;

/// <summary>A stock that a manifest of release 0.1.0 sets apart, with the names of the statistics that its advice reads.</summary>
public sealed record FirstReleaseStock(string Stock, string Hypothesis, string Catch, string Risk, string Extinction)
{
    public AdviceTerm[] ToTerms() =>
        [new("stock", Stock), new("hypothesis", Hypothesis), new("catch", Catch), new("risk", Risk), new("extinction", Extinction)];
}

/// <summary>
/// Release 0.1.0 sealed no advice, and worked it out on each read. This gives its seals the same advice in the same words.
/// It is frozen: it shares no code with today's advice, and must never change.
/// </summary>
internal static class FirstReleaseAdvice
{
    public const string Release = "0.1.0";

    public static ComputationVersion Computation { get; } = new("advice_of_release_0.1.0", 1);

    public static StudyAdvice Of(AdvisedRun[] runs)
    {
        var counted = Array.FindAll(runs, run => run.Weight != TrialWeight.Low && run.Verdict is not null);
        var separate = Separate(Array.FindAll(counted, run => run.Terms.Length > 0 && !run.OnRequest));
        return new([.. counted.GroupBy(run => run.Variant).Select(Review).OfType<VariantAdvice>()], separate is null ? [] : [separate]);
    }

    private static VariantAdvice? Review(IGrouping<string, AdvisedRun> runs)
    {
        if (Trials(run => run.Verdict!.UnsoundConditioning is not null) is [_, ..] unsound)
        {
            return new(runs.Key, Recommendation.Withheld, $"the conditioning is unsound in {string.Join(", ", unsound)}", unsound);
        }

        (Grade Grade, TrialWeight Weight, Recommendation Then, string Words)[] steps =
        [
            (Grade.Unacceptable, TrialWeight.High, Recommendation.Rejected, "unacceptable on high-weight {0}"),
            (Grade.Unacceptable, TrialWeight.Medium, Recommendation.PossiblyAcceptableWithResearch,
                "unacceptable on medium-weight {0}; the committee judges whether research could rule that out"),
            (Grade.Borderline, TrialWeight.High, Recommendation.PossiblyAcceptableWithResearch,
                "borderline on high-weight {0}; the committee judges whether research could rule that out"),
            (Grade.Borderline, TrialWeight.Medium, Recommendation.ForJudgement,
                "borderline on medium-weight {0}; acceptable if the committee judges that close enough"),
        ];
        return runs.Any(run => run.Verdict!.Grade is null) ? null : steps
            .Select(step => (step, Trials: Trials(run => run.Verdict!.Grade == step.Grade && run.Weight == step.Weight)))
            .Where(each => each.Trials.Length > 0)
            .Select(
                each => new VariantAdvice(runs.Key, each.step.Then, string.Format(null, each.step.Words, string.Join(", ", each.Trials)),
                Trials(run => run.Verdict!.Grade != Grade.Acceptable)))
            .FirstOrDefault(
                new VariantAdvice(runs.Key, Recommendation.Acceptable, "acceptable on every trial of high or medium weight", []));

        string[] Trials(Func<AdvisedRun, bool> which) => [.. runs.Where(which).Select(run => run.Trial)];
    }

    private static FurtherAdvice? Separate(AdvisedRun[] runs)
    {
        var variants = runs.GroupBy(run => run.Variant).Select(own => (Runs: own, Advice: Review(own))).ToList();
        if (variants.Count == 0 || variants.Exists(each => each.Advice is null or { Recommendation: Recommendation.Withheld }))
        {
            return null;
        }

        var (stock, standing) = (Term(runs[0], "stock"), variants.Min(each => each.Advice!.Recommendation));
        var advice = new FurtherAdvice("separate_stock", $"Separate advice on stock {stock}", stock, null,
            $"No variant is acceptable for the stocks other than {stock}, so none is recommended.");
        if (standing > Recommendation.ForJudgement)
        {
            return advice;
        }

        var eligible = variants.Where(each => each.Advice!.Recommendation == standing).Select(each => each.Runs).ToList();
        var best = eligible.MaxBy(CatchBeside)!;
        var kind = standing == Recommendation.Acceptable ? "acceptable" : "at worst borderline on medium-weight trials";
        (string Name, int Decimals)[] measures = [("Relative depletion risk, median", 3), ("Added extinction (share of replicates)", 2)];
        return advice with
        {
            Variant = best.Key,
            Reason = $"Of the variants that are {kind} for the stocks other than {stock} "
                + $"({string.Join(", ", eligible.Select(each => each.Key))}), "
                + FormattableString.Invariant(
                    $"{best.Key} takes the most from them: {CatchBeside(best):0.0} a year, as a mean of the trials' medians."),
            RowHeading = "Hypothesis",
            Columns = [.. measures.SelectMany(each =>
                new AdviceColumn[] { new(each.Name, "Lowest trial", each.Decimals), new(each.Name, "Highest trial", each.Decimals) })],
            Rows =
            [
                .. best.GroupBy(run => Term(run, "hypothesis")).Select(same => new AdviceRow(same.Key, [.. same.Select(run => run.Trial)],
                    [.. Range(same, "risk", each => each.Median.Value), .. Range(same, "extinction", each => each.Mean)])),
            ],
        };

        double CatchBeside(IGrouping<string, AdvisedRun> own) => own.Sum(run => run.Statistics
            .Where(each => each.Name == Term(runs[0], "catch") && each.Scope != stock).Sum(each => each.Median.Value)) / own.Count();

        double[] Range(IEnumerable<AdvisedRun> same, string term, Func<Modelling.Results.Statistic, double> value)
        {
            var values = same.SelectMany(run => run.Statistics).Where(each => each.Name == Term(runs[0], term) && each.Scope == stock)
                .Select(value).DefaultIfEmpty(double.NaN).ToList();
            return [values.Min(), values.Max()];
        }
    }

    private static string Term(AdvisedRun run, string name) => run.Terms.First(term => term.Name == name).Value;
}
