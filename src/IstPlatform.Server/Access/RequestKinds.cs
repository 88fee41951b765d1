using Grpc.AspNetCore.Server;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Access;

/// <summary>What a request is for, once it has been routed.</summary>
internal static class RequestKinds
{
    public const string GrpcContent = "application/grpc";

    public static bool IsGrpc(this HttpContext context) =>
        context.Request.ContentType?.StartsWith(GrpcContent, StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>Neither gRPC nor its JSON form.</summary>
    public static bool IsPage(this HttpContext context) =>
        !context.IsGrpc() && context.GetEndpoint()?.Metadata.GetMetadata<GrpcMethodMetadata>() is null;

    /// <summary>It came through the socket which only the server's own user can open.</summary>
    public static bool IsFromOwner(this HttpContext context) => context.Features.Get<OwnersConnection>() is not null;

    public static bool IsBrowsing(this HttpContext context) =>
        context.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);

    /// <summary>The page of this server that the browser came from, if it says so.</summary>
    public static string? PreviousPage(this HttpContext context) =>
        Uri.TryCreate(context.Request.Headers.Referer, UriKind.Absolute, out var page) && page.Authority == context.Request.Host.Value
            ? SignIn.LocalOrHome(page.PathAndQuery)
            : null;

    /// <summary>Its route needs no credential, or there is no such route.</summary>
    public static bool IsOpenToAll(this HttpContext context) =>
        context.GetEndpoint() is not { } endpoint || endpoint.Metadata.GetMetadata<IAllowAnonymous>() is not null;
}
