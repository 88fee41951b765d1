using CsCheck;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Studies.Tests.Whales;

public sealed class AgeLoopTests
{
    [Fact]
    public void Survival_is_the_plain_equation_whatever_the_number_of_ages_and_the_youngest_that_is_caught()
    {
        var ages = Gen.Select(Gen.Double[0, 1000], Gen.Double[0, 1], Gen.Double[0.5, 1]).Array[1, 12];
        foreach (var (byAge, youngest) in Seeded.Draw(Gen.Select(ages, Gen.Int[0, 12]), 1000))
        {
            double[] numbers = [.. byAge.Select(each => each.Item1)], survival = [.. byAge.Select(each => each.Item3)];
            double[] harvest = [.. byAge.Select((each, age) => age < youngest ? 0 : each.Item2)];
            var expected = new double[numbers.Length];
            for (var age = 0; age < numbers.Length; age++)
            {
                var uncaught = numbers[age] - (harvest[age] * numbers[age]);
                expected[Math.Min(age + 1, numbers.Length - 1)] += survival[age] * uncaught;
            }

            Assert.Equal(expected, Survivors<Real>(numbers, harvest, survival, youngest));
            Assert.Equal(expected, Survivors<Dual>(numbers, harvest, survival, youngest));
            Assert.Equal(expected, Survivors<RealLanes>(numbers, harvest, survival, youngest));
        }
    }

    private static double[] Survivors<T>(double[] numbers, double[] harvest, double[] survival, int youngest)
        where T : struct, IReal<T>
    {
        // There are twice as many males, which changes no digit.
        T[] cells = [.. numbers.Concat(numbers.Select(number => 2 * number)).Select(number => (T)number)];
        AnnualSurvival.Survive<T>(cells, [.. harvest.Concat(harvest).Select(share => (T)share)], survival, from: 0, youngest);
        var both = Array.ConvertAll(cells, cell => cell.InLane(5));
        Assert.Equal(both[..numbers.Length].Select(number => 2 * number), both[numbers.Length..]);
        return both[..numbers.Length];
    }
}
