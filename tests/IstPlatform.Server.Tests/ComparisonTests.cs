using IstPlatform.Models.Results;
using IstPlatform.Server.Reviews;

namespace IstPlatform.Server.Tests;

public sealed class ComparisonTests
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

    private static Statistic Around(double centre, double spread, int replicates)
    {
        var percentile = new Percentile(centre, centre - spread, centre + spread);
        return new Statistic("catch", "total", percentile, percentile, percentile, centre, replicates);
    }
}
