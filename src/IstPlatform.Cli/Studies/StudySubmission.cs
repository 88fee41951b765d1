using Grpc.Core;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Connections;
using IstPlatform.Cli.Output;
using IstPlatform.Cli.Reviews;
using IstPlatform.Client;
using IstPlatform.Client.V1;
using IstPlatform.Embedded;
using IstPlatform.Server;

namespace IstPlatform.Cli.Studies;

/// <summary>Sends a folder to the server with the revision that it was last in step with, and words a refusal.</summary>
internal sealed class StudySubmission(Invocation call, StudySource source, Submission message, int? baseRevision, int? workers)
{
    private const int MostChangesShown = 20;

    public StudySource Source => source;

    /// <summary>What is sent. A procedure's files may be taken out of it first.</summary>
    public Submission Message => message;

    /// <summary>As a request takes it: 0 for all.</summary>
    public int Workers => workers ?? 0;

    /// <summary>Starts an operation. The folder is in step with its revision from then on, whatever becomes of the work.</summary>
    public async Task<Operation> StartAsync(Func<IstClient, Submission, AsyncUnaryCall<Operation>> start)
    {
        var operation = await SendAsync(LedgerAccessMode.Silo, start);
        var hadNote = FolderBases.Read(source.Folder).Exists(each => each.ReviewId == operation.ReviewId);
        FolderBases.Remember(source.Folder, operation.ReviewId, operation.Revision, operation.RevisionEtag);
        if (operation.NewRevision)
        {
            Messages.Line($"Recorded revision {operation.Revision} of {operation.Review}.");
        }

        if (!hadNote && operation is not { NewRevision: true, Revision: 1 })
        {
            await TellOfJoiningAsync(operation);
        }

        return operation;
    }

    public async Task<T> SendAsync<T>(LedgerAccessMode need, Func<IstClient, Submission, AsyncUnaryCall<T>> send)
    {
        // The server checks the study. It is checked here too where that spares making a database for a faulty one.
        if (Destination.Choose(call) is { Server: null, Database: null } local && !DataFolder.HoldsDatabase(local.DataFolder))
        {
            IstServer.ExpectNewLedger();
            source.Check();
        }

        // A server of release 0.1.0 knows no warnings, and would let a strict submission pass. Nor has it a model that we lack.
        if (message.Strict && !source.LacksModel)
        {
            source.Check();
        }

        var client = await call.ConnectAsync(need, workers, () => IstServer.Expect(() => source.Reading.Study));
        message.BaseEtag = await BaseEtagAsync(client);
        try
        {
            call.Cancellation.ThrowIfCancellationRequested();
            using var sending = send(client, message);
            return await sending;
        }
        catch (RpcException error) when (IsShortened(error))
        {
            var whole = new PlanRunRequest { Study = message, RefusalInPlan = true };
            var plan = await client.Runs.PlanRunAsync(whole, cancellationToken: call.Cancellation);
            throw Refusal(plan.Refusal?.ToRpcException() ?? error)!;
        }
        catch (RpcException error) when (Refusal(error) is { } refusal)
        {
            throw refusal;
        }
    }

    private static bool IsShortened(RpcException error) =>
        error.GetRpcStatus()?.GetDetail<Google.Rpc.ErrorInfo>() is { Reason: ErrorReasons.StudyFaulty or ErrorReasons.StaleBase } info
        && info.Metadata.ContainsKey(ErrorReasons.Shortened);

