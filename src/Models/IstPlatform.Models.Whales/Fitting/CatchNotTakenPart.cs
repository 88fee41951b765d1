using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>A penalty on the past catch that the stocks were too small to yield: (whales not taken / Sd)² / 2.</summary>
public sealed record CatchNotTakenPart(double Sd) : LikelihoodPart
{
    internal override string Name => "catch_not_taken";

    internal override double[] DrawTargets(long seed, int replicate) => [];

    internal override Observer<T> Observe<T>(History<T> history, double[] targets) =>
        new(null, (terms, _) => terms.Add(Term.Square(1 / Sd * history.Shortfall)));
}
