using Microsoft.AspNetCore.Builder;

namespace IstPlatform.Server.Web;

/// <summary>Adds the reports and the web pages to a server.</summary>
internal static class WebSetup
{
    public static void AddTo(WebApplicationBuilder builder) => _ = builder;

    public static void MapOn(WebApplication app) => _ = app;
}
