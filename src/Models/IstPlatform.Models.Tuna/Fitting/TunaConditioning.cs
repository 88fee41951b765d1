using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Tuna.Dynamics;
using IstPlatform.Numerics;

namespace IstPlatform.Models.Tuna.Fitting;

/// <summary>Gives each replicate one set of the tuna model's parameters.</summary>
public abstract record TunaConditioning : Conditioning
{
    public abstract FitInputs ModelOf(int replicate);

    public override int? FreeParameters(int replicate) => new ParameterList(ModelOf(replicate)).Free().Length;
}

/// <summary>Level 5 of the hierarchy: each replicate comes from one of several scenarios, all equally likely.</summary>
/// <param name="Scenarios">In order of key, so that their order in the study does not matter.</param>
[ComputationKind("tuna.pool", 1)]
public sealed record Pool(long Seed, TunaConditioning[] Scenarios) : TunaConditioning
{
    public override FitInputs ModelOf(int replicate) => ScenarioOf(replicate).ModelOf(replicate);

    public override int? FreeParameters(int replicate) => ScenarioOf(replicate).FreeParameters(replicate);

    public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) =>
        replicates.GroupBy(ScenarioOf).SelectMany(group => group.Key.Needs([.. group]));

    public override Fit Condition(int replicate, IOutputs upstream)
    {
        var fit = ScenarioOf(replicate).Condition(replicate, upstream);
        var mortality = ModelOf(replicate).Stock.Mortality;
        return fit with
        {
            Derived =
            [
                .. fit.Derived, new("scenario", Array.IndexOf(Scenarios, ScenarioOf(replicate)) + 1),
                new("input_mortality_young", mortality[0]), new("input_mortality_old", mortality[^1]),
            ],
        };
    }

    private TunaConditioning ScenarioOf(int replicate) =>
        Scenarios[(int)(new RandomStream(Seed, "scenario", replicate, "").Uniform(0) * Scenarios.Length)];
}
