using Google.Protobuf.WellKnownTypes;
using IstPlatform.Grains.Reviews;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Custody;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Server.Api;
using IstPlatform.Server.Hosting;

namespace IstPlatform.Server.Access;

/// <summary>Sets and lists the roles in a review, once <see cref="ReviewAccess"/> has let the caller in.</summary>
internal sealed class Grants(ReviewCatalog catalog, OnDemandSilo silo)
{
    public async Task<V1.Grant> SetAsync(V1.Review review, V1.SetRoleRequest request, Provenance by, CancellationToken cancellation)
    {
        if (!Caller.IsName(request.Principal))
        {
            throw LedgerException.Invalid("principal",
                $"a name must have 1 to {Caller.LongestName} characters, with no control character and no space at either end");
        }

        if (request.Principal == review.Owner)
        {
            throw LedgerException.Invalid("principal", $"{review.Owner} owns this review, and so is always its steward");
        }

        Role? role = request switch
        {
            { Revoke: true, Role: V1.Role.Unspecified } => null,
            { Revoke: false, Role: >= V1.Role.Reader and <= V1.Role.Steward } => (Role)(request.Role - 1),
            _ => throw LedgerException.Invalid("role", "give either a role (reader, contributor or steward) or revoke"),
        };
        await (await silo.GetAsync()).SetRoleAsync(review.Id, new SetRole(request.Principal, role), by);
        return MessageOf(
            request.Principal, (await catalog.CustodyAsync(review.Id, cancellation)).Grants.GetValueOrDefault(request.Principal));
    }

    public async Task<V1.ListGrantsResponse> ListAsync(string review, V1.ListGrantsRequest request, CancellationToken cancellation)
    {
        var size = Requests.PageSize(request.PageSize, 100, 1000);
        var after = Requests.Place<string>(request.PageToken, Caller.IsName) ?? "";
        var rest = (await catalog.CustodyAsync(review, cancellation)).Grants.Where(each => string.CompareOrdinal(each.Key, after) > 0)
            .ToList();
        return new V1.ListGrantsResponse
        {
            Grants = { rest.Take(size).Select(each => MessageOf(each.Key, each.Value)) },
            NextPageToken = rest.Count > size ? Requests.PageToken(rest[size - 1].Key) : "",
        };
    }

    private static V1.Grant MessageOf(string principal, Grant? grant) => grant is null ? new() { Principal = principal } : new()
    {
        Principal = principal,
        Role = (V1.Role)(grant.Role + 1),
        Author = grant.Stamp.By.Actor,
        CreateTime = grant.Stamp.Time.ToTimestamp(),
        Reason = grant.Stamp.By.Reason,
    };
}
