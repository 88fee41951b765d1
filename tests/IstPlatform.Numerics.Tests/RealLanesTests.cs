using CsCheck;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Numerics.Tests;

public sealed class RealLanesTests
{
    [Fact]
    public void Each_lane_gets_the_bits_of_a_plain_number()
    {
        double[] special = [0, 1, -1, 1e-300, 1e300, double.NaN];
        var number = Gen.OneOf(Gen.Double[-3, 3], Gen.Int[0, 5].Select(i => special[i]));
        foreach (var values in Seeded.Draw(number.Array[1, RealLanes.Count], 1000))
        {
            var together = EveryOperation(LaneWise.Of<RealLanes>(values));

            foreach (var (lane, value) in values.Index())
            {
                Assert.Equal(EveryOperation<Real>(value).Select(each => each.Value), together.Select(each => each.InLane(lane)));
            }

            Assert.Equal(Array.Exists(values, value => value > 1), LaneWise.Of<RealLanes>(values).AnyAbove(1));
        }
    }

    private static T[] EveryOperation<T>(T x)
        where T : struct, IReal<T> =>
    [
        x + 0.1, 0.1 - x, 0.3 * x, x * x, 1 / x, x.TimesPlain(x), ((T)3).PlainOver(x), x.Exp(), x.Log(), x.Pow(2.39), x.AtLeast(1),
        x.IfAbove(1, x * x, 7),
    ];
}
