using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>An estimate of annual survival from the ages of the catch in some sub-areas.</summary>
/// <param name="Aged">The number of animals aged there in each past year, from the first.</param>
public sealed record SurvivalEstimate(string[] SubAreas, double Mean, double Sd, double[] Aged)
{
    public string Region => string.Join('+', SubAreas);
}

/// <summary>
/// The ratio of two survival estimates, each resampled from a normal distribution. The model's survival is Chapman and Robson's
/// estimator on its own catch, averaged over years in proportion to the animals aged:
/// <code>
///   survival = m / (1 + m), where m is the mean of (age - MinimumAge) in the catch of that age and over
///   objective = Weight (target ratio - model ratio)²
/// </code>
/// </summary>
/// <remarks>The Chapman-Robson estimator and its use are equations G.2 to G.4 of the Bryde's trials' specification.</remarks>
public sealed record SurvivalRatioPart(
    SurvivalEstimate Numerator, SurvivalEstimate Denominator, int MinimumAge, double Weight) : LikelihoodPart
{
    internal override string Name => "survival_ratio";

    internal override IEnumerable<double[]> Schedules(Population population) =>
        [Ogive.KnifeEdge(population.Life.PlusGroup, population.Life.PlusGroup)];

    internal override double[] ActualTargets() => [Numerator.Mean / Denominator.Mean];

    internal override double[] DrawTargets(long seed, int replicate)
    {
        double Draw(SurvivalEstimate estimate) =>
            estimate.Mean + (estimate.Sd * new RandomStream(seed, "survival target", replicate, estimate.Region).Normal(0));
        return [Draw(Numerator) / Draw(Denominator)];
    }

    internal override Observer<T> Observe<T>(History<T> history, double[] targets)
    {
        T above = default, below = default;
        return new Observer<T>(EachYear, Finish);

        void EachYear()
        {
            above += WeightedSurvival(history, Numerator);
            below += WeightedSurvival(history, Denominator);
        }

        void Finish(List<Term<T>> terms, List<Residual>? residuals)
        {
            var fitted = Denominator.Aged.Sum() / Numerator.Aged.Sum() * (above / below.AtLeast(1e-9));
            var residual = Math.Sqrt(2 * Weight) * (targets[0] - fitted);
            terms.Add(Term.Square(residual));
            residuals?.Add(new Residual(
                Name, $"{Numerator.Region} over {Denominator.Region}", null,
                Numerator.Mean / Denominator.Mean, targets[0], fitted.Value, residual.Value));
        }
    }

    /// <summary>This year's survival estimate, times the number of animals aged.</summary>
    private T WeightedSurvival<T>(History<T> history, SurvivalEstimate estimate)
        where T : struct, IReal<T>
    {
        var layout = history.Layout;
        var aged = estimate.Aged[history.Year - layout.Population.FirstYear];
        if (aged == 0)
        {
            return default;
        }

        T caught = default, excess = default;
        foreach (var k in estimate.SubAreas.Select(name => Array.IndexOf(layout.Population.SubAreas, name)))
        {
            var hunt = history.Hunt(k);
            foreach (var stock in hunt.Stocks)
            {
                var (females, males) = (layout.Start(stock, Layout.Female), layout.Start(stock, Layout.Male));
                for (var age = MinimumAge; age < layout.Ages; age++)
                {
                    var atAge = hunt.Of(stock)[age] * ((history.Rate(k, Layout.Female) * history.Stocks.Recruited[females + age])
                        + (history.Rate(k, Layout.Male) * history.Stocks.Recruited[males + age]));
                    caught += atAge;
                    excess += (age - MinimumAge) * atAge;
                }
            }
        }

        return aged * (excess / (caught + excess).AtLeast(1e-12));
    }
}
