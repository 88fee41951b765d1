using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Mixing;

namespace IstPlatform.Models.Whales;

/// <summary>The truth of a trial up to the year in which management begins. Every list of names is in ordinal order.</summary>
/// <param name="FirstYear">The stocks are pristine at its start.</param>
/// <param name="SubAreas">The places between which stocks mix, where past catches were taken and tags released.</param>
/// <param name="Areas">The places that are surveyed and managed.</param>
/// <param name="Hunts">One for each sub-area, unless they name their own.</param>
public sealed record Population(
    int FirstYear, LifeHistory Life, string[] Stocks, string[] SubAreas, Area[] Areas, MixingScheme Mixing, Hunt[] Hunts)
{
    public Dispersal? Dispersal { get; init; }

    public int PastYears => Hunts[0].Females.Length;

    public int ManagementYear => FirstYear + PastYears;

    /// <summary>The name of the parameter that is a stock's pristine number of animals aged 1 and over.</summary>
    public static string SizeParameter(string stock) => "K_" + stock;

    internal Area AreaNamed(string name) => Areas.First(area => area.Name == name);
}

/// <param name="Shares">The share of each sub-area's animals that lies in this area.</param>
public sealed record Area(string Name, double[] Shares);

/// <summary>The past catches of one fleet in one sub-area and month, by year from the first.</summary>
public sealed record Hunt(double[] Selectivity, double[] Females, double[] Males)
{
    /// <summary>The fleet's name; null where each sub-area has one hunt.</summary>
    public string? Name { get; init; }

    /// <summary>Null for the sub-area that has the hunt's own index.</summary>
    public int? SubArea { get; init; }

    /// <summary>Null where months make no difference.</summary>
    public int? Month { get; init; }
}

/// <summary>How one dispersal rate stands for the two that lead in opposite directions.</summary>
public enum DispersalMean
{
    /// <summary>Their mean, weighted by the pristine sizes.</summary>
    Weighted,
    Plain,
}

/// <summary>Movement for good between two stocks, given by their indexes, at a mean yearly rate.</summary>
public sealed record Dispersal(int First, int Second, double Rate, DispersalMean Mean);
