using IstPlatform.Grains;
using IstPlatform.Grains.Procedures;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Storage;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;

namespace IstPlatform.Server.Hosting;

/// <summary>The server's silo, which starts when a write first needs it.</summary>
internal sealed class OnDemandSilo(
    ServerOptions options, ProcedureClients clients, LedgerDatabase database, ReviewCatalog catalog, ILoggerFactory logging,
        IConfiguration variables)
{
    private readonly Lock gate = new();
    private Task<IstSilo>? starting;
    private bool closed;

    /// <summary>The silo if it is running. Asking does not start it.</summary>
    public IstSilo? Running => starting is { IsCompletedSuccessfully: true } started ? started.Result : null;

    /// <summary>The name of the cluster that it belongs to, or is about to; null for a silo on its own.</summary>
    public async Task<string?> ClusterNameAsync() => options.SiloAddress is null ? null : (Running ?? await GetAsync()).ClusterName;

    public Task<IstSilo> GetAsync()
    {
        lock (gate)
        {
            if (closed)
            {
                throw new LedgerException(LedgerError.Unavailable, "the server is stopping");
            }

            if (starting is null or { IsFaulted: true })
            {
                // The silo outlives the request that starts it, and must not inherit its trace.
                using var detached = ExecutionContext.SuppressFlow();
                var settings = new SiloSettings(options.Workers, options.StudyReader, options.KeyFolder, logging, options.Clock)
                {
                    Traced = Telemetry.IsExported(variables, "TRACES"),
                    Address = options.SiloAddress,
                    Release = options.Release,
                    LongestComputation = options.LongestComputation,
                    ProcedureClients = clients,
                };
                starting = Task.Run(() => IstSilo.StartAsync(database, catalog, settings));
            }

            return starting;
        }
    }

    /// <summary>Refuses further writes, and gives the silo to stop, if there is one.</summary>
    public async Task<IstSilo?> CloseAsync()
    {
        lock (gate)
        {
            closed = true;
        }

        await (starting ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return Running;
    }
}
