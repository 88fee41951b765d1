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
    ServerOptions options, Desks desks, LedgerDatabase database, ReviewCatalog catalog, ILoggerFactory logging, IConfiguration variables)
{
    private readonly Lock gate = new();
    private Task<IstSilo>? starting;
    private bool closed;

    /// <summary>The silo if it is running. Asking does not start it.</summary>
    public IstSilo? Running => starting is { IsCompletedSuccessfully: true } started ? started.Result : null;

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
                starting = Task.Run(() => IstSilo.StartAsync(database, catalog, new SiloSettings(
                    options.Workers, [options.StudyReader.GetType().Assembly], options.KeyFolder, logging, options.Clock,
                    Telemetry.IsExported(variables), options.Cluster)
                {
                    Desks = desks,
                }));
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
