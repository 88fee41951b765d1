using CsCheck;
using IstPlatform.Numerics.Linear;

namespace IstPlatform.Numerics.Tests;

public sealed class VectorMathTests
{
    [Fact]
    public void Exp_matches_the_library_in_double_precision() => Assert.All(
        Seeded.Draw(Gen.Double[-200, 200], 2000), x => Assert.Equal(1, VectorMath.Exp(Lanes.All(x))[3] / Math.Exp(x), 1e-15));

    [Fact]
    public void Log_matches_the_library_in_double_precision() => Assert.All(
        Seeded.Draw(Gen.Double[-600, 600].Select(Math.Exp), 2000),
        x => Assert.Equal(Math.Log(x), VectorMath.Log(Lanes.All(x))[5], 1e-15 * Math.Max(1, Math.Abs(Math.Log(x)))));

    [Fact]
    public void Log_of_one_minus_matches_the_library() => Assert.All(
        Seeded.Draw(Gen.Double[0, 0.5], 2000), h => Assert.Equal(Math.Log(1 - h), VectorMath.LogOneMinus(Lanes.All(h))[7], 1e-15));

    [Fact]
    public void Exp_and_log_match_the_library_in_single_precision() => Assert.All(Seeded.Draw(Gen.Double[-10, 10], 2000), x =>
    {
        Assert.Equal(1, VectorMath.Exp(SingleLanes.All((float)x))[11] / Math.Exp(x), 3e-6);
        Assert.Equal(x, VectorMath.Log(SingleLanes.All((float)Math.Exp(x)))[15], 3e-6);
    });
}
