using Google.Protobuf.Reflection;
using IstPlatform.Server.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace IstPlatform.Server.Api;

/// <summary>
/// Adds what partners' tools need: health checks, reflection, and JSON over HTTP with its OpenAPI description. A server with no port,
/// as a command's own is, does without them and starts sooner.
/// </summary>
internal static class ApiSetup
{
    /// <summary>The types that an error's details can have.</summary>
    public static TypeRegistry Details =>
        TypeRegistry.FromFiles(Google.Rpc.ErrorDetailsReflection.Descriptor, V1.CommonReflection.Descriptor);

    public static void AddTo(IServiceCollection services, ServerOptions options)
    {
        if (options.GrpcPort is not null)
        {
            services.AddGrpcReflection();
        }

        if (options.HttpPort is not null)
        {
            services.AddGrpc().AddJsonTranscoding(json => json.TypeRegistry = Details);
        }
    }

    /// <summary>None of these tells anything of a review, so none asks for a credential.</summary>
    public static void MapOn(WebApplication app, ServerOptions options)
    {
        if (options.GrpcPort is not null)
        {
            app.MapGrpcService<HealthApi>().AllowAnonymous();
            app.MapGrpcReflectionService().AllowAnonymous();
        }

        if (options.HttpPort is not null)
        {
            app.Use(StrictJson.PassAsync);
            var description = new Lazy<string>(
                () => new OpenApi().Describe(app.Services.GetRequiredService<EndpointDataSource>().Endpoints));
            app.MapGet("/openapi.json", context =>
            {
                context.Response.ContentType = "application/json; charset=utf-8";
                return context.Response.WriteAsync(description.Value, context.RequestAborted);
            }).AllowAnonymous();
        }
    }
}
