using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Computations;
using IstPlatform.Models.Tuna.Fitting;
using IstPlatform.Numerics.Linear;
using IstPlatform.Numerics.Optimisation;
using static IstPlatform.Models.Tuna.TunaQuantities;

namespace IstPlatform.Models.Tuna.Posteriors;

/// <summary>
/// The peak of the posterior in the sampler's unbounded coordinates, where none lies on a bound. σR and ρ are still held.
/// </summary>
[ComputationKind("tuna.posterior_mode", 1)]
public sealed record PosteriorMode(BestFit Best) : Step<Optimum>
{
    private static readonly ConditionalWeakTable<FitInputs, Whitening> Whitenings = [];

    public override IEnumerable<Dependency> Needs(IOutputs known) => [new Dependency(Best)];

    public override Optimum Compute(IOutputs upstream)
    {
        var best = upstream.Get(Best);
        using var assessment = Assessment.Rent(Best.Model);
        return best.Failure is null
            ? Best.Search(new LogisticCoordinates(assessment, assessment.Parameters.Free(SigmaR, Rho), best.Values))
            : best;
    }

    /// <summary>The posterior in variables that its Hessian would make standard normal, and the way back to parameters.</summary>
    internal static (WhitenedFunction Potential, Func<double[], double[]> Parameters) Whitened(Assessment assessment, Optimum mode)
    {
        var free = assessment.Parameters.Free();
        var coordinates = new LogisticCoordinates(assessment, free, mode.Values);
        var centre = coordinates.Start;
        var whitening = Whitenings.GetValue(assessment.Model, _ =>
        {
            // σR and ρ are not at a peak, so their curvature says little. They start with unit scales, for warm-up to tune.
            var hessian = coordinates.Hessian(centre);
            foreach (var i in Enumerable.Range(0, free.Length).Where(i => assessment.Parameters.Names[free[i].Place] is SigmaR or Rho))
            {
                for (var j = 0; j < free.Length; j++)
                {
                    hessian[i][j] = hessian[j][i] = i == j ? Math.Max(1, hessian[i][i]) : 0;
                }
            }

            return Whitening.Of(hessian) ?? throw new InvalidOperationException("The Hessian at the mode is not finite.");
        });
        var potential = new WhitenedFunction(coordinates, centre, whitening);
        return (potential, z => coordinates.Arguments(potential.Original(z)).ToArray());
    }
}
