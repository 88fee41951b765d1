using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Fitting;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>The shares of a year's catch that are females and males taken in one month.</summary>
/// <param name="Month">Null where months make no difference.</param>
public readonly record struct CatchShare(int? Month, double Female, double Male);

/// <summary>How future catches are taken in one area.</summary>
/// <remarks>The split by month and sex is equation D.2 of the North Pacific minke trials' specification.</remarks>
/// <param name="Split">Q, which sums to 1. Where <paramref name="FemaleShare"/> is given, it has one entry, for the month.</param>
/// <param name="FemaleShare">The female share of the catch, as each replicate's model has it in some past years.</param>
public sealed record Whaling(int Area, Selectivity Selectivity, CatchShare[] Split, Share? FemaleShare)
{
    /// <summary>The share of each sub-area in which the catch is taken, where that is not the whole of its area.</summary>
    public double[]? Place { get; init; }

    internal IEnumerable<Selectivity> Selectivities => [Selectivity, .. FemaleShare?.Selectivities ?? []];

    internal double[] PlaceIn(Population population) => Place ?? population.Areas[Area].Shares;
}

/// <summary>
/// A future catch that no limit controls: reference · P / (mean P of the reference years), where P is the area's number aged 1 and
/// over, averaged over the season.
/// </summary>
/// <remarks>Incidental catch, or bycatch: section D of the North Pacific minke trials' specification.</remarks>
/// <param name="ReferenceYears">Past years; empty for a catch that stays at <paramref name="Reference"/>.</param>
/// <param name="Stated">Catches already known for the first managed years.</param>
/// <param name="Reported">What managers are told, over what is taken.</param>
public sealed record IncidentalCatch(Whaling Whaling, double Reference, int[] ReferenceYears, double[] Stated, double Reported);
