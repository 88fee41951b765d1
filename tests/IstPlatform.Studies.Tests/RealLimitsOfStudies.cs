using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Outside;

namespace IstPlatform.Studies.Tests;

internal static class RealLimitsOfStudies
{
    public static CatchLimits LimitsOf(this Study study, string variant, int year, IDecisionSource? decisions = null)
    {
        var reading = study.RealLimits(variant, year);
        Assert.True(reading.Limits is not null, reading.Refusal);
        return new Recomputation { Outputs = { Decisions = decisions } }.ComputeAsync(reading.Limits).GetAwaiter().GetResult();
    }

    public static double[] Of(this CatchLimits limits, string area, LimitKind? kind = null) =>
        [.. limits.Limits.Where(each => each.Area == area && each.Kind == kind).Select(each => each.Limit)];
}
