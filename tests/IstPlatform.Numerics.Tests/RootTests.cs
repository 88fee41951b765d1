using CsCheck;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Numerics.Tests;

public class RootTests
{
    [Fact]
    public void It_finds_a_cube_root_from_either_end()
    {
        foreach (var cube in Seeded.Draw(Gen.Double[0.001, 900], 200))
        {
            Assert.Equal(Math.Cbrt(cube), Root.Between(x => (x * x * x) - cube, -10, 10, 1e-14)!.Value, 1e-9);
            Assert.Equal(Math.Cbrt(cube), Root.Between(x => (x * x * x) - cube, 10, -10, 1e-14)!.Value, 1e-9);
        }
    }

    /// <summary>False position alone needs a thousand steps to move off the low side of such a cliff.</summary>
    [Theory]
    [InlineData(1e300)]
    [InlineData(double.PositiveInfinity)]
    public void It_does_not_stop_short_where_false_position_dawdles(double height) =>
        Assert.Equal(0.3, Root.Between(x => x < 0.3 ? -1 : height, 0, 1, tolerance: 0)!.Value, 1e-16);

    [Fact]
    public void There_is_no_root_without_a_change_of_sign_or_across_a_gap()
    {
        Assert.Null(Root.Between(x => 1e-200 * (1 + x), 0, 1, 0));
        Assert.Null(Root.Between(x => x is > 0 and < 1 ? double.NaN : x - 0.5, 0, 1, 1e-9));
    }
}
