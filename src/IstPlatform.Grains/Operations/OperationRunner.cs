using System.Collections.Concurrent;
using System.Diagnostics;
using IstPlatform.Grains.Reviews;
using IstPlatform.Grains.Scheduling;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Storage;
using IstPlatform.Models.Graph;
using Microsoft.Extensions.Logging;

namespace IstPlatform.Grains.Operations;

/// <summary>An operation that this silo is driving.</summary>
public sealed class RunningOperation
{
    internal RunningOperation(Execution execution) => Execution = execution;

    /// <summary>Ends, without error, once the operation's end has been recorded or has proved impossible to record.</summary>
    public Task Ended => End.Task;

    internal Execution Execution { get; }

    internal TaskCompletionSource End { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public ProgressReport Progress() => Execution.Progress.Report();
}

/// <summary>Starts operations, and keeps them in step with the ledger while they run in the background.</summary>
internal sealed partial class OperationRunner(
    IGrainFactory grains, LedgerDatabase database, LedgerReader reader, ReviewCatalog catalog, ComputeScheduler scheduler, Presence presence,
    ILogger<OperationRunner> logger)
{
    private const int PollsPerReport = 5;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private readonly ConcurrentDictionary<string, RunningOperation> running = new();
    private volatile bool stopping;

    public RunningOperation? Find(string operation) => running.GetValueOrDefault(operation);

    /// <summary>Returns when the operation's start, and its revision if it has a new one, are on record.</summary>
    public async Task StartAsync(OperationRequest request)
    {
        var id = request.By.Cause;
        var workers = request.Workers > 0 ? request.Workers : scheduler.Workers;
        var operation = new RunningOperation(new Execution(request, grains, reader, scheduler.Enter(request.By, workers)));
        var started = false;
        try
        {
            if (!running.TryAdd(id, operation))
            {
                throw new LedgerException(LedgerError.Conflict, "the same request is being started");
            }

            await presence.Announced;
            var start = new StartOperation(request.Name, request.Draft, new OperationStarted(id, request.Goal.Kind, request.Revision, Release.Version, presence.Host));
            started = await grains.GetGrain<IReviewGrain>(Streams.Review(request.Review)).StartAsync(new(start), new(request.Artifacts), new(request.By));
        }
        finally
        {
            _ = started ? Task.Run(() => RunAsync(operation)) : Task.Run(() => Forget(operation));
        }
    }

    /// <summary>Interrupts every operation, and waits for a while for each to record its end.</summary>
    public async Task StopAsync(TimeSpan patience)
    {
        stopping = true;
        foreach (var operation in running.Values)
        {
            operation.Execution.Stop(Outcome.Interrupted);
        }

        await Task.WhenAll(running.Values.Select(operation => operation.Ended)).WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task RunAsync(RunningOperation operation)
    {
        var request = operation.Execution.Request;
        using var span = Release.Tracing.StartActivity("operation")?
            .SetTag("ist.operation", request.By.Cause).SetTag("ist.review", request.Review).SetTag("ist.revision", request.Revision);
        using var timer = new PeriodicTimer(PollInterval);
        _ = Task.Run(() => FollowLedgerAsync(operation, timer));
        try
        {
            if (stopping)
            {
                operation.Execution.Stop(Outcome.Interrupted);
            }

            await operation.Execution.RunAsync();
        }
        catch (Exception error)
        {
            span?.SetStatus(ActivityStatusCode.Error, error.Message);
            LogEndLost(request.By.Cause, error.Message);
        }
        finally
        {
            Forget(operation);
        }
    }

    private void Forget(RunningOperation operation)
    {
        running.TryRemove(KeyValuePair.Create(operation.Execution.Request.By.Cause, operation));
        operation.Execution.Dispose();
        operation.End.SetResult();
    }

    /// <summary>Cancellations, newer revisions and progress all pass through the database, so they reach any process that shares it.</summary>
    private async Task FollowLedgerAsync(RunningOperation operation, PeriodicTimer timer)
    {
        Activity.Current = null;
        var (request, polls) = (operation.Execution.Request, 0);
        try
        {
            while (await timer.WaitForNextTickAsync())
            {
                var review = await catalog.ReadAsync(request.Review);
                if (review.Operations[request.By.Cause].CancellationRequested)
                {
                    operation.Execution.Stop(Outcome.Cancelled);
                }
                else if (review.Revisions.Count > request.Revision)
                {
                    operation.Execution.Stop(Outcome.Superseded);
                }

                if (++polls % PollsPerReport == 0)
                {
                    await SharedProgress.WriteAsync(database, request.By.Cause, operation.Progress());
                }
            }

            if (polls >= PollsPerReport)
            {
                await SharedProgress.RemoveAsync(database, request.By.Cause);
            }
        }
        catch (Exception error) when (error is LedgerException or ObjectDisposedException)
        {
            operation.Execution.Stop(Outcome.Interrupted, error.Message);
        }
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "The end of operation {Operation} could not be recorded: {Error}")]
    private partial void LogEndLost(string operation, string error);
}

/// <summary>The progress of running operations, for servers other than the one that drives them. It is no part of the ledger.</summary>
public static class SharedProgress
{
    public static async Task<ProgressReport?> ReadAsync(LedgerDatabase database, string operation, CancellationToken cancellation) =>
        (await database.QueryAsync(new Sql("select report from ist.progress where operation = ?", operation),
            row => Canonical.FromBytes<ProgressReport>(row.GetFieldValue<byte[]>(0)), cancellation)).SingleOrDefault();

    internal static Task WriteAsync(LedgerDatabase database, string operation, ProgressReport report) => database.ExecuteAsync(
        new Sql("insert into ist.progress values (?, ?) on conflict (operation) do update set report = excluded.report", operation, Canonical.ToBytes(report)));

    internal static Task RemoveAsync(LedgerDatabase database, string operation) =>
        database.ExecuteAsync(new Sql("delete from ist.progress where operation = ?", operation));
}
