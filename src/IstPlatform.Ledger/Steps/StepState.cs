using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Steps;

public sealed record StepCompleted(ComputationVersion Computation, Digest Key, Digest Output) : OutputRecorded
{
    public override IEnumerable<Digest> Artifacts() => [Output];

    public Output AsListed() => new(Key, Output) { Engine = Engine };
}

/// <summary>A step other than a summary: a selection, a verdict, a tuning, the real limits.</summary>
public sealed record StepState : IEvolving<StepState>
{
    public Output? Output { get; private init; }

    public LedgerEvent[] Decide(StepCompleted offered) => Output?.Artifact switch
    {
        null => [offered],
        { } kept when kept == offered.Output => [],
        { } kept => [new OutputDiverged(kept, offered.Output)],
    };

    public StepState Evolve(RecordedEvent recorded) =>
        recorded.Data is StepCompleted completed ? new() { Output = completed.AsListed() } : this;
}
