namespace IstPlatform.Studies.Tests.Whales;

public sealed class ParameterCheckTests
{
    private const string Free = "{start: 1, min: 0.1, max: 10}";
    private const string OrFix = ", or fix it at a number under conditioning.parameters";
    private const string Unseen = "no estimate above 0 or other target sees stock east, which is in 2. Add one";

    [Fact]
    public void The_size_of_a_stock_that_no_survey_sees_is_refused() => Assert.Equal(
        [$"study.yaml:11: conditioning.likelihood: no data bear on the free parameter K_east: {Unseen}{OrFix}"], Apart("").Faults());

    [Fact]
    public void A_penalty_on_untaken_catch_does_not_see_a_stock() => Assert.Contains(
        Unseen, Assert.Single(Apart("conditioning: {likelihood: {catch_not_taken: {sd: 1}}}").Faults()), StringComparison.Ordinal);

    [Theory]
    [InlineData("conditioning: {parameters: {K_east: 5000}}")]
    [InlineData("conditioning: {likelihood: {depletion: {stock: east, target: 0.9}}}")]
    [InlineData("conditioning: {actual_data: {likelihood: {depletion: {stock: east, target: 0.9}}}}")]
    [InlineData("dispersal: {between: [east, west], rate: 0.01}")]
    [InlineData("reported_catches: catches.csv, areas: {1E: {1E: 1, 2: 0.5}, 2: {2: 0.5}}")]
    public void It_is_allowed_once_it_is_fixed_or_something_bears_on_it(string settings) => Assert.Empty(Apart(settings).Faults());

    [Fact]
    public void A_parameter_that_scaling_cancels_is_refused() => Assert.Equal(
        [
            "study.yaml:20: conditioning.parameters.g: no data bear on the free parameter g: "
            + $"it is in a stock's only entry, which is scaled to 1. Write 1 there{OrFix}",
        ],
        Apart($"conditioning: {{parameters: {{K_east: 5000, g: {Free}}}}}").Replace("mixing.csv", "west,1E,1", "west,1E,g").Faults());

    [Theory]
    [InlineData("gamma")]
    [InlineData("K_esat")]
    [InlineData("reporting_rate")]
    public void A_free_parameter_that_nothing_uses_is_refused(string name) => Assert.Equal(
        [
            $"study.yaml:20: conditioning.parameters.{name}: "
            + "no mixing entry, stock, hunt, setting or likelihood part uses this free parameter; correct its name, or delete it",
        ],
        SmallStudy.Clean.WithTrials($"  T1: {{conditioning: {{parameters: {{{name}: {{start: 1, min: 0.1, max: 1}}}}}}}}").Faults());

    [Fact]
    public void A_parameter_may_be_declared_for_a_matrix_that_no_trial_chooses() => Assert.Empty(
        SmallStudy.Clean.WithTrials($"  T1: {{conditioning: {{parameters: {{g: {Free}, K_other: {Free}}}}}}}")
            .With("mixing.csv", SmallStudy.Mixing + "B,other,1E,1\nB,other,2,g\n").Faults());

    /// <summary>A stock in each sub-area, with a survey of the western one alone.</summary>
    private static SmallStudy Apart(string settings) => SmallStudy.Clean.WithTrials($"  T1: {{{settings}}}")
        .With("mixing.csv", "matrix,stock,sub_area,entry\nA,west,1E,1\nA,west,2,0\nA,east,1E,0\nA,east,2,1\n")
        .Replace("abundance.csv", "2001,2,4200,0.45\n", "");
}
