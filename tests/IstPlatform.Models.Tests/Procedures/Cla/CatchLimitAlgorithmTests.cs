using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Models.Tests.Procedures.Cla;

public class CatchLimitAlgorithmTests
{
    private static readonly ClaSettings Defaults = new();

    // Synthetic: 20 years of falling catches, and three estimates out of order, one from before the first catch.
    private static readonly ClaCase Sample = new(
        2000,
        [.. Enumerable.Range(0, 20).Select(year => 400.0 - (15 * year))],
        [new(2018, 9000, 0.25), new(1995, 12_000, 0.4), new(2010, 11_000, 0.2)],
        2020);

    private static readonly Dictionary<string, (ClaCase Data, ClaSettings Settings)> Variations = new()
    {
        ["defaults"] = (Sample, Defaults),
        ["correlated"] = (Sample with { LogCovariance = [[0.09, 0.02, 0.04], [0.02, 0.16, -0.01], [0.04, -0.01, 0.06]] }, Defaults),
        ["zero estimate"] = (Sample with { Surveys = [.. Sample.Surveys, new(2015, 0, 0, 900)] }, Defaults),
        ["two in one year"] = (Sample with { Surveys = [.. Sample.Surveys, new(2018, 14_000, 0.3)] }, Defaults),
        ["productivity"] = (Sample, new() { ProductivityMin = 0.01, ProductivityMax = 0.08, GrowthFactor = 2 }),
        ["depletion"] = (Sample, new() { DepletionMin = 0.3, DepletionMax = 0.85 }),
        ["bias"] = (Sample, new() { BiasMin = 0.7, BiasMax = 1.2, ScaleFactor = 3 }),
        ["control law"] = (Sample, new() { Percentile = 0.5, ProtectionLevel = 0.4, Slope = 4.7157 }),
    };

    public static TheoryData<string> VariationNames => [.. Variations.Keys];

    public static TheoryData<ClaPrecision> Precisions => [ClaPrecision.Exact, ClaPrecision.Trial];

    [Fact]
    public void The_distribution_of_the_control_law_has_the_limits_as_its_quantiles()
    {
        var curve = CatchLimitAlgorithm.Distribution(Sample, Defaults, 5);

        Assert.Equal(0.99, curve[^1].Probability, 1e-6);
        Assert.All(curve[1..^1], point => Assert.Equal(
            point.Limit, CatchLimitAlgorithm.Limit(Sample, new() { Percentile = point.Probability }, ClaPrecision.Exact).Limit, 0.01));
    }

