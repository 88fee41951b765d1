using CsCheck;
using IstPlatform.Grains.Operations;

namespace IstPlatform.Server.Tests;

public sealed class TimeLeftTests
{
    [Fact]
    public void Steady_work_gives_the_true_time_left_from_a_tenth_of_the_way_on() => Gen.Int[60, 5000].Sample(
        length => Assert.All(
            Follow(length, second => second / length).Where(each => each.Second >= length / 10),
            each => Assert.Equal(length - each.Second, each.Left!.Value.TotalSeconds, 0.01)),
        iter: 20, seed: "0000000000001");

    /// <summary>Taking the time so far for 2% of the whole would announce six and a half hours at the end of the stall.</summary>
    [Fact]
    public void A_posterior_that_holds_up_the_work_for_eight_minutes_announces_nothing() =>
        Assert.All(Follow(480, second => Math.Min(0.02, second / 100)), each => Assert.Null(each.Left));

    [Fact]
    public void An_estimate_is_withdrawn_when_the_work_stalls()
    {
        var seen = Follow(480, second => Math.Min(0.3, second / 100));

        Assert.NotNull(seen[20].Left);
        Assert.All(seen.Skip(35), each => Assert.Null(each.Left));
    }

    [Fact]
    public void A_slow_start_is_not_taken_for_the_rate_of_the_rest()
    {
        var given = Follow(600, second => Math.Max(0, second - 100) / 500).FindAll(each => each.Left is not null);

        Assert.True(given.Count > 400);
        Assert.All(given, each => Assert.InRange(each.Left!.Value.TotalSeconds, 0.99 * (600 - each.Second), 1.25 * (600 - each.Second)));
    }

    /// <summary>What an estimator says at each second.</summary>
    private static List<(int Second, TimeSpan? Left)> Follow(int seconds, Func<double, double> fractionAt)
    {
        var clock = new FakeClock();
        var estimator = new TimeLeftEstimator(clock);
        return [.. Enumerable.Range(0, seconds).Select(second => (clock.Seconds = second, estimator.Observe(fractionAt(second))))];
    }

    private sealed class FakeClock : TimeProvider
    {
        public int Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
