using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Thresholds;

namespace IstPlatform.Studies.Tests.Whales;

public sealed class ConditioningCheckTests
{
    /// <summary>The sum of <see cref="SmallStudy.Catches"/>.</summary>
    private const double Caught = 1268.75;

    [Theory]
    [InlineData("slow")]
    [InlineData("fast")]
    public async Task Estimates_typed_in_thousands_let_no_variant_pass_even_on_a_trial_that_is_not_tested(string option)
    {
        var study = SmallStudy.Clean.WithTrials($"  T1: {{use: [{option}], verdicts: {{}}}}");
        var thousands = study.With("abundance.csv", "year,sub_area,estimate,sampling_cv\n2000,1E,15,0.3\n2000,2,4.2,0.45\n");

        var (sound, unsound) = (await VerdictAsync(study), await VerdictAsync(thousands));

        Assert.Null(sound.UnsoundConditioning);
        Assert.Equal((Grade.Unacceptable, false), (unsound.Grade, unsound.Tested));
        Assert.StartsWith("over 10% of the past catch cannot be taken in 2 of 2 fits", unsound.UnsoundConditioning,
            StringComparison.Ordinal);

        static Task<Verdict> VerdictAsync(SmallStudy study) =>
            new Recomputation().ComputeAsync(study.Read().Named("T1").Under("V1").Verdict!, Bundled.Stop);
    }

    [Theory]
    [InlineData("", 0.099, 0.5, 3, null)]
    [InlineData("", 0.101, 0.5, 3, "over 10% of the past catch cannot be taken in 3 of 4 fits")]
    [InlineData("", 0.9, 0, 2, null)]
    [InlineData("max_catch_not_taken: 0.25", 0.2, 0.5, 4, null)]
    [InlineData("", 0, 0.00011, 4, null)]
    [InlineData("", 0, 0.00009, 3, "stock 1 has died out before management begins in 3 of 4 fits")]
    public void A_flaw_must_be_in_most_of_the_fits_that_did_not_fail(
        string settings, double untaken, double depletion, int flawed, string? expected)
    {
        var check = Check(settings);

        var flaw = check.Compute(Fits(check, untaken, depletion, flawed)).Flaw;

        Assert.Equal(expected, flaw?.Split(". Check that 'abundance' and 'catches' are in animals")[0]);
    }

    [Fact]
    public void A_stock_that_counts_in_no_verdict_may_have_died_out()
    {
        var check = Check("") with { Separate = "1" };

        Assert.Null(check.Compute(Fits(check, 0, 0, 4)).Flaw);
    }

    private static ConditioningCheck Check(string settings) =>
        ((ConservationVerdict)SmallStudy.Clean.WithTrials($"  T1: {{verdicts: {{{settings}}}}}").Edit("replicates: 2", "replicates: 6")
            .Read().Named("T1").Under("V1").Verdict!).Check;

    /// <summary>Six made-up fits, of which the first few are flawed and the last two have failed.</summary>
    private static OutputSet Fits(ConditioningCheck check, double untaken, double depletion, int flawed)
    {
        var outputs = new OutputSet();
        foreach (var replicate in check.Replicates.Candidates)
        {
            outputs.Add(check.Replicates.Conditioning, replicate, replicate > 4 ? new Fit { Failure = "stalled" } : new Fit
            {
                Derived = replicate <= flawed
                    ? [new("depletion_1", depletion), new("catch_not_taken", untaken * Caught)]
                    : [new("depletion_1", 0.5), new("catch_not_taken", 0)],
            });
        }

        outputs.Add(check.Replicates, check.Replicates.Compute(outputs));
        return outputs;
    }
}
