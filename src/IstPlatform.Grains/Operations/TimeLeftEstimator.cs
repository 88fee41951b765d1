namespace IstPlatform.Grains.Operations;

/// <summary>
/// Estimates the time left from the rate of progress over the later half of the time so far. It gives an estimate only while the two
/// halves of that stretch agree, so neither a slow start nor a stall is taken for the rate of the rest.
/// </summary>
internal sealed class TimeLeftEstimator(TimeProvider clock)
{
    private const double LeastSeconds = 4;
    private const double LeastFraction = 0.05;
    private const double LargestRatioOfRates = 1.5;

    private readonly long started = clock.GetTimestamp();
    private readonly List<Sample> samples = [];

    /// <summary>Notes how much of the work is done now.</summary>
    /// <returns>The time left, or null while no estimate is credible.</returns>
    public TimeSpan? Observe(double fraction)
    {
        var now = new Sample(clock.GetElapsedTime(started).TotalSeconds, fraction);
        samples.RemoveRange(0, Math.Max(0, samples.FindLastIndex(sample => sample.Seconds <= now.Seconds / 2)));
        if (samples.Count == 0 || now.Seconds > 1.01 * samples[^1].Seconds)
        {
            samples.Add(now);
        }

        var middle = samples.FindLastIndex(sample => sample.Seconds <= 0.75 * now.Seconds);
        if (now.Seconds < LeastSeconds || fraction < LeastFraction || middle < 1)
        {
            return null;
        }

        var (earlier, later) = (samples[middle].RateSince(samples[0]), now.RateSince(samples[middle]));
        return Math.Min(earlier, later) > 0 && Math.Max(earlier, later) <= LargestRatioOfRates * Math.Min(earlier, later)
            ? TimeSpan.FromSeconds(Math.Max(0, 1 - fraction) / now.RateSince(samples[0]))
            : null;
    }

    private readonly record struct Sample(double Seconds, double Fraction)
    {
        public double RateSince(Sample before) => (Fraction - before.Fraction) / (Seconds - before.Seconds);
    }
}
