using IstPlatform.Grains.Messages;
using IstPlatform.Ledger.Cluster;
using IstPlatform.Ledger.Events;
using Orleans.Placement;

namespace IstPlatform.Grains.Cluster;

[Alias("assignment")]
internal interface IAssignmentGrain : IGrainWithStringKey
{
    [Alias("assign")]
    Task AssignAsync(Carried<OperationAssigned> assigned, Carried<Provenance> by);

    /// <returns>False if another silo came first.</returns>
    [Alias("take-over")]
    Task<bool> TakeOverAsync(long host, int takeoversSeen, Carried<Provenance> by);
}

[GrainType("assignment"), PreferLocalPlacement]
internal sealed class AssignmentGrain(LedgerAccess ledger) : StreamGrain<Assignment>(ledger), IAssignmentGrain
{
    public Task AssignAsync(Carried<OperationAssigned> assigned, Carried<Provenance> by) =>
        RecordAsync(by.Value, state => state.Decide(assigned.Value));

    public async Task<bool> TakeOverAsync(long host, int takeoversSeen, Carried<Provenance> by)
    {
        await CatchUpAsync();
        await RecordAsync(by.Value, state => state.Decide(new OperationTakenOver(state.Driver, host), takeoversSeen));
        return State.Driver == host;
    }
}
