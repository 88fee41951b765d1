using IstPlatform.Modelling.Results;
using IstPlatform.Server.Reviews;
using IstPlatform.Server.Tests.Audit;

namespace IstPlatform.Server.Tests;

public sealed class ComparisonTests(PrivateServer own) : IClassFixture<PrivateServer>
{
    /// <summary>2 × 0.5^n is 0.0625 at 5 and 0.031 at 6; 0.95^n is 0.051 at 58 and 0.048 at 59.</summary>
    [Theory]
    [InlineData(5, 1, "")]
    [InlineData(6, 1, "Median")]
    [InlineData(58, 1, "Median")]
    [InlineData(59, 1, "P05 Median P95")]
    [InlineData(1, 0, "")]
    [InlineData(2, 0, "P05 Median P95")]
    public void A_percentile_moves_only_where_its_intervals_can_be_trusted(int replicates, double spread, string moved)
    {
        Assert.Equal(moved, string.Join(' ', Comparison.Moved(Around(0, spread, replicates), Around(10, spread, 100))));
        Assert.Equal(moved, string.Join(' ', Comparison.Moved(Around(10, spread, 100), Around(0, spread, replicates))));
        Assert.Empty(Comparison.Moved(Around(0, spread, replicates), Around(spread, spread, 100)));
    }

    /// <summary>
    /// Of 100, Wilson's interval for 0 ends at 0.0370, and those for 7 and 8 start at 0.0343 and 0.0411. That for 20 ends at 0.2888, and
    /// those for 38 and 37 start at 0.2910 and 0.2818. For none of 3 it ends at 0.56, and for none of 4 at 0.49.
    /// </summary>
    [Theory]
    [InlineData(0, 0.07, 100, "")]
    [InlineData(0, 0.08, 100, "Mean")]
    [InlineData(0.2, 0.37, 100, "")]
    [InlineData(0.2, 0.38, 100, "Mean")]
    [InlineData(0, 1, 3, "")]
    [InlineData(0, 1, 4, "Mean")]
    [InlineData(double.NaN, 0, 4, "Mean")]
    [InlineData(double.NaN, double.NaN, 0, "")]
    public void A_tally_moves_by_its_mean(double one, double other, int replicates, string moved)
    {
        Assert.Equal(moved, string.Join(' ', Comparison.MovedTally(Around(one, 0, replicates), Around(other, 0, replicates))));
        Assert.Equal(moved, string.Join(' ', Comparison.MovedTally(Around(other, 0, replicates), Around(one, 0, replicates))));
    }

    [Fact]
    public async Task A_diff_takes_from_the_model_which_statistics_are_tallies()
    {
        own.Reader.Drift = new() { Edit = read => read with { Quantities = [read.Quantities[0] with { Tally = true }] } };
        var study = AuditCalls.Small() with { Replicates = 10, Variants = [new("V1", 0.05)] };
        await own.Server.RunAsync(study);
        await own.Server.RunAsync(study with { Variants = [new("V1", 0.95)] }, "a far higher catch");

        var diff = await own.Server.Client.Reviews.DiffRevisionsAsync(
            new() { Review = study.Name, FromRevision = 1, ToRevision = 2 }, cancellationToken: TestServer.Stop);

        Assert.True((await own.Server.ResultsAsync(study)).Quantities[0].Tally);
        Assert.Equal(
            ["final_depletion Mean", "catch Median"], diff.Moved.Select(each => $"{each.After.Statistic} {string.Join(' ', each.Points)}"));
    }

    private static Statistic Around(double centre, double spread, int replicates)
    {
        var percentile = new Percentile(centre, centre - spread, centre + spread);
        return new Statistic("catch", "total", percentile, percentile, percentile, centre, replicates);
    }
}
