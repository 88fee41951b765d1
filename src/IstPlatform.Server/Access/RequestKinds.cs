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

    /// <summary>Its route needs no credential, or there is no such route.</summary>
    public static bool IsOpenToAll(this HttpContext context) =>
        context.GetEndpoint() is not { } endpoint || endpoint.Metadata.GetMetadata<IAllowAnonymous>() is not null;
}
