using CsCheck;
using MathNet.Numerics;

namespace IstPlatform.Numerics.Tests;

public class PortableMathTests
{
    private const double Ulp = 2.220446049250313e-16;

    [Fact]
    public void Exp_agrees_with_the_library() =>
        Sweep(-708, 709.7, x => AssertClose(Math.Exp(x), PortableMath.Exp(x), 1.5 * Ulp));

    [Fact]
    public void Log_agrees_with_the_library()
    {
        Sweep(-744, 709, x => AssertClose(Math.Log(Math.Exp(x)), PortableMath.Log(Math.Exp(x)), Ulp));
        Sweep(0.5, 2, x => AssertClose(Math.Log(x), PortableMath.Log(x), Ulp));
    }

    [Fact]
    public void Pow_agrees_with_the_library_even_for_huge_results()
    {
        Sweep(0.001, 3, x => AssertClose(Math.Pow(x, 2.39), PortableMath.Pow(x, 2.39), 1.5 * Ulp));
        Sweep(0.9, 1.1, x => AssertClose(Math.Pow(x, 690 / Math.Log(x)), PortableMath.Pow(x, 690 / Math.Log(x)), 8 * Ulp));
    }

    [Fact]
    public void Expm1_and_Log1P_undo_each_other() =>
        Assert.All(
            Seeded.Draw(Gen.Select(Gen.Double[-1, 1], Gen.Int[0, 60], (x, halvings) => Math.ScaleB(x, -halvings)), 10_000),
            small => AssertClose(small, PortableMath.Log1P(PortableMath.Expm1(small)), 4 * Ulp));

    [Fact]
    public void Special_functions_agree_with_MathNet()
    {
        Sweep(-6, 6, x => AssertClose(SpecialFunctions.Erfc(x), PortableMath.Erfc(x), 1e-9));
        Sweep(2.1, 200, x => AssertClose(SpecialFunctions.GammaLn(x), PortableMath.LogGamma(x), 1e-12));
    }

    [Fact]
    public void NormalQuantile_undoes_NormalCdf() =>
        Sweep(-37, -0.5, x => AssertClose(x, PortableMath.NormalQuantile(PortableMath.NormalCdf(x)), 6 * Ulp));

    // Expected values from mpmath at 40 digits.
    [Theory]
    [InlineData("Log1P", 1e-10, 9.999999999500001e-11)]
    [InlineData("Log1P", -0.3, -0.35667494393873234)]
    [InlineData("Log1P", 5.0, 1.791759469228055)]
    [InlineData("Expm1", -1e-10, -9.999999999500001e-11)]
    [InlineData("Expm1", 0.69, 0.9937155332430823)]
    [InlineData("Expm1", 0.71, 1.0339912586467506)]
    [InlineData("Erfc", -1.3, 1.9340079449406524)]
    [InlineData("Erfc", 0.49, 0.4883317388114769)]
    [InlineData("Erfc", 0.51, 0.4707563801588296)]
    [InlineData("Erfc", 3.7, 1.6715105790914599e-07)]
    [InlineData("Erfc", 25.1, 5.5149401896856385e-276)]
    [InlineData("NormalCdf", -36.3, 8.089590659350848e-289)]
    [InlineData("NormalCdf", -1.96, 0.024997895148220435)]
    [InlineData("NormalCdf", 0.3, 0.6179114221889527)]
    [InlineData("NormalCdf", 2.5, 0.9937903346742238)]
    [InlineData("LogNormalCdf", -100.0, -5005.524208694205)]
    [InlineData("LogNormalCdf", -0.1, -0.7761545927302733)]
    [InlineData("LogNormalCdf", 6.0, -9.865876455243758e-10)]
    [InlineData("NormalQuantile", 1e-300, -37.0470962993612)]
    [InlineData("NormalQuantile", 0.0001, -3.7190164854556804)]
    [InlineData("NormalQuantile", 0.001, -3.0902323061678136)]
    [InlineData("NormalQuantile", 0.4999, -0.00025066283008800747)]
    [InlineData("NormalQuantile", 0.975, 1.9599639845400538)]
    [InlineData("LogGamma", 1e-08, 18.42068073818021)]
    [InlineData("LogGamma", 0.4, 0.7966778177017837)]
    [InlineData("LogGamma", 1.0001, -5.771334222047127e-05)]
    [InlineData("LogGamma", 1.9999, -4.227520877215346e-05)]
    [InlineData("LogGamma", 7.3, 7.147892523022248)]
    [InlineData("LogGamma", 12.0, 17.502307845873887)]
    [InlineData("LogGamma", 1000000.0, 12815504.569147611)]
    public void Functions_match_high_precision_values(string function, double x, double expected) =>
        AssertClose(expected, Function(function)(x), 4 * Ulp);

