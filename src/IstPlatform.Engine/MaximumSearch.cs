namespace IstPlatform.Engine;

/// <summary>
/// Finds the value of a control at which a statistic is greatest while every objective is met. It tries five evenly spaced values, and then
/// halves the spacing around the best one again and again. Neither the statistic nor the objectives need change in one direction.
/// </summary>
internal static class MaximumSearch
{
    private const int FirstGaps = 4;

    /// <param name="resolution">The search ends when the values that it tries lie this close.</param>
    /// <param name="measure">Gives null for a value that has not been run; this then gives null too.</param>
    public static Tuned? Run(double low, double high, double resolution, Func<double, TuningStep?> measure)
    {
        // Values are known by their share of the range, which halving keeps exact.
        var (tried, gap) = (new OrderedDictionary<double, TuningStep>(), 1.0 / FirstGaps);
        List<double> next = [.. Enumerable.Range(0, FirstGaps + 1).Select(i => i * gap)];
        while (true)
        {
            var steps = next.ConvertAll(share => measure(share == 1 ? high : low + (share * (high - low))));
            if (steps.Contains(null))
            {
                return null;
            }

            next.Zip(steps).ToList().ForEach(each => tried[each.First] = each.Second!);
            var (at, best) = tried.MaxBy(each => Merit(each.Value));
            if (gap * (high - low) <= resolution)
            {
                return new Tuned(best.Control, best.Statistic, [.. tried.Values], Failure(best));
            }

            // Where a neighbour gives more and misses an objective, the best value lies at the boundary between the two.
            var sides = Array.FindAll([at - gap, at + gap], share => share is >= 0 and <= 1);
            var blocked = Array.FindAll(
                sides, share => best.Unmet is null && tried.GetValueOrDefault(share) is { Unmet: not null } other
                    && other.Statistic > best.Statistic);
            next = [.. (blocked.Length > 0 ? blocked : sides).Select(share => (at + share) / 2)];
            gap /= 2;
        }
    }

    /// <summary>Any value that meets the objectives is better than one that does not. Of those that do not, the nearest is best.</summary>
    private static (bool, double) Merit(TuningStep step) =>
        step.Unmet is null ? (true, step.Statistic) : (false, step.Margin ?? double.NaN);

    private static string? Failure(TuningStep best) =>
        best.Unmet is not null ? $"no value that was tried meets every objective; the nearest misses {best.Unmet}"
        : double.IsNaN(best.Statistic) ? "the runs give no value of the statistic"
        : null;
}
