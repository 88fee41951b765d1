using Grpc.Core;
using IstPlatform.Client;
using IstPlatform.Server.Api;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Access;

/// <summary>Finds out who is calling.</summary>
internal sealed class Authenticator(Tokens tokens, Sessions sessions, OpenIdProvider? provider = null)
{
    private const string Scheme = "Bearer ";

    public static Caller Operator { get; } =
        new(Environment.UserName is { Length: > 0 } name ? name : "local", IsAdmin: true) { IsOperator = true };

    /// <param name="isPage">Only pages take a browser's cookie, so no other site can make a browser call the API.</param>
    /// <exception cref="RpcException">The request has no valid credential, or may have been forged.</exception>
    public async Task<Credential> IdentifyAsync(HttpContext context, bool isPage)
    {
        if (context.Features.Get<OwnersConnection>() is not null)
        {
            return new Credential(Operator);
        }

        var header = context.Request.Headers.Authorization.ToString();
        if (header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            return await CheckAsync(header[Scheme.Length..], context.RequestAborted);
        }

        if (isPage && await sessions.FindAsync(context) is { } session)
        {
            await CrossSiteRequests.RefuseUnlessGenuineAsync(context, session.ForgeryToken);
            context.Features.Set(session);
            return new Credential(session.Caller);
        }

        throw Refusal("this server needs a token; its administrator makes one with 'ist token create NAME'");
    }

    /// <exception cref="RpcException">The token is not valid.</exception>
    public async Task<Credential> CheckAsync(string token, CancellationToken cancellation)
    {
        token = token.Trim();
        if (provider is not null && token.Contains('.', StringComparison.Ordinal))
        {
            return await provider.CheckAsync(token, cancellation);
        }

        return await tokens.FindAsync(Secrets.Hash(token), cancellation)
            ?? throw Refusal("this server does not know that token, or it has been revoked");
    }

    internal static RpcException Refusal(string message) => Errors.Of(StatusCode.Unauthenticated, ErrorReasons.TokenRequired, message);
}
