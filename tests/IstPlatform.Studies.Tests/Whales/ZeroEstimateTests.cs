using IstPlatform.Models.Whales.Procedures.Cla;
using IstPlatform.Models.Whales.Projecting;

namespace IstPlatform.Studies.Tests.Whales;

public sealed class ZeroEstimateTests
{
    private const string Positive = "year,sub_area,estimate,sampling_cv,poisson_multiplier\n2001,1E,15000,0.3,\n2001,2,4200,0.45,\n";

    [Fact]
    public void An_empty_column_of_multipliers_changes_no_key() =>
        Assert.Equal(SmallStudy.Clean.Keys(), SmallStudy.Clean.With("abundance.csv", Positive).Keys());

    [Fact]
    public void Managers_are_given_a_zero_in_its_turn_and_in_place_of_a_planned_survey_but_it_is_not_fitted()
    {
        var study = SmallStudy.Clean.WithTrials("  T1: {surveys: {correction: 2, simulate_from: 2000, plan: {first: 2000}}}");
        var (without, with) = (study.Read().Named("T1"), study.With("abundance.csv", Positive + "2000,1E,0,,300\n").Read().Named("T1"));

        var management = ((WhaleProjection)with.Under("V1").Summary.Run).Management;

        Assert.Equal([new SurveyEstimate(2000, 0, 0, 600), new SurveyEstimate(2001, 30000, 0.3)], management.Records[0].Estimates);
        Assert.Equal([2005, 2000], management.Surveys.Areas.Select(area => area.Years[0]));
        Assert.Equal(without.Replicates.Key, with.Replicates.Key);
    }

    [Fact]
    public async Task A_zero_lowers_the_catch_the_more_the_likelier_a_sighting_was()
    {
        static async Task<double> CatchAsync(string row) =>
            (await SmallStudy.Clean.With("abundance.csv", Positive + row).Read().Named("T1").Under("V1").SummaryAsync())
                .Of("mean_catch", "1E").Median.Value;

        var (none, slight, thorough) = (await CatchAsync(""), await CatchAsync("2002,1E,0,,3000\n"), await CatchAsync("2002,1E,0,,300\n"));

        Assert.True(none > slight && slight > thorough, $"{none}, {slight}, {thorough}");
    }

    [Theory]
    [InlineData(SmallStudy.Abundance + "2002,2,0,0\n", "an estimate of 0 needs the column poisson_multiplier: "
        + "the estimate that one sighting would have given. Add it, and leave it empty in the other rows")]
    [InlineData(Positive + "2002,2,0,,\n", "poisson_multiplier is empty")]
    [InlineData(Positive + "2002,1E+2,0,,300\n", "an estimate of 0 cannot be of several areas together; give a row of 0 for each")]
    public void A_zero_that_cannot_be_used_is_refused_with_the_remedy(string table, string cause) => Assert.StartsWith(
        $"abundance.csv:4: {cause}", Assert.Single(SmallStudy.Clean.With("abundance.csv", table).Faults()), StringComparison.Ordinal);
}
