using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Where each stock can be, at some age and for some value of the free parameters.</summary>
internal sealed class StockRanges(Population population, Parameter[] parameters)
{
    private readonly Dictionary<string, bool> canBePositive = [];

    /// <summary>A stock's rows of entries by sub-area, over all matrices and classes.</summary>
    /// <param name="months">Counted from 0; null for all.</param>
    public static IEnumerable<string[]> RowsOf(Population population, int stock, int[]? months = null) =>
        population.Mixing.Stocks[stock].Matrices.SelectMany(each => new[] { each.Juveniles, each.AdultFemales, each.AdultMales })
            .SelectMany(byMonth => byMonth.Where((_, month) => byMonth.Length == 1 || months?.Contains(month) != false));

    /// <summary>The indexes of the stocks that can be in one sub-area.</summary>
    public int[] StocksIn(int subArea, int[]? months = null) =>
    [
        .. Enumerable.Range(0, population.Stocks.Length)
            .Where(stock => RowsOf(population, stock, months).Any(row => CanBePositive(row[subArea]))),
    ];

    /// <param name="place">The share of each sub-area that counts.</param>
    public int[] StocksIn(double[] place, int[]? months = null) =>
        [.. Enumerable.Range(0, place.Length).Where(k => place[k] > 0).SelectMany(k => StocksIn(k, months)).Distinct().Order()];

    private bool CanBePositive(string entry) =>
        canBePositive.TryGetValue(entry, out var known) ? known : canBePositive[entry] = CanBePositive(Expression.Parse(entry));

    /// <summary>A free parameter is taken as NaN, which any arithmetic keeps, so an entry that has one is never ruled out.</summary>
    private bool CanBePositive(Expression entry)
    {
        Real ValueOf(string name) => Array.Find(parameters, each => each.Name == name) is { IsFree: false } held ? held.Min : double.NaN;
        return Enumerable.Range(0, population.Life.Survival.Length)
            .Any(age => entry.Evaluate(name => name == Expression.Age ? age : ValueOf(name)).Value is not <= 0);
    }
}
