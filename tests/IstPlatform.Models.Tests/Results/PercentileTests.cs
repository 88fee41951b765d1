using IstPlatform.Modelling.Results;
using IstPlatform.Numerics;

namespace IstPlatform.Models.Tests.Results;

public class PercentileTests
{
    [Theory]
    [InlineData(100, 5, 50.5, 96)]
    [InlineData(400, 20, 200.5, 381)]
    [InlineData(7, 1, 4, 7)]
    [InlineData(1, 1, 1, 1)]
    public void Percentiles_are_the_order_statistics_that_the_IWC_uses(int count, double p05, double median, double p95)
    {
        double[] values = [.. Enumerable.Range(1, count).Select(rank => (double)rank)];

        Assert.Equal((p05, median, p95), (Percentiles.P05(values), Percentiles.Median(values), Percentiles.P95(values)));
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.5)]
    [InlineData(0.95)]
    public void An_interval_holds_the_true_quantile_about_95_times_in_100(double p)
    {
        var held = Enumerable.Range(1, 1000).Count(sample =>
        {
            var stream = new RandomStream(1, "intervals", sample, "");
            double[] sorted = [.. Enumerable.Range(0, 100).Select(draw => stream.Uniform(0, draw)).Order()];
            var interval = Percentiles.WithInterval(sorted, p, sorted[(int)(100 * p)]);
            return interval.Low <= p && p <= interval.High;
        });

        Assert.InRange(held, 935, 995);
    }
}
