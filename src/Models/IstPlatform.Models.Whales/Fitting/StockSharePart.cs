using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>One stock's share of the pristine animals aged 1 and over in a sub-area. The target is not resampled.</summary>
/// <remarks>Section G(c) of the Bryde's trials' specification.</remarks>
/// <param name="FirstMatrixWeight">With stochastic mixing, the blend that it refers to: 0.5 is the mean year.</param>
public sealed record StockSharePart(string Stock, string SubArea, double Target, double Sd, double? FirstMatrixWeight) : LikelihoodPart
{
    internal override string Name => "stock_share";

    internal override double[] DrawTargets(long seed, int replicate) => [];

    internal override Observer<T> Observe<T>(History<T> history, double[] targets)
    {
        var (layout, population) = (history.Layout, history.Layout.Population);
        var there = history.Matrices.Exposure(layout.Only(Array.IndexOf(population.SubAreas, SubArea)), layout.OnePlus)
            .Mixed(FirstMatrixWeight ?? 1);
        var fitted = history.Stocks.Present(there, Array.IndexOf(population.Stocks, Stock)) / history.Stocks.Present(there).AtLeast(1e-9);
        return new Observer<T>(null, (terms, residuals) =>
        {
            var residual = 1 / Sd * (Target - fitted);
            terms.Add(Term.Square(residual));
            residuals?.Add(new Residual(Name, $"{Stock} in {SubArea}", null, Target, Target, fitted.Value, residual.Value));
        });
    }
}
