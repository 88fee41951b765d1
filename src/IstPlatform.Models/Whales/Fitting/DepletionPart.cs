using IstPlatform.Models.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>A stock's mature females at the start of management, over their pristine number. The target is not resampled.</summary>
public sealed record DepletionPart(string Stock, double Target, double Sd) : LikelihoodPart
{
    internal override string Name => "depletion";

    internal override double[] DrawTargets(long seed, int replicate) => [];

    internal override Observer<T> Observe<T>(History<T> history, double[] targets) => new(null, (terms, residuals) =>
    {
        var fitted = history.Stocks.Depletion(Array.IndexOf(history.Layout.Population.Stocks, Stock));
        var residual = 1 / Sd * (Target - fitted);
        terms.Add(Term.Square(residual));
        residuals?.Add(new Residual(Name, Stock, history.Year, Target, Target, fitted.Value, residual.Value));
    });
}
