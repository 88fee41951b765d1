using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>Takes one <see cref="IncidentalCatch"/>. It must be made while the stocks are still pristine.</summary>
internal sealed class Bycatch<T>(IncidentalCatch incidental, Fishery fishery, History<T> history)
    where T : struct, IReal<T>
{
    private readonly Exposure season =
        history.Layout.Exposure(incidental.Whaling.PlaceIn(history.Layout.Population), history.Layout.OnePlusAnimals, during: null);

    private readonly Fleet<T> fleet = new(fishery, history);
    private T referenceAbundance;

    public int Area => fleet.Area;

    public double Reported => incidental.Reported;

    public void WatchPastYear()
    {
        if (incidental.ReferenceYears.Contains(history.Year))
        {
            referenceAbundance += history.Stocks.Present(season) / incidental.ReferenceYears.Length;
        }
    }

    /// <param name="t">The managed year, from 0.</param>
    public Landings<T> Take(Stocks<T> stocks, int t, Span<T> byStock = default)
    {
        T wanted = incidental.Reference;
        if (t < incidental.Stated.Length)
        {
            wanted = incidental.Stated[t];
        }
        else if (incidental.ReferenceYears.Length > 0)
        {
            wanted *= referenceAbundance.IfAbove(0, stocks.Present(season) / referenceAbundance, default);
        }

        return fleet.Take(stocks, wanted, byStock);
    }
}
