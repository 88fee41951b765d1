using IstPlatform.Modelling.Computations;
using IstPlatform.Numerics.Linear;
using IstPlatform.Numerics.Optimisation;
using static IstPlatform.Models.Tuna.TunaQuantities;

namespace IstPlatform.Models.Tuna.Fitting;

/// <param name="Rise">Of the objective over that of the best fit.</param>
public readonly record struct ProfilePoint(double Value, double Rise);

/// <param name="Points">In order of value.</param>
/// <param name="Lower">The fit at the parameter's 5% point, or at its bound if that comes first; <paramref name="Upper"/> likewise.</param>
public sealed record ProfileCurve(ProfilePoint[] Points, Optimum Lower, Optimum Upper);

/// <summary>Where a parameter's 5% and 95% points come from.</summary>
public enum LimitsFrom
{
    /// <summary>The objective, with all else refitted, has risen by 1.645²/2.</summary>
    Profile,

    /// <summary>1.645 standard errors from the best fit.</summary>
    Hessian,
}

/// <summary>The best fits with one parameter held at values to each side of its own best.</summary>
[ComputationKind("tuna.profile", 1)]
public sealed record Profile(BestFit Fit, string Parameter, LimitsFrom Limits) : Step<ProfileCurve>
{
    private const double Quantile = 1.6448536269514722;
    private const double HighestRise = 3;
    private const int MostSteps = 20;

    public override IEnumerable<Dependency> Needs(IOutputs known) => [new Dependency(Fit)];

    public override ProfileCurve Compute(IOutputs upstream)
    {
        var best = upstream.Get(Fit);
        if (best.Failure is not null)
        {
            return new ProfileCurve([], best, best);
        }

        using var assessment = Assessment.Rent(Fit.Model);
        var walk = new Walk(this, assessment, best);
        var (lower, upper) = (walk.Out(-1), walk.Out(1));
        return new ProfileCurve([.. walk.Points.OrderBy(point => point.Value)], lower, upper);
    }

    private sealed class Walk
    {
        private readonly Profile profile;
        private readonly Assessment assessment;
        private readonly Optimum best;
        private readonly int place;
        private readonly Prior prior;
        private readonly Whitening? whitening;

        public Walk(Profile profile, Assessment assessment, Optimum best)
        {
            (this.profile, this.assessment, this.best, place) = (profile, assessment, best, assessment.Parameters[profile.Parameter]);
            prior = assessment.Parameters.Priors[place];
            var others = Others(best.Values);
            whitening = Whitening.Of(others.Hessian(others.Start));
            Points = [new(best.Values[place], 0)];
        }

        public List<ProfilePoint> Points { get; }

        /// <summary>Steps outward, each fit starting from the last, and gives the fit at the limit on that side.</summary>
        public Optimum Out(int side)
        {
            var (error, range) = (best.StandardErrors![place], prior.Max - prior.Min);
            var step = side * (double.IsNaN(error) ? range / MostSteps : Math.Min(error / 2, range / 10));
            double Beyond(Optimum fit) => profile.Limits == LimitsFrom.Hessian && !double.IsNaN(error)
                ? (Math.Abs(fit.Values[place] - best.Values[place]) / error) - Quantile
                : Math.Sqrt(2 * Math.Max(0, fit.Objective - best.Objective)) - Quantile;

            Optimum? limit = null;
            var last = best;
            for (var i = 1; last.Values[place] != (side < 0 ? prior.Min : prior.Max); i++)
            {
                var next = HeldAt(Math.Clamp(last.Values[place] + (step * (1 + (i / MostSteps))), prior.Min, prior.Max), last);
                if (next.Failure is not null)
                {
                    return limit ?? next;
                }

                Points.Add(new ProfilePoint(next.Values[place], next.Objective - best.Objective));
                if (limit is null && Beyond(next) >= 0)
                {
                    // The search ends on the last point that it tried: the limit, or a fit that failed.
                    _ = Root.Between(value => Beyond(limit = HeldAt(value, last)), last.Values[place], next.Values[place], 1e-5);
                }

                if (limit is not null && Points[^1].Rise > HighestRise)
                {
                    break;
                }

                last = next;
            }

            return limit ?? last;
        }

        private FoldedCoordinates Others(double[] values) =>
            new(assessment, assessment.Parameters.Free(SigmaR, Rho, profile.Parameter), values);

        private Optimum HeldAt(double value, Optimum from)
        {
            double[] values = [.. from.Values];
            values[place] = value;
            return profile.Fit.Search(Others(values), whitening);
        }
    }
}
