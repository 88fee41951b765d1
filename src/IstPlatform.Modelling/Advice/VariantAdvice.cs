namespace IstPlatform.Modelling.Advice;

public enum Recommendation
{
    Acceptable,

    /// <summary>Borderline on medium-weight trials and no worse: acceptable if the committee finds those close enough.</summary>
    ForJudgement,
    PossiblyAcceptableWithResearch,
    Rejected,

    /// <summary>The conditioning of a trial that counts is unsound, so the review steps are not taken.</summary>
    Withheld,
}

public sealed record TrialVerdict(string Trial, TrialWeight Weight, Verdict Verdict);

/// <summary>Where the review steps leave one variant, and the trials that put it there.</summary>
public sealed record VariantAdvice(Recommendation Recommendation, string Reason, TrialVerdict[] Evidence)
{
    /// <summary>
    /// Applies the review steps. It depends on the weights, so it is worked out when read and is never stored.
    /// Null where a trial that counts has no grade.
    /// </summary>
    /// <param name="verdicts">The variant's verdict on every trial of the study.</param>
    public static VariantAdvice? Review(IEnumerable<TrialVerdict> verdicts)
    {
        var counted = verdicts.Where(each => each.Weight != TrialWeight.Low).ToList();
        if (counted.FindAll(each => each.Verdict.UnsoundConditioning is not null) is [_, ..] unsound)
        {
            return new(Recommendation.Withheld,
                $"the conditioning is unsound in {string.Join(", ", unsound.Select(each => each.Trial))}", [.. unsound]);
        }

        if (counted.Count == 0 || counted.Any(each => each.Verdict.Grade is null))
        {
            return null;
        }

        TrialVerdict[] evidence = [.. counted.Where(each => each.Verdict.Grade != Grade.Acceptable)];
        if (evidence.Length == 0)
        {
            return new(Recommendation.Acceptable, "acceptable on every trial of high or medium weight", []);
        }

        return Step(Grade.Unacceptable, TrialWeight.High, Recommendation.Rejected, "unacceptable on high-weight {0}")
            ?? Step(Grade.Unacceptable, TrialWeight.Medium, Recommendation.PossiblyAcceptableWithResearch,
                "unacceptable on medium-weight {0}; the committee judges whether research could rule that out")
            ?? Step(Grade.Borderline, TrialWeight.High, Recommendation.PossiblyAcceptableWithResearch,
                "borderline on high-weight {0}; the committee judges whether research could rule that out")
            ?? Step(Grade.Borderline, TrialWeight.Medium, Recommendation.ForJudgement,
                "borderline on medium-weight {0}; acceptable if the committee judges that close enough");

        VariantAdvice? Step(Grade grade, TrialWeight weight, Recommendation recommendation, string reason)
        {
            var trials = evidence.Where(each => each.Verdict.Grade == grade && each.Weight == weight).Select(each => each.Trial).ToList();
            return trials.Count == 0
                ? null
                : new(recommendation, reason.Replace("{0}", string.Join(", ", trials), StringComparison.Ordinal), evidence);
        }
    }
}
