using System.Diagnostics;
using IstPlatform.Grains.Cluster;

namespace IstPlatform.Grains.Procedures;

/// <summary>Brings a question to a client that answers for its code, whichever silo's server that client is connected to.</summary>
/// <param name="peers">Null for a silo on its own.</param>
internal sealed class QuestionRouter(ProcedureClients clients, Peers? peers = null)
{
    /// <summary>In a cluster, a client whose server was lost gets this long to connect to another.</summary>
    private static readonly TimeSpan LongestAbsence = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    private SiloAddress? lastFound;

    /// <summary>Null if there is none.</summary>
    public Task<Reply?> AskAsync(Query query) => peers is null ? clients.AskAsync(query) : AskAnywhereAsync(peers, query);

    private async Task<Reply?> AskAnywhereAsync(Peers cluster, Query query)
    {
        Activity.Current = null;
        for (var tries = 0; tries * RetryInterval < LongestAbsence; tries++)
        {
            if (await clients.AskAsync(query) is { } near)
            {
                return near;
            }

            foreach (var silo in cluster.Others.OrderBy(silo => !silo.Equals(lastFound)))
            {
                if (await cluster.AskAsync(silo, query) is { } far)
                {
                    lastFound = silo;
                    return far;
                }
            }

            await Task.Delay(RetryInterval);
        }

        return null;
    }
}
