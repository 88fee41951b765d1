using Google.Protobuf;
using Grpc.Core;
using IstPlatform.Client;
using IstPlatform.Grains.Reviews;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Bundles;
using IstPlatform.Ledger.Custody;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;
using IstPlatform.Server.Access;
using IstPlatform.Server.Api;
using IstPlatform.Server.Hosting;

namespace IstPlatform.Server.Audit;

internal sealed class AuditApi(
    Auditor auditor, ReviewAccess access, Quotas quotas, ReviewCatalog catalog, LedgerDatabase database, OnDemandSilo silo,
    ServerOptions options) : V1.AuditService.AuditServiceBase
{
    private const int ChunkBytes = 1 << 20;

    public override Task<V1.Explanation> ExplainResult(V1.ExplainResultRequest request, ServerCallContext context) =>
        auditor.ExplainAsync(context.Caller(), request.Id, request.Replicate, context.CancellationToken, request.Leave);

    public override Task<V1.Replay> ReplayResult(V1.ReplayResultRequest request, ServerCallContext context) =>
        auditor.ReplayAsync(context.Caller(), request.Id, request.Workers, context.CancellationToken, request.Leave);

    public override Task<V1.Verification> VerifyReview(V1.VerifyReviewRequest request, ServerCallContext context) =>
        VerifyAsync(request, new AuditProgress(), context);

    public override async Task WatchReplay(
        V1.WatchReplayRequest request, IServerStreamWriter<V1.AuditUpdate> responseStream, ServerCallContext context)
    {
        var asked = request.Request ?? new();
        var replay = await Inspection.FollowAsync(
            progress => auditor.ReplayAsync(context.Caller(), asked.Id, asked.Workers, context.CancellationToken, asked.Leave, progress),
            responseStream.WriteAsync);
        await responseStream.WriteAsync(new V1.AuditUpdate { Replay = replay }, context.CancellationToken);
    }

    public override async Task WatchVerification(
        V1.WatchVerificationRequest request, IServerStreamWriter<V1.AuditUpdate> responseStream, ServerCallContext context)
    {
        var found = await Inspection.FollowAsync(
            progress => VerifyAsync(request.Request ?? new(), progress, context), responseStream.WriteAsync);
        await responseStream.WriteAsync(new V1.AuditUpdate { Verification = found }, context.CancellationToken);
    }

    private async Task<V1.Verification> VerifyAsync(V1.VerifyReviewRequest request, AuditProgress progress, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        var review = await access.IdOfAsync(context.Caller(), request.Review, Role.Reader, cancellation);
        using var turn = quotas.EnterAudit(context.Caller());
        var snapshot = await LedgerSnapshot.TakeAsync(database, review, cancellation);
        var custody = await CheckCustodyAsync(snapshot, request, cancellation);
        var verification = await Inspection.OfAsync(
            snapshot, request, options.StudyReader, auditor.WorkersFor(request.Workers), !context.Caller().IsOperator, progress,
            cancellation);
        AuditMessages.Add(verification, custody);
        if (request.ReplayAll && verification.Intact && snapshot.Custody() is { AwaitsReplay: true, Imported.Version: var import })
        {
            var by = context.Provenance("", "every sealed result was recomputed");
            await (await silo.GetAsync()).MarkReplayedAsync(review, new ReviewReplayed(import, Release.Version), by);
        }

        return verification;
    }

    public override async Task ExportReview(
        V1.ExportReviewRequest request, IServerStreamWriter<V1.ExportReviewResponse> responseStream, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        var review = await access.IdOfAsync(context.Caller(), request.Review, Role.Reader, cancellation);
        if (request is { NoEngines: true, WithModels: true })
        {
            throw LedgerException.Invalid("with_models", "a bundle with no engines cannot carry a model; ask for one or the other");
        }

        using var turn = quotas.EnterAudit(context.Caller());
        await using var file = Scratch();
        var engines = await BundleWriter.WriteAsync(
            await LedgerSnapshot.TakeAsync(database, review, cancellation), file,
            engine => !request.NoEngines && (engine.Bundled || request.WithModels), cancellation);
        file.Position = 0;
        var buffer = new byte[ChunkBytes];
        var next = new V1.ExportReviewResponse
        {
            Engines = { engines.Carried.Select(hash => hash.ToString()) },
            AbsentEngines = { engines.LeftOut.Select(hash => hash.ToString()) },
        };
        for (; await file.ReadAsync(buffer, cancellation) is > 0 and var count; next = new())
        {
            next.Chunk = ByteString.CopyFrom(buffer, 0, count);
            await responseStream.WriteAsync(next, cancellation);
        }
    }

    public override async Task<V1.Review> ImportReview(IAsyncStreamReader<V1.ImportReviewRequest> requestStream, ServerCallContext context)
    {
        context.RequireAdministrator("import a review, because a bundle names its own authors");
        var cancellation = context.CancellationToken;
        await using var file = Scratch();
        var by = context.Provenance(await ReceiveAsync(requestStream, file, cancellation), "imported from a bundle");
        try
        {
            using var bundle = Bundle.Open(file);
            if (await BundleImport.ProposeAsync(bundle, database, by.Actor, cancellation) is { } arrival)
            {
                await (await silo.GetAsync()).ImportAsync(bundle.Review, arrival, by);
            }

            return await access.DescribeAsync(context.Caller(), await catalog.ReadAsync(bundle.Review, cancellation), cancellation);
        }
        catch (LedgerException error) when (error.Error == LedgerError.Damaged)
        {
            throw Errors.Of(
                StatusCode.DataLoss, ErrorReasons.BundleDamaged, $"nothing was imported, as the bundle is damaged: {error.Message}");
        }
    }

    /// <summary>A zip file is read from its end, so a bundle passes through a private file that goes when it is closed.</summary>
    private static FileStream Scratch() =>
        new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);

    /// <summary>Gives the request's id.</summary>
    private static async Task<string> ReceiveAsync(
        IAsyncStreamReader<V1.ImportReviewRequest> chunks, Stream file, CancellationToken cancellation)
    {
        string? requestId = null;
        await foreach (var request in chunks.ReadAllAsync(cancellation))
        {
            requestId ??= request.RequestId;
            if (file.Position + request.Chunk.Length > BundleFormat.MostBytes)
            {
                throw BundleFormat.TooLarge();
            }

            await file.WriteAsync(request.Chunk.Memory, cancellation);
        }

        file.Position = 0;
        return requestId ?? "";
    }

    /// <summary>This server's key may always sign grants, as those expected of an imported review are another's.</summary>
    private Task<CustodyCheck> CheckCustodyAsync(LedgerSnapshot snapshot, V1.VerifyReviewRequest request, CancellationToken cancellation)
    {
        var keys = Expectations.Parse("", request.ExpectedKeyIds).Keys;
        var trusted = keys.Count > 0 && SigningKey.IdIn(options.KeyFolder) is { } own ? [.. keys, own] : keys;
        return CustodyCheck.RunAsync(database, snapshot, Expectations.ParseGrants(request.ExpectedGrants), trusted, cancellation);
    }
}
