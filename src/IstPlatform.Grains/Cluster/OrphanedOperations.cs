using System.Diagnostics;
using IstPlatform.Grains.Messages;
using IstPlatform.Grains.Operations;
using IstPlatform.Grains.Reviews;
using IstPlatform.Ledger.Cluster;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;
using IstPlatform.Studies;
using Microsoft.Extensions.Logging;

namespace IstPlatform.Grains.Cluster;

/// <summary>Looks through the ledger for operations that have no end and no silo, and goes on with them.</summary>
internal sealed partial class OrphanedOperations(
    Membership membership, LedgerDatabase database, LedgerAccess ledger, ReviewCatalog catalog, IStudyReader studies, KnownModels models,
    LivenessLock liveness, OperationRunner runner, IGrainFactory grains, ILogger<OrphanedOperations> logger) : IDisposable
{
    /// <summary>An operation that brings down each silo in turn must not do so for ever.</summary>
    private const int MostTakeovers = 10;

    /// <summary>How long an operation waits for a silo that has its models.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(10);

    private readonly PeriodicTimer timer = new(TimeSpan.FromSeconds(1));
    private readonly Dictionary<string, long> waitingSince = [];

    /// <summary>Sweeps until it is disposed of.</summary>
    public async Task RunAsync()
    {
        Activity.Current = null;
        while (await timer.WaitForNextTickAsync())
        {
            await TryAsync(SweepAsync);
        }
    }

    public void Dispose() => timer.Dispose();

    private async Task SweepAsync()
    {
        // A silo joins before it is assigned anything, so the members are read after the assignments.
        var open = new List<(string Review, string Operation, Assignment Assignment)>();
        foreach (var (review, operation) in await Assignment.ListOpenAsync(database, CancellationToken.None))
        {
            if (runner.Find(operation) is null)
            {
                open.Add((review, operation, await Assignment.ReadAsync(ledger.Reader, review, operation, CancellationToken.None)));
            }
        }

        var living = await membership.StrikeOffAsync(liveness.Host);
        foreach (var (review, operation, assignment) in open.Where(each => each.Assignment.Assigned?.Cluster == membership.Name))
        {
            if (assignment.Driver == liveness.Host || !living.Contains(assignment.Driver))
            {
                await TryAsync(async () => await PickUpAsync(await catalog.ReadAsync(review), operation, assignment));
            }
        }
    }

    private async Task PickUpAsync(Review review, string operation, Assignment assignment)
    {
        var record = review.Operations[operation];
        if (record.Ended is not null)
        {
            return;
        }

        if (EndOf(review, record, assignment) is { } ended)
        {
            var command = new EndOperation(ended, record.Started.Revision, Results: null);
            await grains.GetGrain<IReviewGrain>(Streams.Review(review.Id)).EndAsync(new(command), new(record.Stamp.By));
        }
        else if (assignment.Assigned!.Models == models.Fingerprint)
        {
            var by = record.Stamp.By with { Reason = "its silo was lost, left, or was cut off from the database" };
            var grain = grains.GetGrain<IAssignmentGrain>(Assignment.StreamOf(review.Id, operation));
            if (await grain.TakeOverAsync(liveness.Host, assignment.Takeovers, new(by)))
            {
                LogTakenOver(operation, assignment.Driver);
                ledger.Metrics.TookOver();
                runner.Resume(await RequestOfAsync(review, record, assignment.Assigned));
            }
        }
    }

    /// <summary>The end of an operation that is not to go on, or null.</summary>
    private OperationEnded? EndOf(Review review, OperationRecord record, Assignment assignment)
    {
        var id = record.Started.Operation;
        if (record.CancellationRequested || review.Revisions.Count > record.Started.Revision)
        {
            return new OperationEnded(id, record.CancellationRequested ? Outcome.Cancelled : Outcome.Superseded);
        }

        if (assignment.Takeovers >= MostTakeovers)
        {
            return new OperationEnded(id, Outcome.Interrupted) { Error = $"it lost its silo more than {MostTakeovers} times" };
        }

        if (assignment.Assigned!.Models == models.Fingerprint)
        {
            return null;
        }

        var thisWait = $"{id}/{assignment.Takeovers}";
        waitingSince.TryAdd(thisWait, Stopwatch.GetTimestamp());
        return Stopwatch.GetElapsedTime(waitingSince[thisWait]) > LongestWait
            ? new OperationEnded(id, Outcome.Interrupted) { Error = "no silo is left with the release and models that started it" }
            : null;
    }

    private async Task<OperationRequest> RequestOfAsync(Review review, OperationRecord record, OperationAssigned assigned)
    {
        var revision = review.Revision(record.Started.Revision);
        var study = studies.Read(await catalog.FilesAsync(review.Id, revision), revision.Overrides).Study
            ?? throw new InvalidOperationException($"Revision {revision.Number} of {review.Name} cannot be read.");
        var goal = Goal.Of(assigned.Scope, study);
        return new OperationRequest(
            review.Id, review.Name, revision.Number, study, Manifest.Of(study), goal, assigned.Workers, record.Stamp.By);
    }

    private async Task TryAsync(Func<Task> action)
    {
        try
        {
            await action();
        }
        catch (Exception error)
        {
            LogFailed(error.Message);
        }
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "Took over operation {Operation} from silo {Host}")]
    private partial void LogTakenOver(string operation, long host);

    [LoggerMessage(Level = LogLevel.Warning, Message = "The sweep for lost work failed, and will be tried again: {Error}")]
    private partial void LogFailed(string error);
}
