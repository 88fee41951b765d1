using IstPlatform.Models.Whales;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Studies.Tests.Whales.Minke;
using IstPlatform.Studies.Tests.Whales.Uncertain;

namespace IstPlatform.Studies.Tests.Whales;

public sealed class HarvestTests
{
    [Fact]
    public void Hunts_with_different_selectivities_together_take_no_more_than_all_of_an_age()
    {
        // Each hunt wants 70% of the females that it selects in a stock of 1,000, and so 7% of those in a stock of 10,000.
        var usual = OneStock.With("").Read().Named("T").Conditioning().Population;
        var pristine = Females<Real>(usual, 1000, years: 0);
        Hunt From(int age) => new(0, Selectivity.Of([.. Enumerable.Range(0, 7).Select(each => each < age ? 0.0 : 1)]),
            [0.7 * pristine[age..].Sum(each => each.Value), .. new double[19]], new double[20]);
        var (population, s) = (usual with { Hunts = [From(1), From(4)] }, Math.Exp(-0.1));

        var (small, large) = (Females<Real>(population, 1000, years: 1), Females<Real>(population, 10_000, years: 1));
        var both = Females(population, LaneWise.Of<RealLanes>([1000, 10_000]), years: 1);

        Assert.Equal(s * 0.3 * pristine[3].Value, small[4].Value, 1e-9);
        Assert.Equal([0, 0], small[5..].Select(each => each.Value));
        Assert.Equal(s * 0.86 * 10 * pristine[4].Value, large[5].Value, 1e-9);
        Assert.Equal(small.Zip(large, (one, other) => (one.Value, other.Value)), both.Select(each => (each.InLane(0), each.InLane(1))));
    }

    /// <summary>By age.</summary>
    private static T[] Females<T>(Population population, T size, int years)
        where T : struct, IReal<T>
    {
        var layout = new Layout(population, [], everyAge: true);
        var history = new History<T>(layout, _ => size, MixingDraws.Of(population, 1, 1, population.PastYears));
        history.Run(until: population.FirstYear + years);
        return history.Stocks.Recruited.AsSpan(0, layout.Ages).ToArray();
    }
}
