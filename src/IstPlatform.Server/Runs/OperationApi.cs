using Grpc.Core;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Server.Access;
using IstPlatform.Server.Api;
using IstPlatform.Server.Hosting;

namespace IstPlatform.Server.Runs;

internal sealed class OperationApi(Operations operations, ReviewAccess access, OnDemandSilo silo) : V1.OperationService.OperationServiceBase
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5);

    public override Task<V1.Operation> GetOperation(V1.GetOperationRequest request, ServerCallContext context) =>
        GetAsync(request.Id, Role.Reader, context);

    public override async Task<V1.ListOperationsResponse> ListOperations(V1.ListOperationsRequest request, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        var size = Requests.PageSize(request.PageSize, 50, 500);
        var after = Requests.Place<string>(request.PageToken, id => id.All(char.IsAsciiHexDigitLower)) ?? "";
        var review = request.Review.Length == 0 ? "" : await access.IdOfAsync(context.Caller(), request.Review, Role.Reader, cancellation);
        var found = await access.ListOperationsAsync(context.Caller(), review, after, size + 1, cancellation);
        var response = new V1.ListOperationsResponse { NextPageToken = found.Count > size ? Requests.PageToken(found[size - 1].Id) : "" };
        foreach (var each in found.Take(size))
        {
            response.Operations.Add(await operations.DescribeAsync(each.Review, each.Id, withResponse: false, cancellation));
        }

        return response;
    }

    public override async Task<V1.Operation> CancelOperation(V1.CancelOperationRequest request, ServerCallContext context)
    {
        var operation = await GetAsync(request.Id, Role.Contributor, context);
        if (!operation.Done)
        {
            await (await silo.GetAsync()).CancelAsync(operation.ReviewId, operation.Id, context.Provenance("", "cancelled on request"));
        }

        while (!operation.Done)
        {
            operation = await NextAsync(operation, context.CancellationToken);
        }

        return operation;
    }

    /// <summary>A proxy answers a client's pings itself, so only the repeated state shows that this server is alive.</summary>
    public override async Task WatchOperation(
        V1.WatchOperationRequest request, IServerStreamWriter<V1.Operation> responseStream, ServerCallContext context)
    {
        var operation = await GetAsync(request.Id, Role.Reader, context);
        var cancellation = context.CancellationToken;
        context.GetHttpContext().Response.Headers[Client.IstClient.HeartbeatHeader] = "true";
        await responseStream.WriteAsync(operation, cancellation);
        Task<V1.Operation>? next = null;
        while (!operation.Done)
        {
            next ??= NextAsync(operation, cancellation);
            await ((Task)next).WaitAsync(Heartbeat, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
            if (next.IsCompleted)
            {
                (operation, next) = (await next, null);
            }

            await responseStream.WriteAsync(operation, cancellation);
        }
    }

    /// <summary>The caller's right is checked before the review is read, so that not even its being damaged shows.</summary>
    private async Task<V1.Operation> GetAsync(string id, Role role, ServerCallContext context)
    {
        var review = await operations.ReviewOfAsync(id, context.CancellationToken);
        await access.RequireOperationAsync(context.Caller(), id, review ?? "", role, context.CancellationToken);
        return await operations.GetAsync(id, context.CancellationToken);
    }

    /// <summary>Waits for a change. An operation of this silo reports its end at once, and needs no query until then.</summary>
    private async Task<V1.Operation> NextAsync(V1.Operation operation, CancellationToken cancellation)
    {
        while (true)
        {
            var ours = silo.Running?.Find(operation.Id);
            await (ours?.Ended.WaitAsync(ReportInterval, cancellation) ?? Task.Delay(ReportInterval, cancellation))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
            var next = ours is { Ended.IsCompleted: false }
                ? new V1.Operation(operation) { Progress = Operations.MessageOf(ours.Progress()) }
                : await operations.GetAsync(operation.Id, cancellation);
            if (next.Done && ours is not null)
            {
                next.Progress = new V1.Progress(Operations.MessageOf(ours.Progress() with { TimeLeft = null }))
                {
                    Fraction = Math.Max(next.Progress.Fraction, operation.Progress.Fraction),
                };
            }

            if (!next.Equals(operation))
            {
                return next;
            }
        }
    }
}
