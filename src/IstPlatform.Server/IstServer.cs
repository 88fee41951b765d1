using IstPlatform.Client;
using IstPlatform.Grains;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;
using IstPlatform.Server.Access;
using IstPlatform.Server.Api;
using IstPlatform.Server.Audit;
using IstPlatform.Server.Hosting;
using IstPlatform.Server.Procedures;
using IstPlatform.Server.Results;
using IstPlatform.Server.Reviews;
using IstPlatform.Server.Runs;
using IstPlatform.Server.Tables;
using IstPlatform.Server.Web;
using IstPlatform.Studies;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace IstPlatform.Server;

/// <summary>A running server. Disposing of it stops its operations and keeps their finished work.</summary>
public sealed class IstServer : IAsyncDisposable
{
    private readonly ServerOptions options;
    private readonly LedgerDatabase database;
    private readonly Listeners listeners;
    private readonly WebApplication app;
    private int disposed;

    private IstServer(ServerOptions options)
    {
        this.options = options;
        listeners = new Listeners(options);
        database = new LedgerDatabase(options.ConnectionString, options.DatabaseReady);
        _ = database.PrepareAsync(); // Connects while the host is being built.
        app = Build();
    }

    /// <summary>The name under which calls on the server's socket act.</summary>
    public static string OperatorName => Caller.Operator.Name;

    /// <summary>Where gRPC is served over TCP, if it is.</summary>
    public Uri? GrpcAddress => listeners.GrpcAddress;

    public Uri? HttpAddress => listeners.HttpAddress;

    internal IServiceProvider Services => app.Services;

    internal OnDemandSilo Silo => app.Services.GetRequiredService<OnDemandSilo>();

    /// <summary>Returns once the server takes calls. It handles no signal: its caller decides when it stops.</summary>
    /// <exception cref="IOException">A port or the socket is in use, or the database cannot be used.</exception>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public static async Task<IstServer> StartAsync(ServerOptions options, CancellationToken cancellation = default)
    {
        options.Validate();
        IstServer? server = null;
        try
        {
            server = new IstServer(options);
            if (options.StartSilo)
            {
                _ = server.Silo.GetAsync(); // The first write waits for it, and reports a failure.
            }

            // A server with pages reads the keys of its cookies as it starts.
            await (options.HttpPort is null ? Task.CompletedTask : server.database.PrepareAsync().WaitAsync(cancellation));
            await server.app.StartAsync(cancellation);
            await server.database.PrepareAsync().WaitAsync(cancellation);
            return server;
        }
        catch (Exception error)
        {
            await (server?.DisposeAsync() ?? ValueTask.CompletedTask);
            if (error is LedgerException or System.Net.Sockets.SocketException)
            {
                throw new IOException(error.Message, error);
            }

            throw;
        }
    }

    /// <inheritdoc cref="LedgerDatabase.ExpectNew"/>
    public static void ExpectNewLedger() => LedgerDatabase.ExpectNew();

    /// <summary>Starts, in the background, to read a study that will be sent and to work out the keys that its computations keep.</summary>
    /// <param name="read">Gives null for a faulty study.</param>
    public static void Expect(Func<Study?> read) => _ = Task.Run(() => read() is { } study ? Canonical.ToBytes(Manifest.Of(study)) : null);

    /// <summary>A client on the server's socket.</summary>
    public IstClient Connect() =>
        IstClient.ForSocket(options.SocketPath ?? throw new InvalidOperationException("This server has no socket."));

    /// <summary>An address that signs a browser in as the server's own user: once, and within five minutes.</summary>
    public Uri SignInLink() => new(
        HttpAddress ?? throw new InvalidOperationException("This server has no HTTP port."), app.Services.GetRequiredService<SignIn>()
            .Invite());

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref disposed, 1) == 1)
        {
            return;
        }

        // Operations end first, so that those who watch them hear how.
        var silo = await Silo.CloseAsync();
        await (silo?.InterruptAsync() ?? Task.CompletedTask);
        await app.StopAsync();
        await (silo?.DisposeAsync() ?? ValueTask.CompletedTask);
        await app.DisposeAsync();
        await database.DisposeAsync();
    }

    private WebApplication Build()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        listeners.AddTo(builder);
        Telemetry.AddTo(builder, options);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2));
        builder.Services.AddRoutingCore().AddGrpc(grpc =>
        {
            grpc.MaxReceiveMessageSize = IstClient.MaxMessageBytes;
            grpc.Interceptors.Add<CallInterceptor>();
        });
        builder.Services
            .AddSingleton<IHostLifetime, CallerOwnedLifetime>().AddSingleton(options).AddSingleton(options.StudyReader)
            .AddSingleton(database).AddSingleton<LedgerReader>().AddSingleton<ReviewCatalog>().AddSingleton<OnDemandSilo>()
            .AddSingleton<CallInterceptor>().AddSingleton<Auditor>()
            .AddSingleton<FirstReleaseLimits>().AddSingleton<TableExports>().AddSingleton<CircumstanceCheck>().AddSingleton<Health>()
            .AddSingleton<Editions>().AddSingleton<StudyCache>().AddSingleton<Submissions>().AddSingleton<Operations>();

        AccessSetup.AddTo(builder.Services, options);
        ApiSetup.AddTo(builder.Services, options);
        WebSetup.AddTo(builder, options);
        ProcedureSetup.AddTo(builder);

        var built = builder.Build();
        AccessSetup.MapOn(built, options);
        ApiSetup.MapOn(built, options);
        built.MapGrpcService<RunApi>();
        built.MapGrpcService<OperationApi>();
        built.MapGrpcService<ResultApi>();
        built.MapGrpcService<ReviewApi>();
        built.MapGrpcService<AuditApi>();
        built.MapGrpcService<AdminApi>();
        built.MapGet("/healthz", Health.AnswerAsync).AllowAnonymous();
        WebSetup.MapOn(built);
        TableRoutes.MapOn(built);
        ProcedureSetup.MapOn(built);
        return built;
    }
}
