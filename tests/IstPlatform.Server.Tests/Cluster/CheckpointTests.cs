using IstPlatform.Grains;
using IstPlatform.Grains.Scheduling;
using IstPlatform.Ledger.Events;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Server.Tests.Toy;

namespace IstPlatform.Server.Tests.Cluster;

/// <summary>The scheduler has one worker and no watchdog, so a second job can run only if the first gives way.</summary>
public sealed class CheckpointTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly SiloMetrics metrics = new();
    private readonly ComputeScheduler scheduler;
    private readonly CancellationTokenSource cancel = new();
    private readonly PondFit endless = Pond();
    private readonly TaskCompletionSource begun = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool released;
    private int rounds;

    public CheckpointTests()
    {
        scheduler = new ComputeScheduler(workers: 1, metrics);
        Probe.Named(endless.Probe).OnFit = _ => Loop();
    }

    [Fact]
    public async Task A_long_computation_stands_still_while_another_callers_work_has_its_worker_and_then_gives_the_same_output()
    {
        var large = FitAsync("large", endless);
        await begun.Task;
        var (small, moved) = (Pond(), -1);
        Probe.Named(small.Probe).OnFit = _ =>
        {
            var before = Volatile.Read(ref rounds);
            Thread.Sleep(20);
            moved = Volatile.Read(ref rounds) - before;
        };

        await FitAsync("small", small);
        await FitAsync("other", Pond());

        Assert.Equal((0, false), (moved, large.IsCompleted));
        released = true;
        Assert.Equal(Canonical.ToBytes(Pond().Condition(1, new OutputSet())), Canonical.ToBytes(await large));
    }

    [Fact]
    public async Task A_computation_that_has_yielded_is_cancelled_without_waiting_for_a_worker()
    {
        var large = FitAsync("large", endless, cancel.Token);
        await begun.Task;
        var (stubborn, letGo) = (Pond(), new TaskCompletionSource());
        var holding = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Probe.Named(stubborn.Probe).OnFit = _ =>
        {
            holding.SetResult();
            letGo.Task.Wait();
        };
        var held = FitAsync("stubborn", stubborn);
        await holding.Task.WaitAsync(Patience, TestServer.Stop);

        await cancel.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => large);
        letGo.SetResult();
        await held;
        await FitAsync("large", Pond());
    }

    [Fact]
    public async Task A_recomputation_ends_at_a_checkpoint_even_after_its_projection_has_awaited()
    {
        var harvest = new PondHarvest(Pond(), 0.3, 0);
        Probe.Named(harvest.Pond.Probe).OnProjection = async (_, _) =>
        {
            await Task.Yield();
            Loop();
        };
        var work = Task.Run(() => new Recomputation().ComputeAsync(new Dependency(harvest, [1]), cancel.Token), TestServer.Stop);
        await begun.Task;

        await cancel.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => work.WaitAsync(Patience, TestServer.Stop));
        Checkpoints.Reach();
    }

    [Fact]
    public async Task Cancelling_a_run_ends_its_endless_fits_and_records_no_failure()
    {
        await using var server = await TestServer.StartAsync();
        var study = new ToyStudy();
        study.Probe.OnFit = _ => Loop();
        var operation = await server.StartAsync(study);
        await begun.Task;

        await server.Client.Operations.CancelOperationAsync(new() { Id = operation.Id }, cancellationToken: TestServer.Stop)
            .ResponseAsync.WaitAsync(Patience, TestServer.Stop);

        Assert.Equal(V1.OperationState.Cancelled, (await server.WaitAsync(operation)).State);
        Assert.Equal((0, 0L), (study.Probe.Fits, await server.CountAsync(operation.ReviewId, nameof(AttemptFailed))));
        await server.RunAsync(new ToyStudy());
    }

    public void Dispose()
    {
        released = true;
        scheduler.Dispose();
        metrics.Dispose();
        cancel.Dispose();
    }

    private static PondFit Pond() => new(Guid.NewGuid().ToString(), Seed: 1, Size: 100, PastCatch: 5, Unfittable: null);

    private void Loop()
    {
        for (begun.TrySetResult(); !released; Thread.Sleep(1))
        {
            Interlocked.Increment(ref rounds);
            Checkpoints.Reach();
        }
    }

    private async Task<Fit> FitAsync(string actor, PondFit pond, CancellationToken? cancellation = null)
    {
        using var queue = scheduler.Enter(new Provenance(actor, "", actor, ""), width: 1);
        return await queue.RunAsync(
                JobKind.Fit, "pond", () => ValueTask.FromResult(pond.Condition(1, new OutputSet())), cancellation ?? default)
            .WaitAsync(Patience, TestServer.Stop).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
    }
}
