using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>
/// The female share φ of one hunt's catch, year by year. It is not resampled.
/// <code>  objective = Σ ln σ + r² / (2 σ²),  r = logit φ - logit(model's share)</code>
/// </summary>
/// <remarks>Equations G.11 and G.12 of the North Atlantic minke trials' specification.</remarks>
/// <param name="Selected">The animals that the hunt meets, of both sexes.</param>
/// <param name="Sd">σ; null for the root mean square of r, which is the value that minimises the objective.</param>
public sealed record SexRatioSeriesPart(string Hunt, Tally Selected, int[] Years, double[] FemaleShares, double? Sd) : LikelihoodPart
{
    private const double Least = 1e-9;

    internal override string Name => "sex_ratio_series";

    internal override IEnumerable<Selectivity> Selectivities => [Selected.Selectivity];

    internal override Observer<T> Observe<T>(History<T> history, double[] targets)
    {
        var (females, males) = ((Selected with { Sex = Sex.Female }).In(history), (Selected with { Sex = Sex.Male }).In(history));
        var odds = new List<T>(Years.Length);
        return new Observer<T>(EachYear, Finish);

        void EachYear()
        {
            if (odds.Count < Years.Length && Years[odds.Count] == history.Year)
            {
                odds.Add(females().AtLeast(Least) / males().AtLeast(Least));
            }
        }

        void Finish(List<Term<T>> terms, List<Residual>? residuals)
        {
            T[] misses = [.. FemaleShares.Select((share, i) => (share / (1 - share) / odds[i]).Log())];
            var variance = Sd * Sd ?? Math.Max(Least, misses.Sum(miss => miss.Value * miss.Value) / misses.Length);
            var logSd = 0.5 * PortableMath.Log(variance);
            foreach (var (i, miss) in misses.Index())
            {
                // The objective is stationary in an estimated σ, so its slope is that with σ held.
                terms.Add(new Term<T>(miss, logSd + (0.5 * miss.Value * miss.Value / variance), miss.Value / variance, 1 / variance));
                residuals?.Add(new Residual(
                    Name, Hunt, Years[i], FemaleShares[i], FemaleShares[i],
                    odds[i].Value / (1 + odds[i].Value), miss.Value / Math.Sqrt(variance)));
            }
        }
    }
}
