using IstPlatform.Models.Whales.Dynamics;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>What all replicates share of one <see cref="Projecting.Whaling"/>: the animals that its catches meet.</summary>
internal sealed class Fishery
{
    public Fishery(Whaling whaling, Layout layout)
    {
        var place = whaling.PlaceIn(layout.Population);
        Whaling = whaling;
        Months = Array.ConvertAll(whaling.Split, each => layout.Exposure(place, whaling.Selectivity, layout.During(each.Month)));
        Stocks = [.. Months.SelectMany(month => month.Stocks).Distinct()];
        (Exposure, double, double)[] shares = [.. Months.Zip(whaling.Split, (month, share) =>
            whaling.FemaleShare is null ? (month, share.Female, share.Male) : (month, 1, 1))];
        ByPeriod = [.. whaling.Selectivity.Periods.Select((_, period) => new CatchList(layout, shares, _ => period))];
    }

    public Whaling Whaling { get; }

    public int Area => Whaling.Area;

    /// <summary>For each entry of its split.</summary>
    public Exposure[] Months { get; }

    /// <summary>Those that it can meet.</summary>
    public int[] Stocks { get; }

    /// <summary>
    /// The shares of a catch by month and sex, in each period of its selectivity. They are 1 where each replicate has its own female share.
    /// </summary>
    public CatchList[] ByPeriod { get; }
}
