using IstPlatform.Grains.Messages;
using IstPlatform.Ledger.Bundles;
using IstPlatform.Ledger.Custody;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;
using Orleans.Placement;

namespace IstPlatform.Grains.Reviews;

[Alias("custody")]
internal interface ICustodyGrain : IGrainWithStringKey
{
    [Alias("set-role")]
    Task SetRoleAsync(Carried<SetRole> command, Carried<Provenance> by);

    [Alias("replayed")]
    Task MarkReplayedAsync(Carried<ReviewReplayed> replayed, Carried<Provenance> by);
}

[GrainType("custody"), PreferLocalPlacement]
internal sealed class CustodyGrain(LedgerAccess ledger, SigningKey key) : StreamGrain<CustodyState>(ledger), ICustodyGrain
{
    public Task SetRoleAsync(Carried<SetRole> command, Carried<Provenance> by) =>
        RecordSignedAsync(by.Value, state => state.Decide(command.Value, by.Value));

    public Task MarkReplayedAsync(Carried<ReviewReplayed> replayed, Carried<Provenance> by) =>
        RecordSignedAsync(by.Value, state => state.Decide(replayed.Value));

    /// <summary>It decides by the stream as stored, as access does, and so reads all of it each time.</summary>
    private async Task RecordSignedAsync(Provenance by, Func<CustodyState, LedgerEvent[]> decide)
    {
        Forget();
        await CatchUpAsync();
        await RecordAsync(() => Task.FromResult(
            new Append(History.ChainSigned(decide(State), by, Ledger.Clock.GetUtcNow().UtcDateTime, key), [])));
    }
}

/// <summary>Writes to a review's stream of custody.</summary>
public static class CustodyCalls
{
    public static Task SetRoleAsync(this IstSilo silo, string review, SetRole command, Provenance by) =>
        silo.Grains.GetGrain<ICustodyGrain>(Streams.Custody(review)).SetRoleAsync(new(command), new(by));

    public static Task MarkReplayedAsync(this IstSilo silo, string review, ReviewReplayed replayed, Provenance by) =>
        silo.Grains.GetGrain<ICustodyGrain>(Streams.Custody(review)).MarkReplayedAsync(new(replayed), new(by));

    public static Task ImportAsync(this IstSilo silo, string review, ImportedEvents arrival, Provenance by) =>
        silo.Grains.GetGrain<IReviewGrain>(Streams.Review(review)).ImportAsync(new(arrival), new(by));
}
