using System.Text.Json;
using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Models.Tests.Procedures.Cla;

public class ClaFaultTests
{
    private static readonly ClaCase Sound = new(2000, [10, 0, 5], [new(2001, 900, 0.2), new(2002, 800, 0.3)], 2003);

    [Fact]
    public void Every_member_of_the_settings_has_one_constant_of_its_name()
    {
        var members = typeof(ClaSettings).GetProperties()
            .ToDictionary(each => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(each.Name));

        Assert.Equal(members.Keys.Order(), ClaConstant.All.Select(constant => constant.Name).Order());
        Assert.All(ClaConstant.All, constant =>
        {
            var changed = constant.With(new ClaSettings(), 77);
            Assert.Equal((77.0, 77.0), (constant.Of(changed), (double)members[constant.Name].GetValue(changed)!));
        });
    }

    [Fact]
    public void Every_setting_refuses_impossible_numbers_under_its_own_name()
    {
        Assert.Empty(new ClaSettings().Faults());
        foreach (var property in typeof(ClaSettings).GetProperties())
        {
            Assert.All([-1, double.NaN, double.PositiveInfinity], value =>
            {
                var settings = new ClaSettings();
                property.SetValue(settings, value);
                Assert.Contains(JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name), Names(settings.Faults()));
            });
        }
    }

    [Fact]
    public void Empty_ranges_and_overshooting_growth_are_refused()
    {
        var empty = new ClaSettings { ProductivityMin = 0.05, DepletionMin = 0.6, DepletionMax = 0.5, BiasMin = 2 };
        Assert.Equal(["productivity_max", "depletion_max", "bias_max"], Names(empty.Faults()));
        Assert.Equal(["productivity_max"], Names(new ClaSettings { ProductivityMax = 5 }.Faults()));
        Assert.Throws<ArgumentException>(() => new ClaAssessor(empty));
    }

    [Fact]
    public void A_case_lists_all_its_faults_at_once()
    {
        var data = new ClaCase(2000, [10, -1], [new(2003, 900, 0.2), new(2001, -5, 0.2), new(2001, 900, 0), new(2002, 0, 0.2)], 2003);

        Assert.Empty(Sound.Faults());
        Assert.Equal(["limit_year"], Names((Sound with { FirstCatchYear = 2004 }).Faults()));
        Assert.Equal(
            ["catches", "catches[1]", "surveys[0].year", "surveys[1].estimate", "surveys[2].cv", "surveys[3].poisson_multiplier"],
            Names(data.Faults()));
        Assert.Throws<ArgumentException>(() => CatchLimitAlgorithm.Limit(data, new ClaSettings(), ClaPrecision.Exact));
    }

    [Theory]
    [InlineData("[[0.04]]", "must have 2 rows of 2")]
    [InlineData("[[0.04, 0], [0.09]]", "must have 2 rows of 2")]
    [InlineData("[[0.04, 0], null]", "must have 2 rows of 2")]
    [InlineData("[[0.04, 0.01], [0.02, 0.09]]", "must be symmetric")]
    [InlineData("[[0.04, 0.07], [0.07, 0.09]]", "must be positive definite")]
    [InlineData("[[0.04, 0.04], [0.04, 0.04]]", "must be positive definite")]
    [InlineData("[[-0.04, 0], [0, 0.09]]", "must be positive definite")]
    public void A_bad_covariance_is_named(string json, string cause)
    {
        var fault = Assert.Single((Sound with { LogCovariance = JsonSerializer.Deserialize<double[][]>(json) }).Faults());
        Assert.Equal("log_covariance", fault.Setting);
        Assert.StartsWith(cause, fault.Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(ClaPrecision.Exact)]
    [InlineData(ClaPrecision.Trial)]
    public void A_case_beyond_double_precision_is_refused_rather_than_answered_wrongly(ClaPrecision precision)
    {
        static ClaCase Recovery(int years) => new(0, [9000, .. new double[years]], [new(years, 9000, 0.2)], years + 1);

        Assert.True(CatchLimitAlgorithm.Limit(Recovery(300), new ClaSettings(), precision).Limit > 0);
        Assert.Throws<UnsolvedCaseException>(() => CatchLimitAlgorithm.Limit(Recovery(700), new ClaSettings(), precision));
    }

    private static string[] Names(IEnumerable<(string Setting, string Cause)> faults) => [.. faults.Select(fault => fault.Setting)];
}
