using IstPlatform.Grains.Messages;
using IstPlatform.Grains.Scheduling;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Replicates;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;
using Orleans.Placement;

namespace IstPlatform.Grains.Computing;

[Alias("replicate")]
internal interface IReplicateGrain : IGrainWithStringKey
{
    [Alias("condition"), ResponseTimeout(Timeouts.Work)]
    Task<Done> ConditionAsync(Work work, CancellationToken cancellation);
}

[GrainType("replicate"), RandomPlacement]
internal sealed class ReplicateGrain(LedgerAccess ledger, ComputeServices computeServices) : ComputingGrain<Replicate>(
    ledger, computeServices), IReplicateGrain
{
    public async Task<Done> ConditionAsync(Work work, CancellationToken cancellation)
    {
        await CatchUpAsync(work.StreamWasEmpty);
        var (conditioning, replicate) = (Open<Conditioning>(work), work.Replicates.Single());
        var computed = new CarriedOutputs();
        if (State.Fit is null)
        {
            try
            {
                var (fit, artifact, engine) = await ComputeAsync(
                    work, conditioning, () => conditioning.Condition(replicate, work.Upstream), Artifact.Of, cancellation);
                var conditioned = new ReplicateConditioned(
                    ComputationVersion.Of(conditioning), conditioning.Key, replicate, artifact.Hash, fit.Failure)
                {
                    Engine = engine,
                };
                await RecordAsync(work.Order.Value.By, state => state.Decide(conditioned), artifact);
                if (State.Fit == artifact.Hash)
                {
                    computed.Add(conditioning, replicate, fit);
                }
            }
            catch (ComputationException error)
            {
                return new Done(new(new Receipt([], null, [await RecordFailureAsync(work, error)])), computed);
            }
        }

        return new Done(new(new Receipt([new StoredReplicate(replicate, State.Fit!.Value)], null, [])), computed);
    }
}
