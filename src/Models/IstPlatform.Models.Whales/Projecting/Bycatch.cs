using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>One <see cref="IncidentalCatch"/> in one replicate. It must be made while the stocks are still pristine.</summary>
internal sealed class Bycatch(IncidentalCatch incidental, History<Real> history)
{
    private readonly Exposure season =
        history.Layout.Exposure(incidental.Whaling.PlaceIn(history.Layout.Population), history.Layout.OnePlusAnimals, during: null);

    private double referenceAbundance;

    public Fleet Fleet { get; } = new(incidental.Whaling, history);

    public double Reported => incidental.Reported;

    public void WatchPastYear()
    {
        if (incidental.ReferenceYears.Contains(history.Year))
        {
            referenceAbundance += history.Stocks.Present(season).Value / incidental.ReferenceYears.Length;
        }
    }

    /// <param name="t">The managed year, from 0.</param>
    public Landings Take(Stocks<Real> stocks, int t, double[]? byStock = null)
    {
        var wanted = incidental.Reference;
        if (t < incidental.Stated.Length)
        {
            wanted = incidental.Stated[t];
        }
        else if (incidental.ReferenceYears.Length > 0)
        {
            wanted *= referenceAbundance > 0 ? stocks.Present(season).Value / referenceAbundance : 0;
        }

        return Fleet.Take(stocks, wanted, byStock);
    }
}
