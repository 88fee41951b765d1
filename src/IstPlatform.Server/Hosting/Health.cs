using IstPlatform.Ledger;
using IstPlatform.Ledger.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace IstPlatform.Server.Hosting;

/// <summary>A server is healthy when its database answers and its silo, if it was to start one at once, has started.</summary>
internal static class Health
{
    public static async Task AnswerAsync(HttpContext context)
    {
        var isHealthy = await IsHealthyAsync(context.RequestServices, context.RequestAborted);
        context.Response.StatusCode = isHealthy ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        context.Response.ContentType = "text/plain";
        await context.Response.WriteAsync(isHealthy ? "healthy\n" : "unhealthy\n", context.RequestAborted);
    }

    public static async Task<bool> IsHealthyAsync(IServiceProvider services, CancellationToken cancellation)
    {
        try
        {
            await services.GetRequiredService<LedgerDatabase>().ExecuteAsync(new Sql("select 1"), cancellation);
            if (services.GetRequiredService<ServerOptions>().StartSilo)
            {
                await services.GetRequiredService<OnDemandSilo>().GetAsync();
            }

            return true;
        }
        catch (LedgerException)
        {
            return false;
        }
    }
}
