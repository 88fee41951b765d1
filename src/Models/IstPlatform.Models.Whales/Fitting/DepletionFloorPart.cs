using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>
/// A floor on the depletion D of each stock's mature females at the start of management: Σ (max(0, floor - D) / Sd)² / 2.
/// </summary>
/// <remarks>
/// The IWC's program for the North Atlantic fin whale trials bars such fits outright. A search by derivatives needs a slope.
/// </remarks>
public sealed record DepletionFloorPart(double Floor, double Sd) : LikelihoodPart
{
    internal override string Name => "minimum_depletion";

    internal override Observer<T> Observe<T>(History<T> history, double[] targets) => new(null, (terms, _) =>
    {
        for (var stock = 0; stock < history.Layout.Stocks; stock++)
        {
            terms.Add(Term.Wall(1 / Sd * (Floor - history.Stocks.Depletion(stock))));
        }
    });
}
