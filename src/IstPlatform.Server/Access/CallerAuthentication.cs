using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace IstPlatform.Server.Access;

/// <summary>The scheme of the owner's socket and of bearer tokens. It reads no body, so a stranger's large request costs nothing.</summary>
internal sealed class CallerAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logging, UrlEncoder encoder, Credentials credentials)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logging, encoder)
{
    public const string Name = "Bearer";
    private const string Prefix = "Bearer ";

    public static string? TokenOf(HttpRequest request) =>
        request.Headers.Authorization.ToString() is var header && header.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase)
            ? header[Prefix.Length..]
            : null;

    /// <exception cref="Grpc.Core.RpcException">The token is not valid. <see cref="Refusals"/> tells the caller why.</exception>
    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        var credential = Context switch
        {
            _ when Context.IsOpenToAll() => null,
            _ when Context.IsFromOwner() => new Credential(Caller.Operator),
            _ when TokenOf(Request) is { } token => await credentials.CheckAsync(token, Context.RequestAborted),
            _ => null,
        };
        return credential is null ? AuthenticateResult.NoResult() : AuthenticateResult.Success(new(credential.ToPrincipal(Name), Name));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties) => throw Refusals.NoCredential();
}
