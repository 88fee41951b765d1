using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>One stock's share of the pristine animals aged 1 and over in a sub-area. The target is not resampled.</summary>
/// <remarks>Section G(c) of the Bryde's trials' specification.</remarks>
/// <param name="FirstMatrixWeight">
/// For the stocks that are drawn from two matrices, the blend that it refers to; null for the mean year.
/// </param>
public sealed record StockSharePart(string Stock, string SubArea, double Target, double Sd, double? FirstMatrixWeight) : LikelihoodPart
{
    internal override string Name => "stock_share";

    internal override Observer<T> Observe<T>(History<T> history, double[] targets)
    {
        var (layout, population) = (history.Layout, history.Layout.Population);
        var there = layout.Exposure(layout.Only(Array.IndexOf(population.SubAreas, SubArea)), layout.OnePlusAnimals, null);
        history.Matrices.Weigh(stock => (FirstMatrixWeight, stock.Draw?.Chances.Length) is ({ } weight, 2)
            ? MixingDraws.Padded(stock, [weight, 1 - weight])
            : MixingDraws.MeanWeights(stock));
        var fitted = history.Stocks.Spread.Present(there, [Array.IndexOf(population.Stocks, Stock)])
            / history.Stocks.Present(there).AtLeast(1e-9);
        history.Matrices.Weigh(MixingDraws.MeanWeights);
        return new Observer<T>(null, (terms, residuals) =>
        {
            var residual = 1 / Sd * (Target - fitted);
            terms.Add(Term.Square(residual));
            residuals?.Add(new Residual(Name, $"{Stock} in {SubArea}", null, Target, Target, fitted.Value, residual.Value));
        });
    }
}
