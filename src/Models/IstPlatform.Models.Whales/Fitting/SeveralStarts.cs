using IstPlatform.Modelling.Results;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>Searches one objective from its usual start and from random ones around that, and keeps the lowest minimum.</summary>
/// <param name="Count">How many searches there are, the usual one included.</param>
/// <param name="Spread">
/// A further start is even in each variable of the search, within its bounds and within ln Spread of the usual start.
/// </param>
public sealed record SeveralStarts(int Count, double Spread)
{
    /// <summary>The name, among a fit's derived quantities, of how far its objective lies below that from the usual start.</summary>
    public const string Gain = "gain_from_starts";

    /// <summary>The name of the number of searches that failed. A fit has it only if some did.</summary>
    private const string Failed = "starts_failed";

    /// <summary>Two searches whose objectives are this close have found the same minimum, or two that the data cannot tell apart.</summary>
    private const double SameMinimum = 0.01;

    /// <summary>A search has settled once its next step promises less than this.</summary>
    private const double SettledFall = 1e-4;

    /// <summary>
    /// Of the searches that found the lowest minimum the first is kept, so that rounding does not choose among equals. One that fails
    /// counts for nothing. If all do, the fit is the first one's failure.
    /// </summary>
    /// <param name="replicate">0 for the actual data.</param>
    /// <param name="search">Is given a start, and the minima that have been found so far.</param>
    internal Fit Best(Parameter[] usual, long seed, int replicate, Func<Parameter[], IReadOnlyList<Fit>, Fit> search)
    {
        var first = search(usual, []);
        List<Fit> ends = first.Failure is null ? [first] : [];
        for (var start = 1; start < Count; start++)
        {
            var end = search(Array.ConvertAll(usual, each => each.IsFree ? Moved(each, seed, replicate, start) : each), ends);
            ends.AddRange(end.Failure is null ? [end] : []);
        }

        var ceiling = ends.Min(fit => (double?)fit.Objective) + SameMinimum;
        var best = ends.Find(fit => fit.Objective <= ceiling) ?? first;
        return best with
        {
            Derived =
            [
                .. best.Derived,
                new(Fit.StartsAbove, ends.Count(fit => fit.Objective > ceiling)),
                new(Gain, first.Failure is null ? Math.Max(0, first.Objective - best.Objective) : 0),
                .. ends.Count < Count ? new NamedValue[] { new(Failed, Count - ends.Count) } : [],
            ],
        };
    }

    /// <summary>
    /// The minimum, among those found, that a search has as good as reached, or null. On a ridge, most of a search's steps would go on
    /// finding that minimum's last digits again. A search that is already lower goes on, as that minimum may be a mere plateau.
    /// </summary>
    /// <param name="fall">What the search's next step promises.</param>
    internal static Fit? Joined(IReadOnlyList<Fit> found, double objective, double fall) =>
        fall < SettledFall ? found.FirstOrDefault(fit => objective - fit.Objective is >= 0 and < SameMinimum) : null;

    private Parameter Moved(Parameter parameter, long seed, int replicate, int start)
    {
        var (centre, reach) = (parameter.ToSearch(parameter.Start), PortableMath.Log(Spread));
        var low = Math.Max(parameter.ToSearch(parameter.Min), centre - reach);
        var high = Math.Min(parameter.ToSearch(parameter.Max), centre + reach);
        var u = new RandomStream(seed, "search start", replicate, parameter.Name).Uniform(0, start);
        var value = parameter.FromSearch(new Real(low + (u * (high - low)))).Value;
        return parameter with { Start = Math.Clamp(value, parameter.Min, parameter.Max) };
    }
}
