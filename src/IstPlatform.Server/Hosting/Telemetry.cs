using IstPlatform.Ledger;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace IstPlatform.Server.Hosting;

/// <summary>Logs go to standard error. Traces are made and exported only when the standard OTEL variables name a collector.</summary>
internal static class Telemetry
{
    public static bool IsExported(IConfiguration variables) =>
        !string.Equals(variables["OTEL_SDK_DISABLED"], "true", StringComparison.OrdinalIgnoreCase)
        && variables["OTEL_TRACES_EXPORTER"] != "none"
        && (variables["OTEL_TRACES_EXPORTER"] == "otlp"
            || !string.IsNullOrEmpty(variables["OTEL_EXPORTER_OTLP_ENDPOINT"])
            || !string.IsNullOrEmpty(variables["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"]));

    public static void AddTo(WebApplicationBuilder builder, ServerOptions options)
    {
        // Only these, so that no stray variable can give the host another address to listen on.
        builder.Configuration.AddInMemoryCollection(options.Variables ?? Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal)).ToDictionary(name => name, Environment.GetEnvironmentVariable));
        AddLogging(builder.Logging, options.LogLevel);
        if (IsExported(builder.Configuration))
        {
            AddTracing(builder);
        }
    }

    private static void AddLogging(ILoggingBuilder logging, LogLevel level)
    {
        logging.SetMinimumLevel(level).AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddSimpleConsole(console => console.SingleLine = true);
        if (level > LogLevel.Debug)
        {
            // The libraries warn of what is normal here: busy cores, a refused request, a silo that stops without a farewell.
            var (warnings, errors) = (level > LogLevel.Warning ? level : LogLevel.Warning, level > LogLevel.Error ? level : LogLevel.Error);
            logging.AddFilter("Microsoft", errors).AddFilter("Orleans", errors).AddFilter("Polly", errors).AddFilter("Grpc", warnings)
                .AddFilter("System", warnings).AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
        }
    }

    private static void AddTracing(WebApplicationBuilder builder) => builder.Services.AddOpenTelemetry()
        .ConfigureResource(resource => resource.AddService("ist", serviceVersion: Release.Version).AddEnvironmentVariableDetector())
        .WithTracing(tracing => tracing
            .AddAspNetCoreInstrumentation(web => web.Filter = context => context.Request.Path != "/healthz")
            .AddSource(Release.Tracing.Name, "Microsoft.Orleans.Application", "Npgsql")
            .AddOtlpExporter());
}
