namespace IstPlatform.Studies.Tests.Whales;

public sealed class SettingsTests
{
    [Theory]
    [InlineData("biology: {mortality: {2: 0.1, 8: 0.05}}", "biology: {mortality: {2: 0.1, 5: ~, 8: 0.05}}")]
    [InlineData(
        "reported_catches: catches.csv, areas: {1E: {1E: 1}, 2: {2: 1}}",
        "reported_catches: catches.csv, areas: {1E: {1E: 1}, 2: {2: 1}, 3: ~}")]
    public void An_entry_that_is_switched_off_is_as_if_never_written(string without, string with) =>
        Assert.Equal(Trial(without).Keys(), Trial(with).Keys());

    [Fact]
    public async Task A_fit_that_runs_out_of_iterations_is_a_failure_of_its_replicate()
    {
        var summary = await Trial("conditioning: {max_iterations: 1}").Read().Named("T1").Under("V0").SummaryAsync();

        Assert.Equal([1, 2], summary.Failed.Select(failed => failed.Replicate));
        Assert.All(summary.Failed, failed => Assert.Equal("the fit reached its limit of iterations without converging", failed.Cause));
    }

    private static SmallStudy Trial(string settings) => SmallStudy.Clean.WithTrials($"  T1: {{{settings}}}");
}
