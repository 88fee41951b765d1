using IstPlatform.Numerics.Quadrature;

namespace IstPlatform.Numerics.Tests;

public class QuadratureTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(96)]
    public void A_Gauss_rule_integrates_powers_up_to_its_degree(int points)
    {
        var rule = GaussLegendre.Rule(points);
        Assert.All(Enumerable.Range(0, 2 * points), power =>
            Assert.Equal(1.0 / (power + 1), rule.Sum(point => point.Weight * Math.Pow(point.Node, power)), 1e-14));
    }

    [Fact]
    public void A_Chebyshev_series_interpolates_and_integrates_a_smooth_function()
    {
        var series = Through(t => Math.Exp(2 * t));
        Assert.Equal(Math.Exp(0.6), series.At(0.3), 1e-14);
        Assert.Equal((Math.Exp(0.6) - 1) / 2, series.Integral().At(0.3), 1e-14);
        Assert.InRange(series.Error, 0, 1e-13);
    }

    [Fact]
    public void A_Chebyshev_series_reports_a_kink() => Assert.InRange(Through(t => Math.Abs(t - 0.37)).Error, 1e-4, 1);

    private static ChebyshevSeries Through(Func<double, double> function) =>
        ChebyshevSeries.Through([.. Enumerable.Range(0, ChebyshevSeries.Points).Select(i => function(ChebyshevSeries.Node(i)))]);
}
