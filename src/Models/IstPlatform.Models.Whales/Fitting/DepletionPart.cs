using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>A stock's mature females at the start of management, over their pristine number. The target is not resampled.</summary>
public sealed record DepletionPart(string Stock, double Target, double Sd) : LikelihoodPart
{
    /// <summary>No pull from other data explains a miss of this many standard deviations.</summary>
    private const double FarthestMiss = 10;

    internal override string Name => "depletion";

    /// <summary>Why a fit that has converged is of no use, if it has come to rest far from the target.</summary>
    internal string? Unreached(Fit fit) =>
        Math.Abs(fit.Derived.First(each => each.Name == WhaleConditioning.DepletionOf(Stock)).Value - Target) > FarthestMiss * Sd
            ? FormattableString.Invariant($"the depletion target of {Target} for stock {Stock} cannot be reached ")
                + $"with these past catches and the bounds of {Population.SizeParameter(Stock)}"
            : null;

    internal override Observer<T> Observe<T>(History<T> history, double[] targets) => new(null, (terms, residuals) =>
    {
        var fitted = history.Stocks.Depletion(Array.IndexOf(history.Layout.Population.Stocks, Stock));
        var residual = 1 / Sd * (Target - fitted);
        terms.Add(Term.Square(residual));
        residuals?.Add(new Residual(Name, Stock, history.Year, Target, Target, fitted.Value, residual.Value));
    });
}
