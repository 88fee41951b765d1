using IstPlatform.Models.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>A real estimate of the animals aged 1 and over in an area.</summary>
public sealed record AbundanceEstimate(string Area, int Year, double Estimate, double Cv);

/// <summary>
/// Abundance estimates O with CVs σ:
/// <code>  target = O exp(σ ε - σ²/2), ε ~ N(0, 1)        objective = Σ (ln(target / P) / σ)² / 2</code>
/// </summary>
public sealed record AbundancePart(AbundanceEstimate[] Estimates) : LikelihoodPart
{
    /// <summary>Keeps the logarithm finite while the search passes through an empty area.</summary>
    private const double Fewest = 1e-9;

    internal override string Name => "abundance";

    internal override double[] DrawTargets(long seed, int replicate) => [.. Estimates.Select(each => each.Estimate * PortableMath.Exp(
        (each.Cv * new RandomStream(seed, "abundance target", replicate, each.Area).Normal(each.Year)) - (0.5 * each.Cv * each.Cv)))];

    internal override Observer<T> Observe<T>(History<T> history, double[] targets)
    {
        var fitted = new T[Estimates.Length];
        var surveys = Estimates.Select(each => each.Area).Distinct()
            .ToDictionary(area => area, area => history.Survey(history.Layout.Population.AreaNamed(area)));
        return new Observer<T>(EachYear, Finish);

        void EachYear()
        {
            for (var i = 0; i < Estimates.Length; i++)
            {
                if (Estimates[i].Year == history.Year)
                {
                    fitted[i] = history.Stocks.Present(surveys[Estimates[i].Area].Mixed(history.Mixing));
                }
            }
        }

        void Finish(List<Term<T>> terms, List<Residual>? residuals)
        {
            for (var i = 0; i < Estimates.Length; i++)
            {
                var (area, year, estimate, cv) = Estimates[i];
                var residual = 1 / cv * (targets[i] / fitted[i].AtLeast(Fewest)).Log();
                terms.Add(Term.Square(residual));
                residuals?.Add(new Residual(Name, area, year, estimate, targets[i], fitted[i].Value, residual.Value));
            }
        }
    }
}
