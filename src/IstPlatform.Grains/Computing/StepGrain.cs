using IstPlatform.Grains.Messages;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Steps;
using IstPlatform.Modelling.Computations;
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
internal sealed class StepGrain(LedgerAccess ledger, ComputeServices computeServices) : ComputingGrain<StepState>(ledger, computeServices),
    IStepGrain
{
    public Task<Done> ComputeAsync(Work work, CancellationToken cancellation)
    {
        var step = Open<Step>(work);
        return CompleteAsync(work, step, () => State.Output,
            (_, artifact, engine) => State.Decide(new StepCompleted(ComputationVersion.Of(step), step.Key, artifact) { Engine = engine }),
            cancellation);
    }
}
