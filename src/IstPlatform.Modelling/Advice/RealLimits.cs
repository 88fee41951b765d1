using IstPlatform.Modelling.Computations;

namespace IstPlatform.Modelling.Advice;

/// <summary>The limits that one application of a procedure to the real data gives.</summary>
/// <param name="Application">
/// Its one replicate has <see cref="Results.Projected.Limits"/>. It is a projection so that it can wait for the decision of a user's
/// procedure, and so that the ledger keeps that decision for a replay.
/// </param>
[ComputationKind("real_limits", 1)]
public sealed record RealLimits(Projection Application) : Step<CatchLimits>
{
    public override IEnumerable<Dependency> Needs(IOutputs known) => [new Dependency(Application, [1])];

    public override CatchLimits Compute(IOutputs upstream) => upstream.Get(Application, 1) is var applied && applied.Limits is { } limits
        ? limits
        : throw new InvalidOperationException(applied.Failure ?? $"{Application.Kind.Name} gave no limits.");
}
