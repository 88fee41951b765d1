using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Results;
using IstPlatform.Procedures;

namespace IstPlatform.Server.Tests.Toy;

/// <summary>Three years in which an outside procedure is told the number of fish, and its limit is taken.</summary>
[ComputationKind("toy-consulted", 1)]
public sealed record PondConsulted(PondFit Pond, OutsideProcedure Procedure) : Projection
{
    /// <summary>Each study has code of its own, so that tests on one server do not answer one another's questions.</summary>
    public static OutsideCode CodeOf(string probe) => new(CodeKind.Program, ["never-started", probe], []);

    public static PondConsulted At(PondFit pond, double rate) =>
        new(pond, new OutsideProcedure(CodeOf(pond.Probe), FormattableString.Invariant($"{{\"rate\":{rate}}}")));

    public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) => [new Dependency(Pond, replicates)];

    public override async ValueTask<Projected> ProjectAsync(int replicate, IOutputs upstream, ICollection<Detail>? detail = null)
    {
        var consultation = new ProcedureDialogue(upstream, this, replicate, Pond.Seed);
        var start = upstream.Get(Pond, replicate).Parameters[0].Value;
        var fish = start;
        for (var year = 2000; year < 2003; year++)
        {
            var question = new Question { Hunt = "pond", Year = year, Areas = ["pond"], Surveys = [new("pond", year - 1, fish, 0.1)] };
            fish -= (await consultation.AskAsync(Procedure, question))[0];
        }

        return new Projected { Measures = [new("final_depletion", "pond", fish / start)] };
    }

    public override IReadOnlyList<NamedValue> Controls() => Procedure.Controls();

    public override Projection? WithControl(string control, double value) =>
        Procedure.WithControl(control, value) is { } changed ? this with { Procedure = changed } : null;
}
