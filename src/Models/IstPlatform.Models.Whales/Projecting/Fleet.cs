using System.Runtime.CompilerServices;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Projecting;

/// <param name="Whole">Whether all that was wanted was there to take.</param>
internal readonly record struct Landings(double Females, double Males, bool Whole)
{
    public double Total => Females + Males;
}

/// <summary>The <see cref="Landings"/> of every lane.</summary>
/// <param name="Missing">The animals that were wanted, but were not there to take.</param>
internal readonly record struct Landings<T>(T Females, T Males, T Missing)
    where T : struct, IReal<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Landings InLane(int lane) => new(Females.InLane(lane), Males.InLane(lane), Missing.InLane(lane) == 0);
}

/// <summary>Takes the catches of one <see cref="Fishery"/>. It must be made while the stocks are still pristine.</summary>
internal sealed class Fleet<T>(Fishery fishery, History<T> history)
    where T : struct, IReal<T>
{
    private readonly ShareAccumulator<T>? femaleShare = fishery.Whaling.FemaleShare is { } share ? new(share, history) : null;
    private readonly Cells<T> rates = new(fishery.Months.Length * Layout.Sexes);

    public int Area => fishery.Area;

    public void WatchPastYear() => femaleShare?.EachYear();

    /// <param name="byStock">Unless it is empty, the animals taken from each stock are added to it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Landings<T> Take(Stocks<T> stocks, T wanted, Span<T> byStock = default)
    {
        if (!wanted.AnyAbove(0) || fishery.Months.Length == 0)
        {
            return default;
        }

        T ofFemales = wanted.IfAbove(0, wanted, default), ofMales = ofFemales;
        if (femaleShare?.Value is { } share)
        {
            (ofFemales, ofMales) = (share * ofFemales, (1 - share) * ofMales);
        }

        var list = fishery.ByPeriod[stocks.Spread.Selected(fishery.Months[0]).Period];
        var missed = stocks.Spread.Take(list, [ofFemales, ofMales], easeFrom: 1, rates.All, byStock);
        T females = default, males = default, missing = default;
        for (var k = 0; k < list.Numbers.Length; k++)
        {
            var (sex, shortfall) = (k % Layout.Sexes, missed.IsEmpty ? default : missed[k]);
            var taken = ((list.Numbers[k] * (sex == Layout.Female ? ofFemales : ofMales)) - shortfall).AtLeast(0);
            (females, males) = sex == Layout.Female ? (females + taken, males) : (females, males + taken);
            missing += shortfall;
        }

        return new Landings<T>(females, males, missing);
    }
}
