using IstPlatform.Grains.Messages;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Steps;
using IstPlatform.Models.Graph;
using Orleans.Placement;

namespace IstPlatform.Grains.Computing;

[Alias("step")]
internal interface IStepGrain : IGrainWithStringKey
{
    [Alias("compute"), ResponseTimeout(Timeouts.Work)]
    Task<Done> ComputeAsync(Work work, CancellationToken cancellation);
}

/// <summary>A step is cheap beside the outputs that it reads, so it goes to where they are.</summary>
[GrainType("step"), PreferLocalPlacement]
internal sealed class StepGrain(LedgerAccess ledger, Workshop workshop) : ComputingGrain<StepState>(ledger, workshop), IStepGrain
{
    public Task<Done> ComputeAsync(Work work, CancellationToken cancellation)
    {
        var step = Open<Step>(work);
        return CompleteAsync(work, step, () => State.Output,
            (_, artifact) => State.Decide(new StepCompleted(ComputationVersion.Of(step), step.Key, artifact)), cancellation);
    }
}
