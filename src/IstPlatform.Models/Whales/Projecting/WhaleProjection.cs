using System.Runtime.CompilerServices;
using IstPlatform.Models.Graph;
using IstPlatform.Models.Results;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>Projects each conditioned replicate of a population under one procedure.</summary>
[ComputationKind("whale.projection", Version)]
public sealed record WhaleProjection(WhaleConditioning Conditioning, Future Future, Management Management) : Projection
{
    /// <summary>The version of the simulation, the catch limit algorithm included.</summary>
    internal const int Version = 1;

    private static readonly ConditionalWeakTable<WhaleProjection, Scenario> Scenarios = [];

    public override IEnumerable<Need> Needs(IReadOnlyList<int> replicates) => [new Need(Conditioning, replicates)];

    public override async ValueTask<Projected> ProjectAsync(int replicate, IOutputs upstream, ICollection<Detail>? detail = null)
    {
        var fit = upstream.Get(Conditioning, replicate);
        if (fit.Failure is not null)
        {
            return new Projected { Failure = fit.Failure };
        }

        var scenario = Scenarios.GetValue(this, key => new Scenario(key.Conditioning.Seed, key.Conditioning.Population, key.Future, key.Management));
        return (await new Simulation(scenario, replicate, ParametersOf(fit), detail).RunAsync()).ToProjected(trajectories: true);
    }

    public override IReadOnlyList<NamedValue> Controls() => Management.Procedure.Controls();

    public override Projection? WithControl(string control, double value) =>
        Management.Procedure.WithControl(control, value) is { } changed ? this with { Management = Management with { Procedure = changed } } : null;

    private static Func<string, Real> ParametersOf(Fit fit) => name => fit.Parameters.First(parameter => parameter.Name == name).Value;
}
