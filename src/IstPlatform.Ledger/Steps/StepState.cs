using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Steps;

public sealed record StepCompleted(ComputationVersion Computation, Digest Key, Digest Output) : LedgerEvent
{
    public override IEnumerable<Digest> Artifacts() => [Output];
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
        recorded.Data is StepCompleted completed ? new() { Output = new Output(completed.Key, completed.Output) } : this;
}
