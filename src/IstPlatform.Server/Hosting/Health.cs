using IstPlatform.Ledger;
using IstPlatform.Ledger.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace IstPlatform.Server.Hosting;

/// <summary>
/// A server is healthy when its database answers promptly, and its silo, if it should have one, is active and gets its writes through.
/// Callers are anonymous, so the cause of ill health goes to the log alone.
/// </summary>
internal sealed partial class Health(LedgerDatabase database, OnDemandSilo silo, ServerOptions options, ILogger<Health> logger)
{
    /// <summary>Within the time that a probe usually waits.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    private string? logged;

    public static async Task AnswerAsync(HttpContext context)
    {
        var isHealthy = await context.RequestServices.GetRequiredService<Health>().IsHealthyAsync(context.RequestAborted);
        context.Response.StatusCode = isHealthy ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        context.Response.ContentType = "text/plain";
        await context.Response.WriteAsync(isHealthy ? "healthy\n" : "unhealthy\n", context.RequestAborted);
    }

    public async Task<bool> IsHealthyAsync(CancellationToken cancellation)
    {
        var ailment = await FindAilmentAsync(cancellation);
        if (Interlocked.Exchange(ref logged, ailment) != ailment && ailment is not null)
        {
            LogUnhealthy(ailment);
        }

        return ailment is null;
    }

    private async Task<string?> FindAilmentAsync(CancellationToken cancellation)
    {
        try
        {
            await database.ExecuteAsync(new Sql("select 1"), cancellation).WaitAsync(Patience, cancellation);
            return (options.StartSilo ? await silo.GetAsync() : silo.Running)?.Ailment;
        }
        catch (TimeoutException)
        {
            return "its database does not answer";
        }
        catch (LedgerException error)
        {
            return error.Message;
        }
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "This server is unhealthy: {Cause}")]
    private partial void LogUnhealthy(string cause);
}
