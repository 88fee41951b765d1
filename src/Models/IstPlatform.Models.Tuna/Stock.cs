using IstPlatform.Numerics;

namespace IstPlatform.Models.Tuna;

/// <summary>The years with catches and what is known of the fish. Arrays run by age from 0 to the plus group.</summary>
/// <param name="MortalitySd">Of the priors on the two parameters that scale mortality; null where it is fixed.</param>
/// <param name="Growth">In order of year. The first also serves earlier years, and the last serves the future.</param>
/// <param name="Bins">Null where no lengths are fitted.</param>
public sealed record Stock(
    int FirstYear, int LastYear, double[] Mortality, double? MortalitySd, double[] Maturity, GrowthPeriod[] Growth, LengthBins? Bins)
{
    public int Ages => Mortality.Length;

    public int Years => LastYear - FirstYear + 1;

    public SizeAtAge SizeIn(int year, int season)
    {
        var period = Growth.Length - 1;
        while (period > 0 && Growth[period].FirstYear > year)
        {
            period--;
        }

        return Growth[period].Seasons[season - 1];
    }

    /// <summary>b_a w_a at the start of a year, in tonnes.</summary>
    public double[] MatureWeight(int year) => [.. Maturity.Zip(SizeIn(year, 1).Tonnes, (share, weight) => share * weight)];
}

public sealed record GrowthPeriod(int FirstYear, SizeAtAge[] Seasons);

/// <param name="Tonnes">The weight of one fish.</param>
/// <param name="Length">The mean in cm; empty where no lengths are fitted, as is <paramref name="LengthSd"/>.</param>
public sealed record SizeAtAge(double[] Tonnes, double[] Length, double[] LengthSd);

/// <summary>The first and last bins are open, and take the tails.</summary>
/// <param name="First">The centre of the first.</param>
public sealed record LengthBins(double First, double Width, int Count)
{
    /// <summary>A share of an age that lies this many standard deviations from its mean goes to the nearest bin within them.</summary>
    private const double Reach = 6;

    public double[] Centres => [.. Enumerable.Range(0, Count).Select(bin => First + (bin * Width))];

    /// <summary>The share of fish in each bin, for a normal distribution of lengths.</summary>
    public double[] Shares(double mean, double sd)
    {
        var (shares, below) = (new double[Count], 0.0);
        for (var bin = 0; bin < Count; bin++)
        {
            var z = (First + ((bin + 0.5) * Width) - mean) / sd;
            var upTo = bin == Count - 1 || z > Reach ? 1 : z < -Reach ? 0 : PortableMath.NormalCdf(z);
            (shares[bin], below) = (upTo - below, upTo);
        }

        return shares;
    }
}
