using Grpc.Core;
using IstPlatform.Client;
using IstPlatform.Ledger.Storage;
using IstPlatform.Server.Api;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Access;

/// <summary>Who is calling. The name is the actor of every event that the call leads to.</summary>
internal sealed record Caller(string Name, bool IsAdmin);

/// <summary>Marks a connection that came through the socket which only the server's own user can open.</summary>
internal sealed class OwnersConnection
{
    public static OwnersConnection Instance { get; } = new();
}

internal sealed class Authenticator(LedgerDatabase database)
{
    private const string Scheme = "Bearer ";

    private readonly Caller owner = new(Environment.UserName is { Length: > 0 } name ? name : "local", IsAdmin: true);

    /// <exception cref="RpcException">The caller is not the owner, and has no valid token.</exception>
    public async Task<Caller> IdentifyAsync(HttpContext context)
    {
        if (context.Features.Get<OwnersConnection>() is not null)
        {
            return owner;
        }

        var header = context.Request.Headers.Authorization.ToString();
        return !header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? throw Refusal("this server needs a token; its administrator makes one with 'ist token create NAME'")
            : await Tokens.FindHolderAsync(database, header[Scheme.Length..].Trim(), context.RequestAborted)
                ?? throw Refusal("this server does not know that token");
    }

    private static RpcException Refusal(string message) => Errors.Of(StatusCode.Unauthenticated, ErrorReasons.TokenRequired, message);
}
