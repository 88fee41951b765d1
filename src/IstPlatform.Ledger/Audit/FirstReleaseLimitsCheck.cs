using IstPlatform.Modelling.Advice;

namespace IstPlatform.Ledger.Audit;

/// <summary>
/// Release 0.1.0 took real limits from a study's first trial. They are discredited unless the study's own settings give the same.
/// </summary>
public static class FirstReleaseLimitsCheck
{
    private const double Tolerance = 1e-6;

    /// <param name="own">What this build gives; null if it refuses.</param>
    public static bool AreDiscredited(CatchLimits stored, CatchLimits? own) => own is null || Difference(stored, own) is not null;

    /// <summary>Words for what <paramref name="own"/> gives where it first differs; null where it does not.</summary>
    public static string? Difference(CatchLimits stored, CatchLimits own)
    {
        var pairs = stored.Limits.Join(own.Limits, was => (was.Area, was.Year), now => (now.Area, now.Year), (was, now) => (was, now))
            .ToList();
        foreach (var (was, now) in pairs.Where(pair => Math.Abs(pair.was.Limit - pair.now.Limit) > Tolerance * Math.Max(1, pair.now.Limit)))
        {
            return FormattableString.Invariant($"{now.Limit:F2}, not {was.Limit:F2}, for {was.Area} in {was.Year}");
        }

        var coversAll = pairs.Count > 0 && stored.Limits.All(was => own.Limits.Any(now => now.Area == was.Area));
        return coversAll ? null : "limits for other areas or years";
    }
}
