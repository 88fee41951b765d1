using IstPlatform.Engine;
using IstPlatform.Grains.Cluster;
using IstPlatform.Grains.Computing;
using IstPlatform.Grains.Messages;
using IstPlatform.Grains.Operations;
using IstPlatform.Grains.Procedures;
using IstPlatform.Grains.Reviews;
using IstPlatform.Grains.Scheduling;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Serialization;

namespace IstPlatform.Grains;

/// <summary>
/// A running silo: the only way to write to the ledger. It is a host of its own, so that a server can start it when first needed.
/// </summary>
public sealed class IstSilo : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly IHost host;
    private readonly EventStore store;
    private readonly Membership? membership;
    private readonly OrphanedOperations? sweep;
    private readonly OperationRunner runner;
    private readonly IGrainFactory grains;

    private IstSilo(IHost host, EventStore store, Membership? membership)
    {
        (this.host, this.store, this.membership) = (host, store, membership);
        runner = host.Services.GetRequiredService<OperationRunner>();
        grains = host.Services.GetRequiredService<IGrainFactory>();
        Host = host.Services.GetRequiredService<LivenessLock>().Host;
        host.Services.GetRequiredService<SiloMetrics>()
            .Observe("ist.operations", "{operation}", "Those that it drives.", () => runner.Count);
        host.Services.GetRequiredService<Watchdog>();
        sweep = host.Services.GetService<OrphanedOperations>();
        _ = sweep?.RunAsync();
    }

    /// <summary>What <see cref="OperationStarted.Host"/> is for the operations that this silo drives.</summary>
    public long Host { get; }

    /// <summary>The name of its cluster; null for a silo on its own.</summary>
    public string? ClusterName => membership?.Name;

    /// <summary>Why it cannot do its work now, or null if it can.</summary>
    public string? Ailment =>
        host.Services.GetRequiredService<ISiloStatusOracle>().CurrentStatus != SiloStatus.Active ? "its silo is not active"
        : host.Services.GetRequiredService<GroupCommit>().IsStalled ? "writes to the ledger are waiting"
        : null;

    internal IGrainFactory Grains => grains;

    public static async Task<IstSilo> StartAsync(LedgerDatabase database, ReviewCatalog catalog, SiloSettings settings)
    {
        var store = new EventStore(database);
        var warming = Task.Run(store.Warm);
        var membership = settings.Address is null ? null : await Membership.OpenAsync(database, settings.Address, settings.Release);
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(
            new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services
            .AddSingleton(settings.Logging).AddSingleton<IHostLifetime, CallerOwnedLifetime>()
            .AddSingleton(database).AddSingleton(catalog).AddSingleton<LedgerReader>().AddSingleton<LivenessLock>()
            .AddSingleton(_ => SigningKey.Open(settings.KeyFolder))
            .AddSingleton<SiloMetrics>().AddSingleton(settings.ProcedureClients).AddSingleton<QuestionRouter>()
            .AddSingleton(services => new ComputeScheduler(settings.Workers, services.GetRequiredService<SiloMetrics>()))
            .AddSingleton(services => new Watchdog(
                services.GetRequiredService<ComputeScheduler>(), settings.LongestComputation, settings.Logging.CreateLogger<Watchdog>()))
            .AddSingleton(services => ActivatorUtilities.CreateInstance<GroupCommit>(
                services, store, (Func<Task>)services.GetRequiredService<ComputeScheduler>().WhenWorkRunsOut))
            .AddSingleton(services => ActivatorUtilities.CreateInstance<LedgerAccess>(services, settings.Clock))
            .AddSingleton(services => ActivatorUtilities.CreateInstance<SiloEngines>(services, settings))
            .AddSingleton(new KnownModels(settings.Release, [.. settings.Studies.Models.Assemblies, typeof(Tuning).Assembly]))
            .AddSingleton(settings.Studies).AddSingleton<ComputeServices>().AddSingleton<OperationRunner>();
        builder.UseOrleans(silo => Configure(silo, settings, membership));
        var host = builder.Build();
        try
        {
            // A key that cannot be used must be found out before any work, not when the work is to be sealed.
            await Task.WhenAll(Task.Run(host.Services.GetRequiredService<SigningKey>), host.StartAsync(), warming);
            return new IstSilo(host, store, membership);
        }
        catch
        {
            await StopAsync(host, store, membership);
            throw;
        }
    }

    /// <summary>Returns when the start is on record. The operation goes on in the background.</summary>
    /// <exception cref="Ledger.LedgerException">A conflict: the review is no longer as the request found it.</exception>
    public Task StartAsync(OperationRequest request) => runner.StartAsync(request);

    public RunningOperation? Find(string operation) => runner.Find(operation);

    public Task CancelAsync(string review, string operation, Provenance by) => Review(review).CancelAsync(operation, new(by));

    public Task ActAsync(string review, IEnumerable<Act> acts, Provenance by) =>
        Review(review).ActAsync(new([.. acts.Select(AnyAct.Of)]), new(by));

    /// <summary>
    /// Stops the running operations and keeps their finished work. Alone, it ends them; in a cluster, it leaves them to others.
    /// </summary>
    public Task InterruptAsync()
    {
        sweep?.Dispose();
        host.Services.GetService<Peers>()?.IsLeaving = true;
        return runner.StopAsync(Patience);
    }

    public async ValueTask DisposeAsync()
    {
        sweep?.Dispose();
        await runner.StopAsync(TimeSpan.Zero);
        await StopAsync(host, store, membership);
    }

    /// <summary>A grain has nothing that is not in the ledger, so the silo does not wait to deactivate thousands of them.</summary>
    private static async Task StopAsync(IHost host, EventStore store, Membership? membership)
    {
        var self = membership is null ? 0 : host.Services.GetRequiredService<LivenessLock>().Host;
        await host.StopAsync(new CancellationToken(canceled: true)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ((IAsyncDisposable)host).DisposeAsync();
        using (membership)
        {
            // Where the database cannot be told, the other silos find out for themselves.
            await (membership?.DeclareDeadAsync(self).WaitAsync(Patience) ?? Task.CompletedTask)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        store.Dispose();
    }

    private static void Configure(ISiloBuilder silo, SiloSettings settings, Membership? membership)
    {
        if (membership is not null)
        {
            membership.Configure(silo, settings.Release);
            silo.AddGrainService<PeerService>();
            silo.Services.AddSingleton(membership).AddSingleton<Peers>().AddSingleton<OrphanedOperations>();
        }
        else
        {
            silo.UseLocalhostClustering(gatewayPort: 0);
            NoListener.Install(silo.Services);
        }

        if (settings.Traced)
        {
            silo.AddActivityPropagation();
        }

        silo.Configure<SiloMessagingOptions>(options =>
        {
            options.ResponseTimeout = TimeSpan.FromMinutes(5);
            options.MaxMessageBodySize = 1 << 30; // An import, or a large study, goes to its review's grain in one message.
            options.WaitForCancellationAcknowledgement = true; // A cancelled run first records what it has finished.
            options.MaxRequestProcessingTime = options.RequestProcessingWarningTime = options.RequestQueueDelayWarningTime =
                TimeSpan.FromDays(7);
        });
        silo.Configure<GrainCollectionOptions>(options => options.CollectionAge = TimeSpan.FromMinutes(2));
        silo.Configure<ExceptionSerializationOptions>(options => options.SupportedNamespacePrefixes.Add("IstPlatform"));
    }

    private IReviewGrain Review(string id) => grains.GetGrain<IReviewGrain>(Streams.Review(id));
}
