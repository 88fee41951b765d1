using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Tuna.Dynamics;
using static IstPlatform.Models.Tuna.TunaQuantities;

namespace IstPlatform.Models.Tuna.Fitting;

/// <summary>The five fixed histories of levels 1 to 3.</summary>
public enum FitCase
{
    Best,
    LowSteepness,
    HighSteepness,
    LowB0,
    HighB0,
}

/// <summary>The best fit, or the fit at the 5% or 95% point of steepness or B0. It is the same for every replicate.</summary>
/// <param name="Profiles">Those that the case needs, and any that are only to be shown.</param>
[ComputationKind("tuna.point_estimate", 1)]
public sealed record PointEstimate(BestFit Best, FitCase Case, Profile[] Profiles) : TunaConditioning
{
    /// <summary>The parameter that a case holds, or null.</summary>
    public static string? HeldBy(FitCase choice) => choice switch
    {
        FitCase.LowSteepness or FitCase.HighSteepness => Steepness,
        FitCase.LowB0 or FitCase.HighB0 => LnB0,
        _ => null,
    };

    public override FitInputs ModelOf(int replicate) => Best.Model;

    public override int? FreeParameters(int replicate) => new ParameterList(Best.Model).Free(SigmaR, Rho, HeldBy(Case) ?? Rho).Length;

    public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) =>
        [new Dependency(Best), .. Profiles.Select(each => new Dependency(each))];

    public override Fit Condition(int replicate, IOutputs upstream)
    {
        var (parameters, curves) = (new ParameterList(Best.Model), Profiles.ToDictionary(each => each.Parameter, upstream.Get));
        var chosen = HeldBy(Case) is not { } held ? upstream.Get(Best)
            : Case is FitCase.LowSteepness or FitCase.LowB0 ? curves[held].Lower : curves[held].Upper;
        var fit = FitDescription.Of(Best.Model, chosen.Values, inFull: true);
        string[] shown = chosen.StandardErrors is null ? [] : [LnB0, Steepness];
        var derived = fit.Derived.Concat(shown.Select(name => new NamedValue($"{name}_se", chosen.StandardErrors![parameters[name]])))
            .ToList();
        var trajectories = fit.Trajectories.ToList();
        foreach (var (name, curve) in Profiles.Select(each => (each.Parameter, curves[each.Parameter])))
        {
            double At(Optimum limit) => limit.Failure is null ? limit.Values[parameters[name]] : double.NaN;
            derived.AddRange([new($"{name}_p05", At(curve.Lower)), new($"{name}_p95", At(curve.Upper))]);
            trajectories.Add(FitDescription.Series(ProfileValuesOf(name), Measure.Total, 1, curve.Points.Select(point => point.Value)));
            trajectories.Add(FitDescription.Series(ProfileRiseOf(name), Measure.Total, 1, curve.Points.Select(point => point.Rise)));
        }

        return fit with
        {
            Failure = chosen.Failure ?? fit.Failure,
            Derived = [.. derived],
            OnBound = Best.OnBound(chosen),
            Iterations = chosen.Iterations,
            ProjectedGradient = chosen.Gradient,
            Trajectories = [.. trajectories],
        };
    }
}
