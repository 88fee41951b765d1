using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Models.Tests.Procedures.Cla;

/// <summary>The accuracy that each precision promises.</summary>
internal static class Accuracy
{
    public static double OfExact(double limit) => Math.Max(0.0003 * limit, 0.001);

    public static double OfTrial(double limit, ClaCase data) =>
        Math.Max(0.002 * limit, 0.00002 * data.Surveys.Select(survey => survey.Estimate).DefaultIfEmpty().Max());

    /// <summary>A trial-precision limit's distance from the exact one, over what is allowed.</summary>
    public static double ShareOfTrial(double actual, ClaCase data, ClaSettings settings)
    {
        var exact = CatchLimitAlgorithm.Limit(data, settings, ClaPrecision.Exact).Limit;
        return actual == exact ? 0 : Math.Abs(actual - exact) / OfTrial(exact, data);
    }

    public static void AssertTrialLimit(double actual, ClaCase data, ClaSettings settings) =>
        Assert.InRange(ShareOfTrial(actual, data, settings), 0, 1);

    /// <summary>Checks errors, each over what is allowed, and prints the figures that the manual quotes.</summary>
    public static void AssertAllowed(IEnumerable<double> shares)
    {
        var sorted = shares.Order().ToArray();
        Assert.NotEmpty(sorted);
        TestContext.Current.TestOutputHelper?.WriteLine(
            FormattableString.Invariant($"{sorted.Length} limits: median {sorted[sorted.Length / 2]:g2}, worst {sorted[^1]:g2}"));
        Assert.All(sorted, share => Assert.InRange(share, 0, 1));
    }
}
