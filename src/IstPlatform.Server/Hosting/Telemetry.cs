using IstPlatform.Ledger;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace IstPlatform.Server.Hosting;

/// <summary>
/// Logs go to standard error. Traces, metrics and logs go out over OTLP only when the standard OTEL variables name a collector.
/// </summary>
internal static class Telemetry
{
    private static readonly string[] Signals = ["TRACES", "METRICS", "LOGS"];

    /// <param name="signal">TRACES, METRICS or LOGS.</param>
    public static bool IsExported(IConfiguration variables, string signal) =>
        !string.Equals(variables["OTEL_SDK_DISABLED"], "true", StringComparison.OrdinalIgnoreCase)
        && variables[$"OTEL_{signal}_EXPORTER"] != "none"
        && (variables[$"OTEL_{signal}_EXPORTER"] == "otlp"
            || !string.IsNullOrEmpty(variables["OTEL_EXPORTER_OTLP_ENDPOINT"])
            || !string.IsNullOrEmpty(variables[$"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"]));

    public static void AddTo(WebApplicationBuilder builder, ServerOptions options)
    {
        // Only these, so that no stray variable can give the host another address to listen on.
        builder.Configuration.AddInMemoryCollection(options.Variables ?? Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
            .ToDictionary(name => name, Environment.GetEnvironmentVariable));
        builder.Logging.SetMinimumLevel(options.LogLevel).AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddSimpleConsole(console => console.SingleLine = true);
        Filter<ConsoleLoggerProvider>(builder.Logging, options.LogLevel);
        if (Signals.Any(signal => IsExported(builder.Configuration, signal)))
        {
            AddExport(builder);
        }
    }

    private static void Filter<TProvider>(ILoggingBuilder logging, LogLevel level)
        where TProvider : ILoggerProvider
    {
        logging.AddFilter<TProvider>(null, level);
        if (level is > LogLevel.Debug and < LogLevel.None)
        {
            // The libraries warn of what is normal here: busy cores, a refused request, a silo that stops without a farewell.
            var (warnings, errors) = (level > LogLevel.Warning ? level : LogLevel.Warning, level > LogLevel.Error ? level : LogLevel.Error);
            logging.AddFilter<TProvider>("Microsoft", errors).AddFilter<TProvider>("Orleans", errors).AddFilter<TProvider>("Polly", errors)
                .AddFilter<TProvider>("Orleans.Runtime.MembershipService.SiloHealthMonitor", warnings)
                .AddFilter<TProvider>("Grpc", warnings).AddFilter<TProvider>("System", warnings)
                .AddFilter<TProvider>("Microsoft.Extensions.Hosting", LogLevel.Critical)
                .AddFilter<TProvider>("Microsoft.AspNetCore.Antiforgery", LogLevel.Critical);
        }
    }

    private static void AddExport(WebApplicationBuilder builder)
    {
        var variables = builder.Configuration;
        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("ist", serviceVersion: Release.Version).AddEnvironmentVariableDetector());

        // Only this call reads each signal's own endpoint, headers and protocol. It turns on all three, so one that is off gets no source.
        telemetry.UseOtlpExporter();
        if (IsExported(variables, "TRACES"))
        {
            telemetry.WithTracing(tracing => AddTracing(tracing, hasOwnSampler: variables["OTEL_TRACES_SAMPLER"] is not null));
        }

        if (IsExported(variables, "METRICS"))
        {
            telemetry.WithMetrics(metrics => metrics.AddMeter(Release.Tracing.Name, "Microsoft.AspNetCore.Hosting", "System.Runtime"));
        }
        else
        {
            builder.Services.AddSingleton(_ => Sdk.CreateMeterProviderBuilder().Build()); // The other would send empty reports.
        }

        telemetry.WithLogging(null, logging => logging.IncludeFormattedMessage = true);
        Filter<OpenTelemetryLoggerProvider>(builder.Logging, IsExported(variables, "LOGS") ? LogLevel.Information : LogLevel.None);
    }

    private static void AddTracing(TracerProviderBuilder tracing, bool hasOwnSampler)
    {
        tracing.AddAspNetCoreInstrumentation(web => web.Filter = context => context.Request.Path != "/healthz")
            .AddSource(Release.Tracing.Name, "Microsoft.Orleans.Application", "Npgsql");
        if (!hasOwnSampler)
        {
            tracing.SetSampler(new ReadableTraces());
        }
    }
}
