using IstPlatform.Grains.Messages;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Trials;
using Orleans.Placement;

namespace IstPlatform.Grains.Reviews;

[Alias("trial")]
internal interface ITrialGrain : IGrainWithStringKey
{
    /// <summary>Points the trial to its replicates and runs.</summary>
    [Alias("specify")]
    Task SpecifyAsync(Carried<TrialSpecified> specified, Carried<Provenance> by, bool streamWasEmpty);
}

[GrainType("trial"), PreferLocalPlacement]
internal sealed class TrialGrain(LedgerAccess ledger) : StreamGrain<TrialState>(ledger), ITrialGrain
{
    public async Task SpecifyAsync(Carried<TrialSpecified> specified, Carried<Provenance> by, bool streamWasEmpty)
    {
        await CatchUpAsync(streamWasEmpty);
        await RecordAsync(by.Value, state => state.Decide(specified.Value));
    }
}
