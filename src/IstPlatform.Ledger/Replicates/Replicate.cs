using IstPlatform.Ledger.Events;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Replicates;

/// <param name="Failure">Why the inputs allow no usable fit, or null.</param>
public sealed record ReplicateConditioned(ComputationVersion Computation, Digest Conditioning, int Replicate, Digest Fit, string? Failure)
    : OutputRecorded
{
    public override IEnumerable<Digest> Artifacts() => [Fit];
}

/// <summary>One conditioning of a trial.</summary>
public sealed record Replicate : IEvolving<Replicate>
{
    /// <summary>The artifact that holds its fit, once it has one.</summary>
    public Digest? Fit { get; private init; }

    public LedgerEvent[] Decide(ReplicateConditioned offered) => Fit switch
    {
        null => [offered],
        { } kept when kept == offered.Fit => [],
        { } kept => [new OutputDiverged(kept, offered.Fit)],
    };

    public Replicate Evolve(RecordedEvent recorded) =>
        recorded.Data is ReplicateConditioned conditioned ? new() { Fit = conditioned.Fit } : this;
}
