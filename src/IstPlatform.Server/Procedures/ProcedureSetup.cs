using IstPlatform.Grains.Procedures;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace IstPlatform.Server.Procedures;

/// <summary>Adds procedures that run on a client to a server.</summary>
internal static class ProcedureSetup
{
    public static void AddTo(WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton<ProcedureClients>().AddSingleton<PolledSessions>();

        // A client that vanishes with questions in hand must be noticed, or its run would wait for ever.
        builder.Services.Configure<KestrelServerOptions>(kestrel =>
        {
            kestrel.Limits.Http2.KeepAlivePingDelay = TimeSpan.FromSeconds(30);
            kestrel.Limits.Http2.KeepAlivePingTimeout = TimeSpan.FromSeconds(60);
        });
    }

    public static void MapOn(WebApplication app) => app.MapGrpcService<ProcedureApi>();
}
