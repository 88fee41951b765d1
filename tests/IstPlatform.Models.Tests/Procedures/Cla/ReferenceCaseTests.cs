using System.Text.Json;
using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Models.Tests.Procedures.Cla;

/// <summary>Cases whose limits were worked out by the IWC's Fortran and by a separate quadrature.</summary>
public class ReferenceCaseTests
{
    private static readonly JsonSerializerOptions SnakeCase = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    [Theory]
    [InlineData(ClaPrecision.Exact)]
    [InlineData(ClaPrecision.Trial)]
    public void Limits_match_the_reference_values(ClaPrecision precision)
    {
        var path = Repository.ReferenceData("cla/cases.json");
        Assert.SkipWhen(path is null, "The reference data cla/cases.json are absent.");
        using var document = JsonDocument.Parse(File.ReadAllText(path));
        Accuracy.AssertAllowed(document.RootElement.EnumerateArray().Select(element =>
        {
            var data = element.Deserialize<ClaCase>(SnakeCase)!;
            var settings = new ClaSettings { Percentile = element.GetProperty("percentile").GetDouble() };
            var expected = element.GetProperty("limit_quadrature").GetDouble();
            var exact = precision == ClaPrecision.Exact;

            var result = CatchLimitAlgorithm.Limit(data, settings, precision);

            Assert.Equal(
                element.GetProperty("probability_below_protection").GetDouble(), result.ProbabilityBelowProtection, exact ? 1e-5 : 1e-3);
            return Math.Abs(result.Limit - expected) / (exact ? Accuracy.OfExact(expected) : Accuracy.OfTrial(expected, data));
        }));
    }
}
