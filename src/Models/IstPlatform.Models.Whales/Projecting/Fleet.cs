using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Projecting;

/// <param name="Whole">Whether all that was wanted was there to take.</param>
internal readonly record struct Landings(double Females, double Males, bool Whole)
{
    public double Total => Females + Males;
}

/// <summary>Takes the catches of one <see cref="Whaling"/> in one replicate. It must be made while the stocks are still pristine.</summary>
internal sealed class Fleet
{
    private readonly (Exposure Exposure, double Female, double Male)[] months;
    private readonly ShareAccumulator<Real>? femaleShare;

    public Fleet(Whaling whaling, History<Real> history)
    {
        var place = whaling.PlaceIn(history.Layout.Population);
        Area = whaling.Area;
        femaleShare = whaling.FemaleShare is null ? null : new ShareAccumulator<Real>(whaling.FemaleShare, history);
        months = [.. whaling.Split.Select(each =>
            (history.Layout.Exposure(place, whaling.Selectivity, history.Layout.During(each.Month)), each.Female, each.Male))];
    }

    public int Area { get; }

    /// <summary>The stocks that it can meet.</summary>
    public IEnumerable<int> Stocks => months.SelectMany(month => month.Exposure.Stocks).Distinct();

    public void WatchPastYear()
    {
        if (femaleShare is not null)
        {
            femaleShare.EachYear();
            (months[0].Female, months[0].Male) = (femaleShare.Value.Value, 1 - femaleShare.Value.Value);
        }
    }

    /// <param name="byStock">If given, the animals taken from each stock are added to it.</param>
    public Landings Take(Stocks<Real> stocks, double wanted, double[]? byStock = null)
    {
        var (females, males, missing) = (0.0, 0.0, 0.0);
        foreach (var (exposure, female, male) in wanted > 0 ? months : [])
        {
            females += Take(exposure, Layout.Female, female * wanted);
            males += Take(exposure, Layout.Male, male * wanted);
        }

        return new Landings(females, males, missing == 0);

        double Take(Exposure exposure, int sex, double number)
        {
            stocks.Spread.Take(exposure, sex, number, easeFrom: 1, out var shortfall);
            missing += shortfall.Value;
            var taken = Math.Max(0, number - shortfall.Value);
            if (byStock is not null && taken > 0)
            {
                ShareOut(stocks, exposure, sex, taken, byStock);
            }

            return taken;
        }
    }

    /// <summary>Adds a catch to its stocks in proportion to their selected animals.</summary>
    public static void ShareOut(Stocks<Real> stocks, Exposure exposure, int sex, double taken, double[] byStock)
    {
        Span<double> counts = stackalloc double[exposure.Stocks.Length];
        var all = 0.0;
        for (var i = 0; i < counts.Length; i++)
        {
            all += counts[i] = stocks.Spread.Count(exposure, exposure.Stocks[i], sex, recruited: true).Value;
        }

        for (var i = 0; i < counts.Length && all > 0; i++)
        {
            byStock[exposure.Stocks[i]] += taken * counts[i] / all;
        }
    }
}
