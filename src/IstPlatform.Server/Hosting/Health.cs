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
        var services = context.RequestServices;
        try
        {
            await services.GetRequiredService<LedgerDatabase>().ExecuteAsync(new Sql("select 1"), context.RequestAborted);
            if (services.GetRequiredService<ServerOptions>().StartSilo)
            {
                await services.GetRequiredService<OnDemandSilo>().GetAsync();
            }
        }
        catch (LedgerException)
        {
            context.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
        }

        context.Response.ContentType = "text/plain";
        await context.Response.WriteAsync(context.Response.StatusCode == StatusCodes.Status200OK ? "healthy\n" : "unhealthy\n", context.RequestAborted);
    }
}
