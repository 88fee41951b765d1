using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Mixing;

namespace IstPlatform.Models.Whales;

/// <summary>The truth of a trial up to the year in which management begins. Every list of names is in ordinal order.</summary>
/// <param name="FirstYear">The stocks are pristine at its start.</param>
/// <param name="SubAreas">The places between which stocks mix, where past catches were taken and tags released.</param>
/// <param name="Areas">The places that are surveyed and managed.</param>
/// <param name="Hunts">One for each sub-area.</param>
public sealed record Population(
    int FirstYear, LifeHistory Life, string[] Stocks, string[] SubAreas, Area[] Areas, MixingScheme Mixing, Hunt[] Hunts)
{
    public int PastYears => Hunts[0].Females.Length;

    public int ManagementYear => FirstYear + PastYears;

    /// <summary>The name of the parameter that is a stock's pristine number of animals aged 1 and over.</summary>
    public static string SizeParameter(string stock) => "K_" + stock;

    internal Area AreaNamed(string name) => Areas.First(area => area.Name == name);
}

/// <param name="Shares">The share of each sub-area's animals that lies in this area.</param>
public sealed record Area(string Name, double[] Shares);

/// <summary>The past catches of one sub-area, by year from the first.</summary>
public sealed record Hunt(double[] Selectivity, double[] Females, double[] Males);