    [Theory]
    [InlineData("Exp", 0, 1)]
    [InlineData("Exp", 710, double.PositiveInfinity)]
    [InlineData("Exp", -745, double.Epsilon)]
    [InlineData("Exp", -746, 0)]
    [InlineData("Exp", double.NegativeInfinity, 0)]
    [InlineData("Exp", double.PositiveInfinity, double.PositiveInfinity)]
    [InlineData("Log", 1, 0)]
    [InlineData("Log", 0, double.NegativeInfinity)]
    [InlineData("Log", -1, double.NaN)]
    [InlineData("Log", double.PositiveInfinity, double.PositiveInfinity)]
    [InlineData("Log1P", -1, double.NegativeInfinity)]
    [InlineData("Log1P", -2, double.NaN)]
    [InlineData("Log1P", double.PositiveInfinity, double.PositiveInfinity)]
    [InlineData("Expm1", double.NegativeInfinity, -1)]
    [InlineData("Erfc", 0, 1)]
    [InlineData("Erfc", double.PositiveInfinity, 0)]
    [InlineData("Erfc", double.NegativeInfinity, 2)]
    [InlineData("NormalCdf", 0, 0.5)]
    [InlineData("NormalCdf", double.NegativeInfinity, 0)]
    [InlineData("NormalCdf", double.PositiveInfinity, 1)]
    [InlineData("LogNormalCdf", double.NegativeInfinity, double.NegativeInfinity)]
    [InlineData("LogNormalCdf", double.PositiveInfinity, 0)]
    [InlineData("NormalQuantile", 0, double.NegativeInfinity)]
    [InlineData("NormalQuantile", 0.5, 0)]
    [InlineData("NormalQuantile", 1, double.PositiveInfinity)]
    [InlineData("NormalQuantile", 1.5, double.NaN)]
    [InlineData("LogGamma", 0, double.PositiveInfinity)]
    [InlineData("LogGamma", 1, 0)]
    [InlineData("LogGamma", 2, 0)]
    [InlineData("LogGamma", double.PositiveInfinity, double.PositiveInfinity)]
    public void Edge_values_are_exact_and_NaN_passes_through(string function, double x, double expected)
    {
        Assert.Equal(expected, Function(function)(x) + 0.0);
        Assert.Equal(double.NaN, Function(function)(double.NaN));
    }

    [Fact]
    public void Pow_treats_edge_values_as_the_library_does()
    {
        double[] bases = [0, double.Epsilon, 0.5, 1, 2, double.MaxValue, double.PositiveInfinity, double.NaN];
        double[] powers = [double.NegativeInfinity, -1e299, -2, 0, 1, 2, 1e299, double.PositiveInfinity, double.NaN];
        Assert.All(bases, x => Assert.All(powers, y => Assert.Equal(Math.Pow(x, y), PortableMath.Pow(x, y))));
    }

    [Fact]
    public void The_bits_are_pinned()
    {
        string[] names = ["Exp", "Log", "Log1P", "Expm1", "Erfc", "NormalCdf", "LogNormalCdf", "LogGamma"];
        var points = Enumerable.Range(1, 4999).Select(i => i / 5000.0).ToArray();
        var values = names.SelectMany(name => points.Select(p => Function(name)(30 * p * p)))
            .Concat(points.Select(p => PortableMath.NormalQuantile(p * p)))
            .Concat(points.Select(p => PortableMath.Pow(p, 2.39)));
        Assert.Equal("a363900f30144b94", Bits.Digest(values));
    }

    private static Func<double, double> Function(string name) =>
        typeof(PortableMath).GetMethod(name)!.CreateDelegate<Func<double, double>>();

    private static void Sweep(double from, double to, Action<double> check)
    {
        for (var i = 0; i < 50_000; i++)
        {
            check(from + ((to - from) * (i + 0.37) / 50_000));
        }
    }

    private static void AssertClose(double expected, double actual, double relative) =>
        Assert.Equal(expected, actual, Math.Abs(expected) * relative);
}
