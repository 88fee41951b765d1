using Microsoft.AspNetCore.Builder;

namespace IstPlatform.Server.Procedures;

/// <summary>Adds procedures that run on a client to a server.</summary>
internal static class ProcedureSetup
{
    public static void AddTo(WebApplicationBuilder builder) => _ = builder;

    public static void MapOn(WebApplication app) => _ = app;
}
