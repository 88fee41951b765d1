using IstPlatform.Grains;
using IstPlatform.Grains.Operations;
using IstPlatform.Grains.Scheduling;
using IstPlatform.Ledger.Events;
using IstPlatform.Modelling.Computations;
using IstPlatform.Server.Tests.Toy;
using Microsoft.Extensions.Logging;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Cluster;

/// <summary>A user's model that never ends, and may never reach a checkpoint.</summary>
public sealed class RunawayTests : IDisposable
{
    private readonly TaskCompletionSource released = new();
    private int begun;

    [Fact]
    public async Task One_with_no_checkpoint_loses_its_workers_can_be_cancelled_and_is_refused_once_its_threads_pile_up()
    {
        await using var server = await StartAsync(adjust: options => options with { Workers = 1 });
        var first = await server.StartAsync(Endless(released.Task.Wait));
        await UntilAsync(() => Task.FromResult(begun == 1));

        await server.RunAsync(new ToyStudy());
        await CancelAsync(first);
        var second = await server.StartAsync(Endless(released.Task.Wait));
        await UntilAsync(() => Task.FromResult(begun == 2));
        await CancelAsync(second);
        var third = await server.WaitAsync(await server.StartAsync(Endless(released.Task.Wait)));

        Assert.Equal((V1.OperationState.Failed, 2), (third.State, begun));
        Assert.Contains("Checkpoints.Reach()", third.FailedAttempts[0].Error);

        async Task CancelAsync(V1.Operation operation) => Assert.Equal(V1.OperationState.Cancelled,
            (await server.Client.Operations.CancelOperationAsync(new() { Id = operation.Id }, cancellationToken: Stop)).State);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task One_that_costs_more_than_allowed_fails_with_the_rest_of_its_kind_and_is_logged_if_it_will_not_stop(bool stops)
    {
        var log = new Recorder();
        using var metrics = new SiloMetrics();
        using var scheduler = new ComputeScheduler(workers: 1, metrics);
        using var watchdog = new Watchdog(scheduler, TimeSpan.FromSeconds(0.2), log);
        using var queue = scheduler.Enter(new Provenance("ann", "", "first", ""), width: 1);

        Task[] endless = [RunAsync("slow", Loop), RunAsync("slow", Loop)];
        var other = RunAsync("quick", () => { });

        foreach (var each in endless)
        {
            Assert.Contains("0.2 s that this server allows", (await Assert.ThrowsAsync<ComputationException>(() => each)).Message);
        }

        await other;
        Assert.Equal(1, begun);
        Assert.True(stops || string.Concat(log.Lines).Contains("slow, in operation first of ann, did not stop", StringComparison.Ordinal));

        void Loop()
        {
            for (begun++; !released.Task.Wait(stops ? 1 : Timeout.Infinite);)
            {
                Checkpoints.Reach();
            }
        }

        async Task RunAsync(string name, Action compute) => await queue.RunAsync(JobKind.Fit, name, () =>
        {
            compute();
            return ValueTask.FromResult(true);
        }, Stop).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
    }

    [Fact]
    public void Work_that_is_done_again_is_not_counted_beyond_the_total()
    {
        using var metrics = new SiloMetrics();
        using var scheduler = new ComputeScheduler(workers: 1, metrics);
        using var queue = scheduler.Enter(new Provenance("ann", "", "first", ""), width: 1);
        var progress = new Progress(queue);

        progress.Start(new PondFit("", 1, 100, 5, null), 38);
        Enumerable.Range(0, 73).ToList().ForEach(_ => queue.Count(JobKind.Fit, 1, 0));

        Assert.Equal((38, 38), (progress.Report().FitsDone, progress.Report().FitsTotal));
    }

    public void Dispose() => released.SetResult();

    private ToyStudy Endless(Action hold)
    {
        var study = new ToyStudy();
        study.Probe.OnFit = _ =>
        {
            Interlocked.Increment(ref begun);
            hold();
        };
        return study;
    }

    private sealed class Recorder : ILogger
    {
        public System.Collections.Concurrent.ConcurrentQueue<string> Lines { get; } = new();

        public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel level, EventId id, TState state, Exception? error, Func<TState, Exception?, string> format) =>
            Lines.Enqueue(format(state, error));
    }
}
