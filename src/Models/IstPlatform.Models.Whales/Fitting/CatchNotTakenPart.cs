using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>
/// A penalty on the past catch that the stocks were too small to yield. With <paramref name="Sd"/> it is (whales not taken / Sd)² / 2.
/// Without, it is the number u by which each catch exceeds the animals that its hunt selects, rounded off within one whale:
/// <code>  u = C - Σ V S N        objective = Σ (u²/2 up to u = 1, and u - 1/2 beyond)</code>
/// The animals that several hunts would take twice count as one more such catch.
/// </summary>
/// <remarks>
/// The second form, times a weight, is the cost for each whale in the IWC's program for the North Atlantic fin whale trials.
/// </remarks>
public sealed record CatchNotTakenPart(double? Sd) : LikelihoodPart
{
    internal override string Name => "catch_not_taken";

    internal override Observer<T> Observe<T>(History<T> history, double[] targets)
    {
        if (Sd is { } sd)
        {
            return new(null, (terms, _) => terms.Add(Term.Square(1 / sd * history.Shortfall)));
        }

        var (hunts, excesses) = (history.Layout.Population.Hunts, history.Workspace.EmptyList<T>());
        return new Observer<T>(EachYear, (terms, _) =>
        {
            excesses.Add(history.Stocks.Spread.TakenTwice);
            foreach (var u in excesses)
            {
                terms.Add(u.Value <= 1 ? Term.Wall(u) : new Term<T>(u, u.Value - 0.5, 1, 1 / u.Value) { IsWall = true });
            }
        });

        void EachYear()
        {
            for (int hunt = 0, t = history.Year - history.Layout.Population.FirstYear; hunt < hunts.Length; hunt++)
            {
                Add(hunt, Layout.Female, hunts[hunt].Females[t]);
                Add(hunt, Layout.Male, hunts[hunt].Males[t]);
            }
        }

        void Add(int hunt, int sex, double wanted)
        {
            if (wanted > 0)
            {
                excesses.Add(wanted - history.Stocks.Spread.Count(history.Layout.Hunts[hunt], sex));
            }
        }
    }
}
