using IstPlatform.Modelling.Advice;

namespace IstPlatform.Ledger.Audit;

/// <summary>
/// Release 0.1.0 took real limits from a study's first trial. They are discredited unless the study's own settings give the same.
/// </summary>
public static class FirstReleaseLimitsCheck
{
    private const double Tolerance = 1e-6;

    /// <param name="own">What this build gives; null if it refuses.</param>
    public static bool AreDiscredited(CatchLimits stored, CatchLimits? own)
    {
        var pairs = stored.Limits.Join(own?.Limits ?? [], was => (was.Area, was.Year), now => (now.Area, now.Year),
            (was, now) => Math.Abs(was.Limit - now.Limit) / Math.Max(1, now.Limit)).ToList();
        return pairs.Count == 0 || pairs.Exists(gap => gap > Tolerance)
            || !stored.Limits.All(was => own!.Limits.Any(now => now.Area == was.Area));
    }
}
