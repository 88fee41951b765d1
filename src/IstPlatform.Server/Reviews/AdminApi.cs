using Grpc.Core;
using IstPlatform.Client;
using IstPlatform.Ledger.Storage;
using IstPlatform.Server.Api;

namespace IstPlatform.Server.Reviews;

internal sealed class AdminApi(LedgerDatabase database) : V1.AdminService.AdminServiceBase
{
    public override async Task<V1.RebuildProjectionsResponse> RebuildProjections(V1.RebuildProjectionsRequest request, ServerCallContext context)
    {
        if (!context.Caller().IsAdmin)
        {
            throw Errors.Of(StatusCode.PermissionDenied, ErrorReasons.NotAllowed, "only an administrator may rebuild the projections");
        }

        var (reviews, events) = await QueryTables.RebuildAsync(database, context.CancellationToken);
        return new V1.RebuildProjectionsResponse { Reviews = reviews, Events = events };
    }
}
