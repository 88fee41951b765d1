using IstPlatform.Modelling.Computations;
using IstPlatform.Models.Tuna.Dynamics;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Linear;
using IstPlatform.Numerics.Optimisation;
using static IstPlatform.Models.Tuna.TunaQuantities;

namespace IstPlatform.Models.Tuna.Fitting;

/// <summary>The end of one search.</summary>
/// <param name="Values">Of all the parameters, in order.</param>
public sealed record Optimum(double[] Values, double Objective, int Iterations, double Gradient, string? Failure)
{
    /// <summary>From the Hessian, by parameter; NaN for one that is held or on a bound. Only the best fit has them.</summary>
    public double[]? StandardErrors { get; init; }
}

/// <summary>
/// The parameters with the lowest objective. σR and ρ are held at the centres of their priors: free, they have no best fit.
/// </summary>
[ComputationKind("tuna.best_fit", Version)]
public sealed record BestFit(FitInputs Model, int MostIterations) : Step<Optimum>
{
    /// <summary>The version of the objective. All that uses it refers to a best fit, and so changes its key with it.</summary>
    internal const int Version = 1;

    public override IEnumerable<Dependency> Needs(IOutputs known) => [];

    public override Optimum Compute(IOutputs upstream)
    {
        using var assessment = Assessment.Rent(Model);
        var best = Search(new FoldedCoordinates(assessment, assessment.Parameters.Free(SigmaR, Rho), Start(assessment)));
        return best.Failure is null ? best with { StandardErrors = StandardErrors(assessment, best.Values) } : best;
    }

    /// <summary>The names of the parameters that a search left on a bound.</summary>
    internal string[] OnBound(Optimum end)
    {
        var parameters = new ParameterList(Model);
        return [.. parameters.Names.Where((_, i) => IsOnBound(parameters.Priors[i], end.Values[i]))];
    }

    /// <summary>Starts from the values that the coordinates were given.</summary>
    internal Optimum Search(Coordinates coordinates, Whitening? nearby = null)
    {
        var end = QuasiNewton.Minimise(coordinates, coordinates.Start, MostIterations, nearby);
        var failure = end.Converged ? null
            : end.Iterations >= MostIterations ? $"the fit did not converge in {MostIterations} iterations"
            : "the fit stopped short of a minimum; the bounds on B0 may not allow the catches";
        return new Optimum(coordinates.Arguments(end.Point).ToArray(), end.Value, end.Iterations, end.LargestDerivative, failure);
    }

    private static bool IsOnBound(Prior prior, double value) =>
        !prior.IsFixed && double.IsFinite(prior.Min) && Math.Min(value - prior.Min, prior.Max - value) < 1e-5 * (prior.Max - prior.Min);

    /// <summary>The best of 41 sizes of stock, among those that can supply the catches if any can.</summary>
    private double[] Start(Assessment assessment) => Enumerable.Range(0, 41).Select(step =>
    {
        var size = Model.Recruitment.LnB0;
        var values = Guess(assessment, size.Max - ((size.Max - size.Min) * step / 40));
        var objective = assessment.ValueAt(values);
        return (Values: values, Rank: (assessment.Population.Shortfall.Value != 0, double.IsNaN(objective), objective));
    }).MinBy(each => each.Rank).Values;

    /// <summary>Flat selectivity, R0 recruits every year, each q to match its index, and the centres of the other priors.</summary>
    private double[] Guess(Assessment assessment, double lnB0)
    {
        var (parameters, recruitment) = (assessment.Parameters, Model.Recruitment);
        double[] values = [.. parameters.Priors.Select(prior => prior.Centre)];
        values[parameters[LnB0]] = lnB0;
        assessment.ValueAt(values);
        values.AsSpan(parameters[ParameterList.RecruitsOf(recruitment.FirstYear)], recruitment.LastYear - recruitment.FirstYear + 1)
            .Fill(PortableMath.Log(assessment.Population.Unfished.Value));
        assessment.ValueAt(values);
        foreach (var (index, fitted) in Model.Indices.Zip(assessment.Indices))
        {
            var q = parameters[LnQOf(index.Name)];
            var bias = (index.FittedValues.Sum(PortableMath.Log) - fitted.Values.ToArray().Sum()) / index.Values.Length;
            values[q] = Math.Clamp(values[q] + bias, index.LnQ.Min, index.LnQ.Max);
        }

        return values;
    }

    private static double[] StandardErrors(Assessment assessment, double[] values)
    {
        var parameters = assessment.Parameters;
        FreeParameter[] inside =
        [
            .. parameters.Free(SigmaR, Rho).Where(free => !IsOnBound(parameters.Priors[free.Place], values[free.Place]))
                .Select(free => new FreeParameter(free.Place, double.NegativeInfinity, double.PositiveInfinity)),
        ];
        var plain = new FoldedCoordinates(assessment, inside, values);
        var errors = Array.ConvertAll(values, _ => double.NaN);
        if (Whitening.Of(plain.Hessian(plain.Start)) is { Ridge: 0 } whitening)
        {
            for (var i = 0; i < inside.Length; i++)
            {
                errors[inside[i].Place] = whitening.StandardDeviation(i);
            }
        }

        return errors;
    }
}
