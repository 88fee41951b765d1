using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Models.Tests.Procedures.Cla;

/// <summary>Trial precision against exact on synthetic stocks, a third with unusual settings. The long runs are on request.</summary>
public class TrialAccuracyTests
{
    [Theory]
    [InlineData(200)]
    [InlineData(3000, Explicit = true)]
    public void Single_cases_agree_with_exact(int cases) => Accuracy.AssertAllowed(Enumerable.Range(10_000, cases).Select(seed =>
    {
        var projection = new SyntheticProjection(seed);
        var settings = seed % 3 == 0 ? projection.UnusualSettings() : new ClaSettings();
        var data = projection.Run(settings, assessments: 3)[^1].Data;
        data = seed % 2 == 0 ? projection.Correlate(data) : data;
        return Accuracy.ShareOfTrial(CatchLimitAlgorithm.Limit(data, settings, ClaPrecision.Trial).Limit, data, settings);
    }));

    [Theory]
    [InlineData(25)]
    [InlineData(400, Explicit = true)]
    public void Every_limit_of_a_projection_agrees_with_exact(int projections) =>
        Accuracy.AssertAllowed(Enumerable.Range(0, projections).SelectMany(seed =>
        {
            var projection = new SyntheticProjection(seed);
            var settings = seed % 3 == 0 ? projection.UnusualSettings() : new ClaSettings();
            return projection.Run(settings, assessments: 20).Select(call => Accuracy.ShareOfTrial(call.Limit, call.Data, settings));
        }));
}
