using System.Collections.Concurrent;
using IstPlatform.Grains;
using IstPlatform.Grains.Scheduling;
using IstPlatform.Ledger.Events;

namespace IstPlatform.Server.Tests.Cluster;

public sealed class FairnessTests : IDisposable
{
    private readonly SiloMetrics metrics = new();
    private readonly ComputeScheduler scheduler;

    public FairnessTests() => scheduler = new ComputeScheduler(workers: 1, metrics);

    [Fact]
    public void Partners_get_equal_time_however_long_their_jobs_are()
    {
        var (large, small) = (new CallerShare("large"), new CallerShare("small"));
        var rota = new FairShareList<CallerShare> { Members = { large, small } };
        rota.Members.ForEach(share =>
        {
            var lane = new OperationQueue(scheduler, share, share.Actor, 1);
            lane.Waiting.Enqueue(new Continuation(() => { }));
            share.Queues.Members.Add(lane);
        });

        var served = new List<CallerShare>();
        for (long now = 0; now < 10_000;)
        {
            served.Add(rota.Next(now)!);
            served[^1].Begin(now);
            served[^1].End(now += served[^1] == large ? 100 : 1);
        }

        Assert.Equal((50, 5000), (served.Count(share => share == large), served.Count(share => share == small)));
    }

    [Fact]
    public async Task A_partner_with_many_operations_does_not_get_a_turn_for_each()
    {
        var order = new ConcurrentQueue<string>();
        var queued = new TaskCompletionSource();
        var jobs = new List<Task> { RunAsync("large", "first", () => queued.Task.Wait()) };
        jobs.AddRange(Enumerable.Range(0, 20).Select(i => RunAsync("large", $"large {i}", () => order.Enqueue("large"))));
        jobs.Add(RunAsync("small", "small", () => order.Enqueue("small")));

        queued.SetResult();
        await Task.WhenAll(jobs);

        Assert.Equal("small", order.First());
    }

    public void Dispose()
    {
        scheduler.Dispose();
        metrics.Dispose();
    }

    private async Task RunAsync(string actor, string operation, Action compute)
    {
        using var lane = scheduler.Enter(new Provenance(actor, "", operation, ""), width: 1);
        await lane.RunAsync(JobKind.Fit, "pond", () =>
        {
            compute();
            return ValueTask.FromResult(true);
        }, TestServer.Stop).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
    }
}
