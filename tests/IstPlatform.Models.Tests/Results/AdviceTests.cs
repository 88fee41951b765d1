using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Models.Tests.Results;

public class AdviceTests
{
    [Theory]
    [InlineData(Grade.Acceptable, Grade.Acceptable, Recommendation.Acceptable)]
    [InlineData(Grade.Acceptable, Grade.Borderline, Recommendation.ForJudgement)]
    [InlineData(Grade.Acceptable, Grade.Unacceptable, Recommendation.PossiblyAcceptableWithResearch)]
    [InlineData(Grade.Borderline, Grade.Acceptable, Recommendation.PossiblyAcceptableWithResearch)]
    [InlineData(Grade.Unacceptable, Grade.Acceptable, Recommendation.Rejected)]
    [InlineData(Grade.Unacceptable, Grade.Unacceptable, Recommendation.Rejected)]
    public void The_review_steps_go_by_weight_and_leave_out_trials_of_low_weight(Grade high, Grade medium, Recommendation expected)
    {
        var advice = Review(On(TrialWeight.High, high), On(TrialWeight.Medium, medium), On(TrialWeight.Low, Grade.Unacceptable));

        Assert.Equal(expected, advice!.Recommendation);
        Assert.DoesNotContain("Low", advice.EvidenceTrials);
    }

    [Fact]
    public void A_trial_with_no_grade_leaves_no_advice() =>
        Assert.Null(Review(On(TrialWeight.High, Grade.Acceptable), On(TrialWeight.Medium, null)));

    [Theory]
    [InlineData(TrialWeight.Medium, Recommendation.Withheld, "the conditioning is unsound in T")]
    [InlineData(TrialWeight.Low, Recommendation.Acceptable, "acceptable on every trial of high or medium weight")]
    public void An_unsound_trial_withholds_the_advice_if_it_counts(TrialWeight weight, Recommendation expected, string reason)
    {
        var advice = Review(On(TrialWeight.High, Grade.Acceptable), new("T", "V", weight, Verdict.OnUnsound("a flaw")));

        Assert.Equal((expected, reason), (advice!.Recommendation, advice.Reason));
    }

    private static VariantAdvice? Review(params AdvisedRun[] runs) =>
        new ReviewSteps(runs).Compute(new OutputSet()).Variants.SingleOrDefault();

    private static AdvisedRun On(TrialWeight weight, Grade? grade) =>
        new($"{weight}", "V", weight, Verdict.NotTested with { Grade = grade });
}