    [Theory]
    [MemberData(nameof(VariationNames))]
    public void Every_setting_and_kind_of_estimate_agrees_with_a_plain_quadrature(string name)
    {
        var (data, settings) = Variations[name];
        var plain = new PlainPosterior(data, settings);

        var exact = CatchLimitAlgorithm.Limit(data, settings, ClaPrecision.Exact);
        var trial = CatchLimitAlgorithm.Limit(data, settings, ClaPrecision.Trial);

        Assert.Equal(settings.Percentile, plain.ProbabilityAtMost(exact.Limit), 2e-5);
        Assert.Equal(plain.ProbabilityAtMost(0), exact.ProbabilityBelowProtection, 2e-5);
        Assert.Equal(exact.Limit, trial.Limit, Accuracy.OfTrial(exact.Limit, data));
        Assert.Equal(exact.ProbabilityBelowProtection, trial.ProbabilityBelowProtection, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Precisions))]
    public void No_catch_ever_is_taken_as_a_catch_of_one_in_the_last_year(ClaPrecision precision)
    {
        var expected = CatchLimitAlgorithm.Limit(Sample with { FirstCatchYear = 2019, Catches = [1] }, Defaults, precision);
        Assert.True(expected.Limit > 0);
        Assert.Equal(expected, CatchLimitAlgorithm.Limit(Sample with { Catches = new double[20] }, Defaults, precision));
        Assert.Equal(expected, CatchLimitAlgorithm.Limit(Sample with { FirstCatchYear = 2020, Catches = [] }, Defaults, precision));
    }

    [Theory]
    [MemberData(nameof(Precisions))]
    public void Leading_zero_catches_change_nothing(ClaPrecision precision)
    {
        var padded = Sample with { FirstCatchYear = 1990, Catches = [.. new double[10], .. Sample.Catches] };
        Assert.Equal(CatchLimitAlgorithm.Limit(Sample, Defaults, precision), CatchLimitAlgorithm.Limit(padded, Defaults, precision));
    }

    [Theory]
    [MemberData(nameof(Precisions))]
    public void With_no_positive_estimate_the_limit_is_zero(ClaPrecision precision)
    {
        var prior = CatchLimitAlgorithm.Limit(Sample with { Surveys = [] }, Defaults with { Percentile = 0.9 }, precision);
        var sawNone = CatchLimitAlgorithm.Limit(Sample with { Surveys = [new(2015, 0, 0, 500)] }, Defaults, precision);

        Assert.Equal((0, 0), (prior.Limit, sawNone.Limit));
        Assert.Equal(0.54, prior.ProbabilityBelowProtection, 1e-5);
        Assert.InRange(sawNone.ProbabilityBelowProtection, 0.6, 1);
    }

    [Theory]
    [MemberData(nameof(Precisions))]
    public void A_stock_that_is_probably_below_the_protection_level_gets_exactly_zero(ClaPrecision precision)
    {
        var result = CatchLimitAlgorithm.Limit(Sample with { Surveys = [new(2018, 600, 0.1)] }, Defaults, precision);
        Assert.Equal(0, result.Limit);
        Assert.InRange(result.ProbabilityBelowProtection, Defaults.Percentile, 1);
    }

    [Fact]
    public void A_stock_that_is_all_but_extinct_gets_zero()
    {
        var data = Sample with { Catches = [5000, .. new double[19]], Surveys = [new(2018, 1e-20, 0.2)] };
        Assert.Equal(0, CatchLimitAlgorithm.Limit(data, Defaults, ClaPrecision.Trial).Limit);
    }

    [Theory]
    [InlineData(ClaPrecision.Exact, 1e-40)]
    [InlineData(ClaPrecision.Exact, 1e40)]
    [InlineData(ClaPrecision.Trial, 1e-40)]
    [InlineData(ClaPrecision.Trial, 1e40)]
    public void The_unit_of_abundance_does_not_matter(ClaPrecision precision, double unit)
    {
        var scaled = Sample with
        {
            Catches = [.. Sample.Catches.Select(amount => amount * unit)],
            Surveys = [.. Sample.Surveys.Select(survey => survey with { Estimate = survey.Estimate * unit })],
        };
        var expected = CatchLimitAlgorithm.Limit(Sample, Defaults, precision).Limit;
        Assert.Equal(expected, CatchLimitAlgorithm.Limit(scaled, Defaults, precision).Limit / unit, 1e-5 * expected);
    }

    [Theory]
    [MemberData(nameof(Precisions))]
    public void A_covariance_may_leave_out_zero_estimates_or_hold_ignored_entries_for_them(ClaPrecision precision)
    {
        var data = Sample with { Surveys = [new(2010, 11_000, 0.2), new(2015, 0, 0, 900), new(2018, 9000, 0.3)] };
        var expected = CatchLimitAlgorithm.Limit(data, Defaults, precision).Limit;
        double[][][] forms = [[[0.04, 0], [0, 0.09]], [[0.04, 7, 0], [0, 0, 0], [0, 0, 0.09]]];
        var limits = forms.Select(form => CatchLimitAlgorithm.Limit(data with { LogCovariance = form }, Defaults, precision).Limit);
        Assert.All(limits, limit => Assert.Equal(expected, limit, 1e-5 * expected));
    }

    // If this fails, a change has moved the numbers: raise CatchLimitAlgorithm.Version with the digests.
    [Theory]
    [InlineData(ClaPrecision.Exact, "b6ee162b43b2af3d")]
    [InlineData(ClaPrecision.Trial, "86a1129c8bfad867")]
    public void The_bits_are_pinned(ClaPrecision precision, string digest)
    {
        var results = Variations.Values.Select(variation => CatchLimitAlgorithm.Limit(variation.Data, variation.Settings, precision));
        var values = results.SelectMany(result => new[] { result.Limit, result.ProbabilityBelowProtection });
        Assert.Equal((2, digest), (CatchLimitAlgorithm.Version, Bits.Digest(values)));
    }
}
