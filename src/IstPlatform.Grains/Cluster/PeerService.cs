using IstPlatform.Grains.Computing;
using IstPlatform.Grains.Messages;
using IstPlatform.Grains.Procedures;
using IstPlatform.Grains.Scheduling;
using IstPlatform.Modelling.Computations;
using Microsoft.Extensions.Logging.Abstractions;
using Orleans.Runtime.Services;
using Orleans.Services;

namespace IstPlatform.Grains.Cluster;

/// <summary>What a silo can take on.</summary>
/// <param name="Models">Its <see cref="KnownModels.Fingerprint"/>.</param>
/// <param name="Workers">0 once it is leaving.</param>
/// <param name="Operations">Those that have work there now.</param>
internal sealed record Capacity(Digest Models, int Workers, string[] Operations);

/// <summary>Each answer is in canonical form.</summary>
[Alias("peer")]
internal interface IPeerService : IGrainService
{
    [Alias("capacity"), ResponseTimeout("00:00:05")]
    Task<byte[]> CapacityAsync();

    /// <summary>Puts a question to a client of this silo's server. Null if none answers for the code.</summary>
    [Alias("ask"), ResponseTimeout(Timeouts.Work)]
    Task<byte[]?> AskAsync(Carried<Query> query);
}

/// <summary>What each silo of a cluster answers to the others.</summary>
internal sealed class PeerService(GrainId id, Silo silo, Peers peers, ProcedureClients clients)
    : GrainService(id, silo, NullLoggerFactory.Instance), IPeerService
{
    public Task<byte[]> CapacityAsync() => Task.FromResult(Canonical.ToBytes(peers.OwnCapacity));

    public async Task<byte[]?> AskAsync(Carried<Query> query) =>
        await clients.AskAsync(query.Value) is { } reply ? Canonical.ToBytes(reply) : null;
}

/// <summary>The silos of the cluster, as this one sees them.</summary>
internal sealed class Peers(IServiceProvider services, ISiloStatusOracle oracle, ComputeScheduler scheduler, KnownModels models)
    : GrainServiceClient<IPeerService>(services)
{
    public SiloAddress Self => oracle.SiloAddress;

    public IEnumerable<SiloAddress> Others => oracle.GetApproximateSiloStatuses(onlyActive: true).Keys.Where(silo => !silo.Equals(Self));

    /// <summary>Once set, the others send no more work.</summary>
    public bool IsLeaving { get; set; }

    public Capacity OwnCapacity => new(models.Fingerprint, IsLeaving ? 0 : scheduler.Workers, scheduler.BusyOperations());

    /// <summary>Whether a call failed because of the silo that it went to, so that another try may succeed.</summary>
    public static bool IsLoss(Exception error) =>
        error is OrleansException or TimeoutException or OperationCanceledException or ObjectDisposedException or IOException;

    /// <summary>Null if the silo does not answer, or has other models than this one.</summary>
    public async Task<Capacity?> CapacityOfAsync(SiloAddress silo)
    {
        try
        {
            var capacity = Canonical.FromBytes<Capacity>(await GetGrainService(silo).CapacityAsync());
            return capacity.Models == models.Fingerprint ? capacity : null;
        }
        catch (Exception error) when (IsLoss(error))
        {
            return null;
        }
    }

    /// <summary>Null if the silo does not answer, or has no client for the code.</summary>
    public async Task<Reply?> AskAsync(SiloAddress silo, Query query)
    {
        try
        {
            return await GetGrainService(silo).AskAsync(new(query)) is { } reply ? Canonical.FromBytes<Reply>(reply) : null;
        }
        catch (Exception error) when (IsLoss(error))
        {
            return null;
        }
    }
}