    /// <summary>For a folder's first run in an existing review. Its new base sends later edits there with no more asking.</summary>
    private async Task TellOfJoiningAsync(Operation operation)
    {
        // This is not cancelled: the caller must get the operation that has started, to be able to stop it.
        var (client, before) = (await call.ConnectAsync(), operation.Revision - 1);
        var owner = (await client.Reviews.GetReviewAsync(new() { Review = operation.ReviewId })).Owner;
        if (owner != operation.Author)
        {
            Messages.Line(
                $"Working in {owner}'s review {operation.Review}. This folder's later edits will go there too, where {owner} can read "
                + "them. To start a review of your own, change `name` in study.yaml, or give --review an unused name.");
        }

        var request = new GetFilesRequest { Review = operation.ReviewId, AsOf = new AsOf { Revision = operation.Revision } };
        if (baseRevision is null && operation.NewRevision && (await client.Reviews.GetFilesAsync(request)).Revision.ChangedFiles.Count > 0)
        {
            // With no base the server cannot tell an edit from a stale copy, which undoes the work of others.
            Messages.Line(
                $"Warning: this folder had no note of the revision that it started from, and its files replace revision {before}'s. "
                + $"`ist diff {operation.Review} {before} {operation.Revision}` shows whether they undo anyone's work.");
        }
    }

    private async Task<string> BaseEtagAsync(IstClient client)
    {
        if (baseRevision is { } number)
        {
            var request = new GetFilesRequest { Review = ReviewName(), AsOf = new AsOf { Revision = number } };
            return (await client.Reviews.GetFilesAsync(request, cancellationToken: call.Cancellation)).Revision.Etag;
        }

        // The server ignores the etag of another review, so a lone one can be sent without asking which review this is.
        var bases = FolderBases.Read(source.Folder);
        if (bases.Count > 1)
        {
            var reviews = (await ReviewsCommand.ListAsync(client, call.Cancellation))
                .Where(review => bases.Any(each => each.ReviewId == review.Id)).ToList();
            if (reviews.Count > 1)
            {
                reviews.RemoveAll(review => review.Name != ReviewName() && review.Id != ReviewName());
            }

            // Reviews of several owners may share a name, and the server says which it means.
            if (reviews.Count > 1)
            {
                reviews = [await client.Reviews.GetReviewAsync(new() { Review = ReviewName() }, cancellationToken: call.Cancellation)];
            }

            bases.RemoveAll(each => reviews.All(review => review.Id != each.ReviewId));
        }

        return bases.FirstOrDefault()?.Etag ?? "";
    }

    private string ReviewName() => message.Review.Length > 0 ? message.Review
        : source.LacksModel ? throw CommandException.BadInput("The study's model is not installed here, so name its review with --review.")
        : source.Check().Name;

    private CommandException? Refusal(RpcException error)
    {
        var status = error.GetRpcStatus();
        if (status?.GetDetail<StudyFaults>() is { } found)
        {
            return found.Omitted > 0 && source.Faults.Count > found.Faults.Count
                ? source.Refusal(source.Faults)
                : source.Refusal([.. found.Faults.Select(fault => new IstPlatform.Modelling.Fault(fault.File, fault.Line, fault.Cause))]);
        }

        if (status?.GetDetail<StaleBase>() is { } stale)
        {
            return CommandException.BadInput(Describe(stale).Select(line => Terminal.Plain(line)));
        }

        return error.Reason() == ErrorReasons.ReasonRequired
            ? CommandException.BadInput(error.Status.Detail, "Give the reason with -m \"...\". `ist plan` shows what changed.")
            : null;
    }

    private static IEnumerable<string> Describe(StaleBase stale)
    {
        yield return $"This folder is stale: it was last in step with revision {stale.BaseRevision}, and the review has changed since.";
        foreach (var revision in stale.Revisions)
        {
            yield return $"  Revision {revision.Number}, by {revision.Author}, {Words.Time(revision.CreateTime)}: {revision.Reason}";
            var changes = ChangeView.Describe(revision.Changes, revision.ChangedFiles);
            foreach (var change in changes.Take(MostChangesShown))
            {
                yield return "    - " + change;
            }

            if (changes.Count > MostChangesShown)
            {
                yield return $"    ... and {changes.Count - MostChangesShown} more, which `ist diff` lists";
            }
        }

        yield return "Nothing was recorded. Get the latest files with `ist checkout REVIEW DIR` and make your edits there.";
        yield return "Or bring those changes into this folder, or decide to undo them, and add --base with the latest revision's number.";
    }
}
