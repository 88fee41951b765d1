using Grpc.Core;
using IstPlatform.Ledger.Storage;
using IstPlatform.Server.Access;
using IstPlatform.Server.Api;

namespace IstPlatform.Server.Reviews;

internal sealed class AdminApi(LedgerDatabase database, Tokens tokens) : V1.AdminService.AdminServiceBase
{
    public override async Task<V1.RebuildQueryTablesResponse> RebuildQueryTables(
        V1.RebuildQueryTablesRequest request, ServerCallContext context)
    {
        context.RequireAdministrator("rebuild the projections");
        var (reviews, events) = await QueryTables.RebuildAsync(database, context.CancellationToken);
        return new V1.RebuildQueryTablesResponse { Reviews = reviews, Events = events };
    }

    public override Task<V1.Token> CreateToken(V1.CreateTokenRequest request, ServerCallContext context)
    {
        context.RequireAdministrator("make tokens");
        return tokens.CreateAsync(request.Name, request.Admin, context.CancellationToken);
    }

    public override async Task<V1.ListTokensResponse> ListTokens(V1.ListTokensRequest request, ServerCallContext context)
    {
        context.RequireAdministrator("list the tokens");
        var size = Requests.PageSize(request.PageSize, 100, 1000);
        var after = Requests.Place<string>(request.PageToken, id => id.All(char.IsAsciiHexDigitLower)) ?? "";
        var found = await tokens.ListAsync(after, size + 1, context.CancellationToken);
        return new V1.ListTokensResponse
        {
            Tokens = { found.Take(size) },
            NextPageToken = found.Count > size ? Requests.PageToken(found[size - 1].Id) : "",
        };
    }

    public override async Task<V1.RevokeTokensResponse> RevokeTokens(V1.RevokeTokensRequest request, ServerCallContext context)
    {
        context.RequireAdministrator("revoke tokens");
        return new V1.RevokeTokensResponse { Tokens = { await tokens.RevokeAsync(request.NameOrId, context.CancellationToken) } };
    }
}
