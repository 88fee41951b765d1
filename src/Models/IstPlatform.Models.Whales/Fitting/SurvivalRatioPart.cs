using IstPlatform.Modelling.Results;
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
///   objective = (target ratio - model ratio)²
/// </code>
/// </summary>
/// <remarks>The Chapman-Robson estimator and its use are equations G.2 to G.4 of the Bryde's trials' specification.</remarks>
public sealed record SurvivalRatioPart(SurvivalEstimate Numerator, SurvivalEstimate Denominator, int MinimumAge) : LikelihoodPart
{
    internal override string Name => "survival_ratio";

    internal override bool NeedsEveryAge => true;

    internal override double[] ActualTargets() => [Numerator.Mean / Denominator.Mean];

    internal override double[] DrawTargets(long seed, int replicate, Func<string, Real> actual)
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
            var residual = Math.Sqrt(2) * (targets[0] - fitted);
            terms.Add(Term.Square(residual));
            residuals?.Add(new Residual(
                Name, $"{Numerator.Region} over {Denominator.Region}", null,
                Numerator.Mean / Denominator.Mean, targets[0], fitted.Value, Math.Sqrt(Weight) * residual.Value));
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

        var byAge = history.Workspace.Zeros<T>(layout.Ages);
        foreach (var k in estimate.SubAreas.Select(name => Array.IndexOf(layout.Population.SubAreas, name)))
        {
            history.AddCatchAtAge(k, Layout.Female, byAge);
            history.AddCatchAtAge(k, Layout.Male, byAge);
        }

        T caught = default, excess = default;
        for (var age = MinimumAge; age < layout.Ages; age++)
        {
            caught += byAge[age];
            excess += (age - MinimumAge) * byAge[age];
        }

        return aged * (excess / (caught + excess).AtLeast(1e-12));
    }
}
