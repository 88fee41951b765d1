using IstPlatform.Models.Procedures.Cla;

namespace IstPlatform.Models.Tests.Procedures.Cla;

/// <summary>The accuracy that each precision promises.</summary>
internal static class Accuracy
{
    public static double OfExact(double limit) => Math.Max(0.0003 * limit, 0.001);

    public static double OfTrial(double limit, ClaCase data) =>
        Math.Max(0.002 * limit, 0.00002 * data.Surveys.Select(survey => survey.Estimate).DefaultIfEmpty().Max());

    public static void AssertTrialLimit(double actual, ClaCase data, ClaSettings settings)
    {
        var exact = CatchLimitAlgorithm.Limit(data, settings, ClaPrecision.Exact).Limit;
        Assert.Equal(exact, actual, OfTrial(exact, data));
    }
}
