using IstPlatform.Modelling.Computations;

namespace IstPlatform.Modelling.Advice;

/// <summary>Weighs each variant's verdicts into advice. Trials of low weight do not count.</summary>
[ComputationKind("review_steps", Version)]
public sealed record ReviewSteps(AdvisedRun[] Runs) : Step<StudyAdvice>
{
    /// <summary>Any change of wording raises it too. A model's own advice that builds on this adds it to its own version.</summary>
    public const int Version = 1;

    public override IEnumerable<Dependency> Needs(IOutputs known) => [];

    public override StudyAdvice Compute(IOutputs upstream) => new(
        [.. Runs.Where(run => run.Verdict is not null).GroupBy(run => run.Variant).Select(Review).OfType<VariantAdvice>()], []);

    /// <summary>Null where a trial that counts has no grade.</summary>
    private static VariantAdvice? Review(IGrouping<string, AdvisedRun> runs)
    {
        var counted = runs.Where(run => run.Weight != TrialWeight.Low).ToList();
        if (counted.Where(run => run.Verdict!.UnsoundConditioning is not null).Select(run => run.Trial).ToArray() is [_, ..] unsound)
        {
            return new(runs.Key, Recommendation.Withheld, $"the conditioning is unsound in {string.Join(", ", unsound)}", unsound);
        }

        if (counted.Count == 0 || counted.Exists(run => run.Verdict!.Grade is null))
        {
            return null;
        }

        const string Research = "; the committee judges whether research could rule that out";
        string[] evidence = [.. counted.Where(run => run.Verdict!.Grade != Grade.Acceptable).Select(run => run.Trial)];
        return Step(Grade.Unacceptable, TrialWeight.High, Recommendation.Rejected, "")
            ?? Step(Grade.Unacceptable, TrialWeight.Medium, Recommendation.PossiblyAcceptableWithResearch, Research)
            ?? Step(Grade.Borderline, TrialWeight.High, Recommendation.PossiblyAcceptableWithResearch, Research)
            ?? Step(
                Grade.Borderline, TrialWeight.Medium, Recommendation.ForJudgement, "; acceptable if the committee judges that close enough")
            ?? new(runs.Key, Recommendation.Acceptable, "acceptable on every trial of high or medium weight", []);

        VariantAdvice? Step(Grade grade, TrialWeight weight, Recommendation recommendation, string sequel)
        {
            var trials = counted.Where(run => run.Verdict!.Grade == grade && run.Weight == weight).Select(run => run.Trial).ToList();
            var finding = $"{grade} on {weight}-weight".ToLowerInvariant();
            return trials.Count == 0 ? null : new(runs.Key, recommendation, $"{finding} {string.Join(", ", trials)}{sequel}", evidence);
        }
    }
}
